//! Finding the variables that belong side by side.
//!
//! A *junction* is a set of variables that meet at one point of a proof: the one used last, and the
//! alternatives for the next. For paths through a network, these are the edges at one node. The
//! formula shows only glimpses of each junction, here called *meetings*, which are pieced together.
//! A wrong guess costs time, never correctness.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::formula::graph::{Gate, Graph, Id, Kind};
use crate::union_find::UnionFind;

/// Keeps the work linear when a variable meets ever new ones.
const MAX_TRACKED: usize = 64;

/// For each leaf, the junctions that it is at. Junction 0 is where proofs start.
pub(super) fn pieced_together(graph: &Graph) -> Vec<Vec<u32>> {
    let meetings = Meetings::find(graph);
    let mut sets = UnionFind::new(meetings.leaves.len());
    let mut junctions_of = vec![Vec::new(); graph.leaves.len()];
    // What one rule unites can make the other apply.
    for _ in 0..2 {
        meetings.unite_overlapping(&mut sets, &mut junctions_of);
        meetings.unite_far_ends(&mut sets);
    }
    junctions_of.iter_mut().for_each(|junctions| rename(junctions, &mut sets));
    junctions_of
}

/// For each leaf, the meetings that it is in, leaving junction 0 empty. This suits formulas that
/// are not like paths, where the many alternatives at the root would swallow every other meeting.
pub(super) fn as_seen(graph: &Graph) -> Vec<Vec<u32>> {
    let mut junctions_of = vec![Vec::new(); graph.leaves.len()];
    for (meeting, leaves) in (0..).zip(Meetings::find(graph).leaves).skip(1) {
        leaves.into_iter().for_each(|leaf| junctions_of[leaf as usize].push(meeting));
    }
    junctions_of
}

fn rename(junctions: &mut Vec<u32>, sets: &mut UnionFind) {
    junctions.iter_mut().for_each(|junction| *junction = sets.find(*junction));
    junctions.sort_unstable();
    junctions.dedup();
}

struct Meetings<'a> {
    graph: &'a Graph,
    /// The first and last leaf of each node, read from left to right.
    ends: Vec<(u32, u32)>,
    /// The leaves of each meeting.
    leaves: Vec<Vec<u32>>,
    by_leaves: FxHashMap<Vec<u32>, u32>,
    /// Some meeting just before each node.
    before: Vec<Option<u32>>,
    /// A leaf, with the meetings before and after one of its uses.
    passages: Vec<(u32, u32, u32)>,
    /// Pairs of meetings that lead into the same conjunction.
    same: Vec<(u32, u32)>,
}

impl<'a> Meetings<'a> {
    fn find(graph: &'a Graph) -> Self {
        let mut ends: Vec<(u32, u32)> = Vec::with_capacity(graph.len());
        for id in graph.ids() {
            let operands = graph.operands(id);
            ends.push(match graph.kind(id) {
                Kind::Leaf(leaf) => (leaf, leaf),
                _ => (ends[operands[0] as usize].0, ends[operands[operands.len() - 1] as usize].1),
            });
        }
        let mut meetings = Self {
            graph,
            ends,
            leaves: Vec::new(),
            by_leaves: FxHashMap::default(),
            before: vec![None; graph.len()],
            passages: Vec::new(),
            same: Vec::new(),
        };
        meetings.add(None, graph.root());
        for id in graph.ids().rev().filter(|&id| graph.kind(id) == Kind::Gate(Gate::And)) {
            meetings.add_conjunction(id);
        }
        meetings
    }

    fn add_conjunction(&mut self, id: Id) {
        let operands = self.graph.operands(id);
        if self.graph.kind(operands[0]) == Kind::Gate(Gate::Or) {
            self.add(None, operands[0]);
        }
        let mut before = self.before[id as usize];
        for pair in operands.windows(2) {
            let after = self.add(Some(self.ends[pair[0] as usize].1), pair[1]);
            if let (Kind::Leaf(leaf), Some(before)) = (self.graph.kind(pair[0]), before) {
                self.passages.push((leaf, before, after));
            }
            before = Some(after);
        }
    }

    /// Records that `next` follows the leaf `previous`.
    fn add(&mut self, previous: Option<u32>, next: Id) -> u32 {
        let mut alternatives = match self.graph.kind(next) {
            Kind::Gate(Gate::Or) => self.graph.operands(next),
            _ => &[next],
        };
        // Two are enough to recognise a disjunction that was seen before.
        if self.before[next as usize].is_some() {
            alternatives = &alternatives[..alternatives.len().min(2)];
        }
        let firsts = alternatives.iter().map(|&id| self.ends[id as usize].0);
        let mut leaves: Vec<u32> = firsts.chain(previous).collect();
        leaves.sort_unstable();
        leaves.dedup();
        let meeting = *self.by_leaves.entry(leaves).or_insert_with_key(|leaves| {
            self.leaves.push(leaves.clone());
            self.leaves.len() as u32 - 1
        });
        for &id in alternatives.iter().chain([&next]) {
            // A conjunction is entered through its first leaf, whichever way it is reached.
            if let Some(other) = self.before[id as usize].replace(meeting)
                && self.graph.kind(id) == Kind::Gate(Gate::And)
                && other != meeting
            {
                self.same.push((other, meeting));
            }
        }
        meeting
    }

    /// Meetings that share two variables are at the same junction.
    fn unite_overlapping(&self, sets: &mut UnionFind, junctions_of: &mut [Vec<u32>]) {
        // Large ones go first, as they tie the small ones together.
        let mut by_size: Vec<_> = (0..).zip(&self.leaves).collect();
        by_size.sort_by_key(|(_, leaves)| Reverse(leaves.len()));
        let mut touched = Vec::new();
        for (meeting, leaves) in by_size {
            touched.clear();
            for &leaf in leaves {
                let junctions = &mut junctions_of[leaf as usize];
                rename(junctions, sets);
                touched.extend_from_slice(junctions);
                if junctions.len() < MAX_TRACKED {
                    junctions.push(meeting);
                }
            }
            touched.sort_unstable();
            for pair in touched.windows(2).filter(|pair| pair[0] == pair[1]) {
                sets.union(pair[0], meeting);
            }
        }
    }

    /// A variable leads from one junction always to the same other one.
    fn unite_far_ends(&self, sets: &mut UnionFind) {
        self.same.iter().for_each(|&(left, right)| _ = sets.union(left, right));
        let mut far_ends = FxHashMap::default();
        for &(leaf, before, after) in &self.passages {
            for (near, far) in [(before, after), (after, before)] {
                let known = *far_ends.entry((leaf, sets.find(near))).or_insert(far);
                sets.union(known, far);
            }
        }
    }
}
