//! The cheapest proofs by best-first search, from the leaves up.
//!
//! This is Knuth's generalisation of Dijkstra's algorithm, over pairs of a node and a set that
//! proves it, and made an A* search by [`Landmarks`]. A set is dropped if the node or the root
//! already has a subset, which is what ends cycles. A subset is lighter, so it reaches the root
//! first, and only minimal sets are accepted there.
//!
//! Only least fixpoints can be reached from below, so the program must have no coinductive node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use problog_trie::ProofTrie;
use rustc_hash::FxHashSet;

use super::cost::Cost;
use super::landmarks::Landmarks;
use super::leaves::{LeafId, Leaves};
use super::meter::{Meter, Stop};
use super::monotone::Monotone;
use super::ranking::Ranking;

/// In ascending order.
type Set = Rc<[LeafId]>;

/// A node, or the tail of a long body.
#[derive(Default)]
struct Goal {
    /// The goals that follow from this one, each with the other goal that it needs, if any.
    consequences: Vec<(usize, Option<usize>)>,
    accepted: Vec<Set>,
    subsets: ProofTrie,
    offered: FxHashSet<Set>,
    least_estimate: Option<Cost>,
}

/// There may be astronomically many ties. The order lets each goal have one set before any has
/// two, and then goes on with the set that is nearest to a proof.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    estimate: Cost,
    is_runner_up: bool,
    weight: Reverse<Cost>,
    goal: usize,
    set: Set,
}

struct Search<'a> {
    leaves: &'a Leaves<'a>,
    landmarks: &'a Landmarks,
    ranking: &'a mut Ranking,
    goals: Vec<Goal>,
    root: usize,
    agenda: BinaryHeap<Reverse<Candidate>>,
    scratch: Vec<(Cost, Cost)>,
}

pub(super) fn search(
    program: &Monotone,
    landmarks: &Landmarks,
    ranking: &mut Ranking,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let (leaves, goals, root) = (&program.leaves, goals(program), program.root.index());
    let (agenda, scratch) = (BinaryHeap::new(), Vec::new());
    let mut search = Search { leaves, landmarks, ranking, goals, root, agenda, scratch };
    for rule in program.rules.iter().filter(|rule| rule.body.is_empty()) {
        search.offer(rule.head.index(), &[]);
    }
    for &leaf in &landmarks.called {
        search.offer(program.leaf_nodes[leaf as usize].index(), &[leaf]);
    }
    while let Some(Reverse(Candidate { estimate, goal, set, .. })) = search.agenda.pop() {
        if !search.ranking.wants(estimate) {
            break;
        }
        meter.spend(1 + set.len())?;
        if !search.is_subsumed(goal, &set) {
            search.accept(goal, &set, meter)?;
        }
    }
    Ok(())
}

/// The rules, with bodies of at most two goals.
fn goals(program: &Monotone) -> Vec<Goal> {
    let mut goals = Vec::new();
    goals.resize_with(program.node_count(), Goal::default);
    for rule in &program.rules {
        let (mut head, mut body) = (rule.head.index(), &*rule.shallow_first);
        if let [only] = body {
            goals[only.index()].consequences.push((head, None));
        }
        while let [first, tail @ ..] = body
            && let [second, more @ ..] = tail
        {
            let other = if more.is_empty() { second.index() } else { goals.len() };
            goals.resize_with(goals.len().max(other + 1), Goal::default);
            goals[first.index()].consequences.push((head, Some(other)));
            goals[other].consequences.push((head, Some(first.index())));
            (head, body) = (other, tail);
        }
    }
    goals
}

impl Search<'_> {
    fn is_subsumed(&self, goal: usize, set: &[LeafId]) -> bool {
        [goal, self.root].iter().any(|&goal| self.goals[goal].subsets.contains_subset_of(set))
    }

    fn offer(&mut self, goal: usize, set: &[LeafId]) {
        let target = &mut self.goals[goal];
        if target.offered.contains(set)
            || !self.leaves.is_consistent(set)
            || target.subsets.contains_subset_of(set)
        {
            return;
        }
        let estimate = self.landmarks.estimate(self.leaves, set, &mut self.scratch);
        if !self.ranking.wants(estimate) {
            return;
        }
        let is_runner_up = target.least_estimate.is_some_and(|least| least <= estimate);
        if !is_runner_up {
            target.least_estimate = Some(estimate);
        }
        let weight = Reverse(set.iter().map(|&leaf| self.leaves.get(leaf).weight).sum());
        let set = Set::from(set);
        target.offered.insert(set.clone());
        self.agenda.push(Reverse(Candidate { estimate, is_runner_up, weight, goal, set }));
    }

    fn accept(&mut self, goal: usize, set: &Set, meter: &mut Meter) -> Result<(), Stop> {
        self.goals[goal].subsets.insert(set);
        self.goals[goal].accepted.push(set.clone());
        if goal == self.root {
            self.ranking.add(self.leaves.cost(set), set.to_vec());
        }
        let mut union = Vec::new();
        for position in 0..self.goals[goal].consequences.len() {
            let (head, other) = self.goals[goal].consequences[position];
            meter.spend(1)?;
            let Some(other) = other else {
                self.offer(head, set);
                continue;
            };
            for partner in 0..self.goals[other].accepted.len() {
                merge(set, &self.goals[other].accepted[partner], &mut union);
                meter.spend(1 + union.len())?;
                self.offer(head, &union);
            }
        }
        Ok(())
    }
}

fn merge(mut left: &[LeafId], mut right: &[LeafId], union: &mut Vec<LeafId>) {
    union.clear();
    while let (Some(&a), Some(&b)) = (left.first(), right.first()) {
        union.push(a.min(b));
        left = &left[usize::from(a <= b)..];
        right = &right[usize::from(b <= a)..];
    }
    union.extend_from_slice(left);
    union.extend_from_slice(right);
}
