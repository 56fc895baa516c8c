//! Putting the leaves of a proof in the order in which the query uses them.

use std::collections::VecDeque;

use problog_ground::Literal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::leaves::LeafId;
use super::monotone::{Monotone, Node};

pub(super) struct FirstUse<'a> {
    program: &'a Monotone<'a>,
    /// What follows without any leaf.
    certain: Derivation,
}

#[derive(Default)]
struct Derivation {
    /// The nodes that hold, each with the rule that first derived it, unless it was given.
    reasons: FxHashMap<Node, Option<usize>>,
    /// How much of each rule's body holds.
    satisfied: FxHashMap<usize, usize>,
}

impl Derivation {
    /// What follows from `given`, beyond what `base` has. The work is in proportion to that.
    fn new(program: &Monotone, given: impl Iterator<Item = Node>, base: &Self) -> Self {
        let mut derivation = Self::default();
        let mut pending: VecDeque<_> = given.map(|node| (node, None)).collect();
        while let Some((node, reason)) = pending.pop_front() {
            if base.reasons.contains_key(&node) || derivation.reasons.contains_key(&node) {
                continue;
            }
            derivation.reasons.insert(node, reason);
            for &rule in &program.nodes[node].uses {
                let before = || base.satisfied.get(&rule).copied().unwrap_or(0);
                let satisfied = derivation.satisfied.entry(rule).or_insert_with(before);
                *satisfied += 1;
                if *satisfied == program.rules[rule].body.len() {
                    pending.push_back((program.rules[rule].head, Some(rule)));
                }
            }
        }
        derivation
    }
}

impl<'a> FirstUse<'a> {
    pub(super) fn new(program: &'a Monotone<'a>) -> Self {
        let facts = program.rules.iter().filter(|rule| rule.body.is_empty()).map(|rule| rule.head);
        Self { program, certain: Derivation::new(program, facts, &Derivation::default()) }
    }

    /// The literals of a proof, without those that its others imply.
    pub(super) fn literals(&self, proof: &[LeafId]) -> Vec<Literal> {
        let Monotone { leaves, leaf_nodes, nodes, rules, root, .. } = self.program;
        let node = |leaf: &LeafId| leaf_nodes[*leaf as usize];
        let mut unvisited =
            Derivation::new(self.program, proof.iter().map(node), &self.certain).reasons;
        let shown: FxHashSet<Node> = leaves.shown(proof).iter().map(node).collect();

        // A coinductive proof has no derivation. Its leaves come by their distance from the root.
        let mut pending: Vec<Node> = shown.iter().copied().collect();
        pending.sort_unstable_by(|a, b| b.cmp(a));
        pending.push(*root);
        let mut literals = Vec::with_capacity(shown.len());
        while let Some(node) = pending.pop() {
            match unvisited.remove(&node) {
                Some(Some(rule)) => pending.extend(rules[rule].body.iter().rev()),
                Some(None) if shown.contains(&node) => {
                    literals.extend(nodes[node].leaf.map(|leaf| leaves.get(leaf).literal));
                }
                _ => {}
            }
        }
        literals
    }
}
