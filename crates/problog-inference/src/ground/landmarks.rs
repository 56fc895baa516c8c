//! A lower bound on what any set of leaves still needs to become a proof.
//!
//! Run the root with tabling, all rules at once, and let a leaf take as long as it weighs. Until
//! the root succeeds, the leaves being waited for at any instant are a landmark: every proof holds
//! one of them. So a set must still pay for each instant at which none of its leaves is waited for.
//!
//! This is dual ascent, as for Steiner trees. It needs no independence, and is exact for paths
//! (where it is Dijkstra's algorithm) and for conjunctions of independent parts.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::cost::{Cost, INFINITE};
use super::leaves::{LeafId, Leaves};
use super::monotone::{Monotone, Node, Table};

pub(super) struct Landmarks {
    /// The leaves that are ever called, earliest first.
    pub called: Vec<LeafId>,
    /// When each leaf is first called.
    pub call_times: Vec<Cost>,
    /// When the root succeeds.
    pub end: Cost,
}

/// A rule, and how much of its body has succeeded.
type Progress = (usize, usize);

#[derive(Clone)]
enum State {
    Uncalled,
    Awaited(Vec<Progress>),
    Succeeded,
}

struct Run<'a> {
    program: &'a Monotone<'a>,
    landmarks: Landmarks,
    states: Table<State>,
    /// The body of each rule, in the order in which it is run. Any order gives a valid bound.
    bodies: Vec<Box<[Node]>>,
    ready: VecDeque<Progress>,
    due: BinaryHeap<Reverse<(Cost, Node)>>,
    now: Cost,
}

impl Landmarks {
    pub(super) fn new(program: &Monotone) -> Self {
        let call_times = vec![INFINITE; program.leaves.len()];
        let mut run = Run {
            program,
            landmarks: Self { called: Vec::new(), call_times, end: INFINITE },
            states: program.table(State::Uncalled),
            bodies: program.rules.iter().map(|rule| rule.shallow_first.clone()).collect(),
            ready: VecDeque::new(),
            due: BinaryHeap::new(),
            now: 0,
        };
        run.call(program.root);
        loop {
            while let Some(progress) = run.ready.pop_front() {
                run.advance(progress);
            }
            let Some(Reverse((time, node))) = run.due.pop() else { return run.landmarks };
            run.now = time;
            run.succeed(node);
        }
    }

    /// The least weight of a proof that holds `set`. `scratch` saves an allocation.
    pub(super) fn estimate(
        &self,
        leaves: &Leaves,
        set: &[LeafId],
        scratch: &mut Vec<(Cost, Cost)>,
    ) -> Cost {
        scratch.clear();
        scratch.extend(set.iter().map(|&id| (self.call_times[id as usize], leaves.get(id).weight)));
        scratch.sort_unstable();
        let (mut total, mut covered_to) = (0, 0);
        for &(called, weight) in scratch.iter() {
            total += weight + called.min(self.end).saturating_sub(covered_to);
            covered_to = covered_to.max(called.saturating_add(weight));
        }
        total + self.end.saturating_sub(covered_to)
    }
}

impl Run<'_> {
    fn call(&mut self, node: Node) {
        let definition = &self.program.nodes[node];
        self.states[node] = State::Awaited(Vec::new());
        for rule in definition.rules.clone() {
            // Rules that leave no choice go first, so that the others can follow their calls.
            match self.bodies[rule].len() {
                0 | 1 => self.ready.push_front((rule, 0)),
                _ => self.ready.push_back((rule, 0)),
            }
        }
        if let Some(leaf) = definition.leaf {
            self.landmarks.called.push(leaf);
            self.landmarks.call_times[leaf as usize] = self.now;
            self.due.push(Reverse((self.now + self.program.leaves.get(leaf).weight, node)));
        } else if definition.is_coinductive {
            // It would wait for itself. Succeeding too soon only weakens the bound.
            self.succeed(node);
        }
    }

    fn advance(&mut self, (position, done): Progress) {
        let rule = &self.program.rules[position];
        // The fewer calls, the smaller the landmarks. A symmetric closure would call every pair.
        if let [first, second, ..] = &mut self.bodies[position][done..]
            && matches!(self.states[*first], State::Uncalled)
            && matches!(self.states[*second], State::Awaited(_))
            && self.program.components.position(*first) == self.program.components.position(*second)
        {
            std::mem::swap(first, second);
        }
        let Some(&next) = self.bodies[position].get(done) else { return self.succeed(rule.head) };
        if matches!(self.states[next], State::Uncalled) {
            self.call(next);
        }
        match &mut self.states[next] {
            State::Awaited(waiting) => waiting.push((position, done + 1)),
            _ => self.ready.push_back((position, done + 1)),
        }
    }

    fn succeed(&mut self, node: Node) {
        if let State::Awaited(waiting) = std::mem::replace(&mut self.states[node], State::Succeeded)
        {
            self.ready.extend(waiting);
            if node == self.program.root {
                self.landmarks.end = self.now;
            }
        }
    }
}
