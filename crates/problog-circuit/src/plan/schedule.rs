//! Lining up steps, dependencies first, so that few are needed across any point.
//!
//! Going depth first suits trees, and breadth first suits whatever unfolds in time. Both take linear
//! time, so both are tried, and judged by an estimate of the number of states.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::lists::Lists;
use super::steps::Steps;

/// A step with more readers than this is a parameter of the whole, and says nothing about nearness.
const MAX_READERS: usize = 16;

/// Keeps the estimate finite.
const MAX_BITS: f64 = 512.0;

struct Graph<'a> {
    steps: &'a Steps,
    /// The inputs of each step, deepest first.
    inputs: Lists<usize>,
    readers: Lists<usize>,
    depths: Vec<usize>,
}

/// All steps, in the best order found.
pub(super) fn schedule(steps: &Steps) -> Vec<usize> {
    let graph = Graph::new(steps);
    let mut sinks: Vec<_> =
        (0..graph.len()).filter(|&step| graph.readers[step].is_empty()).collect();
    sinks.sort_by_key(|&sink| graph.depths[sink]);
    let depth_first = graph.line(sinks);
    let breadth_first = graph.line(graph.spread(&depth_first));
    if graph.cost(&breadth_first) < graph.cost(&depth_first) { breadth_first } else { depth_first }
}

impl<'a> Graph<'a> {
    fn new(steps: &'a Steps) -> Self {
        let (mut inputs, mut depths) = (Lists::new(), Vec::<usize>::new());
        let mut sorted = Vec::new();
        for step in 0..steps.inputs.len() {
            sorted.extend_from_slice(&steps.inputs[step]);
            sorted.sort_by_key(|&input| Reverse(depths[input]));
            depths.push(sorted.first().map_or(0, |&deepest| depths[deepest] + 1));
            inputs.push(sorted.drain(..));
        }
        Self { steps, readers: inputs.transposed(), inputs, depths }
    }

    fn len(&self) -> usize {
        self.depths.len()
    }

    /// The `goals` in turn, each after what it still lacks. A step that is the last to read another
    /// is taken as soon as it can be, since it does not widen the line.
    fn line(&self, goals: Vec<usize>) -> Vec<usize> {
        let mut lacking: Vec<_> = (0..self.len()).map(|step| self.inputs[step].len()).collect();
        let mut unread: Vec<_> = (0..self.len()).map(|step| self.readers[step].len()).collect();
        let mut is_placed = vec![false; self.len()];
        let mut line = Vec::with_capacity(self.len());
        let mut pending: Vec<usize> = goals.into_iter().rev().collect();
        while let Some(&step) = pending.last() {
            if is_placed[step] {
                pending.pop();
            } else if lacking[step] > 0 {
                pending.extend(self.inputs[step].iter().rev());
            } else {
                is_placed[step] = true;
                line.push(step);
                self.readers[step].iter().for_each(|&reader| lacking[reader] -= 1);
                self.inputs[step].iter().for_each(|&input| unread[input] -= 1);
                let closing = self.inputs[step].iter().chain([&step]).filter(|&&s| unread[s] == 1);
                let last_readers = closing.flat_map(|&input| &self.readers[input]);
                let is_free = |&&reader: &&usize| {
                    lacking[reader] == 0
                        && (self.readers[reader].is_empty()
                            || self.inputs[reader].iter().any(|&input| unread[input] == 1))
                };
                pending.extend(last_readers.chain(&self.readers[step]).filter(is_free));
            }
        }
        line
    }

    /// The steps that have inputs or no readers, by their distance from where the longest path starts. Those out
    /// of reach follow as in `line`.
    fn spread(&self, line: &[usize]) -> Vec<usize> {
        let deepest = (0..self.len()).max_by_key(|&step| self.depths[step]);
        let path = std::iter::successors(deepest, |&step| self.inputs[step].first().copied());
        let mut is_seen = vec![false; self.len()];
        let (mut goals, mut pending) = (Vec::new(), VecDeque::new());
        let is_local = |&step: &usize| self.readers[step].len() <= MAX_READERS;
        for start in path.filter(is_local).last().into_iter().chain(line.iter().copied()) {
            pending.push_back(start);
            while let Some(step) = pending.pop_front() {
                if std::mem::replace(&mut is_seen[step], true) {
                    continue;
                }
                goals.extend(
                    (self.depths[step] > 0 || self.readers[step].is_empty()).then_some(step),
                );
                if is_local(&step) {
                    pending.extend(self.readers[step].iter().chain(&self.inputs[step]));
                }
            }
        }
        goals
    }

    /// About how many states a sweep along `line` passes, if the atoms of a step exclude each other.
    fn cost(&self, line: &[usize]) -> f64 {
        let bits = |step: usize| (self.steps.atoms[step].len().max(2) as f64).log2();
        let mut unread: Vec<_> = (0..self.len()).map(|step| self.readers[step].len()).collect();
        let (mut width, mut cost) = (0.0, 0.0);
        for &step in line {
            width += if unread[step] > 0 { bits(step) } else { 0.0 };
            cost += f64::min(width, MAX_BITS).exp2();
            for &input in &self.inputs[step] {
                unread[input] -= 1;
                width -= if unread[input] == 0 { bits(input) } else { 0.0 };
            }
        }
        cost
    }
}
