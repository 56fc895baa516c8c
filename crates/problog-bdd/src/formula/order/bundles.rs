//! Shrinking the ordering problem to its hard core.
//!
//! A junction with at most two neighbours is easy: its variables can stay together as one *bundle*
//! between those neighbours. Repeating this removes all trees, chains and parallel branches.

use std::collections::VecDeque;
use std::mem;

use rustc_hash::FxHashSet;

use super::START;

struct Bundle {
    /// The junctions that it shares with other bundles.
    junctions: Vec<u32>,
    /// The bundles that it was made of. A variable has none, and is the bundle of its own number.
    members: Vec<u32>,
    variables: usize,
    is_member: bool,
}

pub(super) struct Bundles {
    all: Vec<Bundle>,
    /// The bundles at each junction, including some that have since become members of others.
    at: Vec<Vec<u32>>,
    neighbours: Vec<FxHashSet<u32>>,
}

impl Bundles {
    /// Bundles the variables, given the junctions of each.
    pub(super) fn new(junctions_of: Vec<Vec<u32>>, junctions: usize) -> Self {
        let mut bundles = Self {
            all: Vec::new(),
            at: vec![Vec::new(); junctions],
            neighbours: vec![FxHashSet::default(); junctions],
        };
        for junctions in junctions_of {
            bundles.add(junctions, Vec::new(), 1);
        }

        // Dead ends go first: removing one never ties two neighbours together.
        let mut pending: VecDeque<u32> = (0..junctions as u32).collect();
        pending.make_contiguous().sort_by_key(|&junction| bundles.degree(junction));
        while let Some(junction) = pending.pop_front() {
            let is_gone = bundles.at[junction as usize].is_empty();
            if junction == START || is_gone || bundles.degree(junction) > 2 {
                continue;
            }
            for neighbour in bundles.remove(junction) {
                match bundles.degree(neighbour) {
                    0 | 1 => pending.push_front(neighbour),
                    _ => pending.push_back(neighbour),
                }
            }
        }
        bundles
    }

    /// The bundles that are left to arrange.
    pub(super) fn outermost(&self) -> Vec<u32> {
        (0..self.all.len() as u32).filter(|&id| !self.all[id as usize].is_member).collect()
    }

    pub(super) fn junctions(&self, bundle: u32) -> &[u32] {
        &self.all[bundle as usize].junctions
    }

    /// The variables of a line of bundles, with each bundle entered from the side already reached.
    pub(super) fn unpack(&self, line: impl DoubleEndedIterator<Item = u32>) -> Vec<u32> {
        let mut reached = vec![false; self.at.len()];
        reached[START as usize] = true;
        let mut pending: Vec<u32> = line.rev().collect();
        let mut order = Vec::new();
        while let Some(id) = pending.pop() {
            let Bundle { junctions, members, .. } = &self.all[id as usize];
            if members.is_empty() {
                junctions.iter().for_each(|&junction| reached[junction as usize] = true);
                order.push(id);
                continue;
            }
            let mut members = members.clone();
            // The largest goes last, so that it is not nested in work that is still open.
            members.sort_by_key(|&member| {
                let Bundle { junctions, variables, .. } = &self.all[member as usize];
                let adjoins = junctions.iter().any(|&junction| reached[junction as usize]);
                (!adjoins, junctions.len(), *variables)
            });
            pending.extend(members.into_iter().rev());
        }
        order
    }

    fn degree(&self, junction: u32) -> usize {
        self.neighbours[junction as usize].len()
    }

    fn add(&mut self, junctions: Vec<u32>, members: Vec<u32>, variables: usize) {
        for &junction in &junctions {
            self.at[junction as usize].push(self.all.len() as u32);
            let others = junctions.iter().filter(|&&other| other != junction);
            self.neighbours[junction as usize].extend(others);
        }
        self.all.push(Bundle { junctions, members, variables, is_member: false });
    }

    /// Makes one bundle of everything at `junction`, and returns the neighbours that it lies between.
    fn remove(&mut self, junction: u32) -> Vec<u32> {
        let mut members = mem::take(&mut self.at[junction as usize]);
        members.retain(|&id| !mem::replace(&mut self.all[id as usize].is_member, true));
        let variables = members.iter().map(|&id| self.all[id as usize].variables).sum();
        let neighbours: Vec<u32> = self.neighbours[junction as usize].drain().collect();
        for &neighbour in &neighbours {
            self.neighbours[neighbour as usize].remove(&junction);
        }
        self.add(neighbours.clone(), members, variables);
        neighbours
    }
}
