//! The literals over outcomes that proofs are made of, and what sets of them cost.
//!
//! A set that chooses an outcome also holds every leaf that denies a sibling. One proof then
//! implies another exactly when it is a superset.

use std::ops::Range;

use problog_bdd::Scaled;
use problog_ground::{Choice, GroundProgram, Literal, Outcome};

use super::cost::{self, Cost};

/// Leaves are numbered in the order of their literals, so those of one choice are adjacent.
pub(super) type LeafId = u32;

/// What decides between proofs that are equally likely.
#[derive(Clone, Copy)]
pub(super) enum Ties {
    Stay,
    ShortestWins,
}

pub(super) struct Leaf {
    pub literal: Literal,
    pub outcome: Outcome,
    /// Positive, so that a subset is lighter. No set costs less than the sum of its weights.
    pub weight: Cost,
}

pub(super) struct Leaves<'a> {
    program: &'a GroundProgram,
    leaves: Vec<Leaf>,
    cost_per_literal: Cost,
}

/// The probability that a choice picks none of the outcomes at the `excluded` positions.
///
/// It is a sum of what remains, as a difference would leave a residue where nothing does.
pub(super) fn probability_without(probabilities: &[f64], excluded: impl Fn(usize) -> bool) -> f64 {
    let rest = 1.0 - probabilities.iter().sum::<f64>();
    let rounding = f64::EPSILON * probabilities.len().saturating_sub(1) as f64;
    let others = probabilities.iter().enumerate().filter(|&(position, _)| !excluded(position));
    others.fold(if rest > rounding { rest } else { 0.0 }, |sum, (_, other)| sum + other).min(1.0)
}

/// The probability of a literal of this `outcome`.
pub(super) fn probability(program: &GroundProgram, literal: Literal, outcome: Outcome) -> f64 {
    if literal.is_negated() {
        probability_without(program.probabilities(outcome.choice), |at| at == outcome.position)
    } else {
        outcome.probability.min(1.0)
    }
}

impl<'a> Leaves<'a> {
    /// Each of the `literals` must be possible.
    pub(super) fn new(
        program: &'a GroundProgram,
        mut literals: Vec<(Literal, Outcome)>,
        ties: Ties,
    ) -> Self {
        let cost_per_literal = match ties {
            Ties::Stay => 1,
            // More than the rounding of a logarithm, and less than the tolerance.
            Ties::ShortestWins => cost::from_nats(1e-13),
        };
        literals.sort_unstable_by_key(|&(literal, _)| literal);
        let leaves = literals.into_iter().map(|(literal, outcome)| {
            let weight = cost::of(probability(program, literal, outcome)) + cost_per_literal;
            Leaf { literal, outcome, weight }
        });
        let mut leaves: Vec<Leaf> = leaves.collect();
        for siblings in leaves.chunk_by_mut(|a, b| a.outcome.choice == b.outcome.choice) {
            discount_denials(siblings);
        }
        Self { program, leaves, cost_per_literal }
    }

    pub(super) fn len(&self) -> usize {
        self.leaves.len()
    }

    pub(super) fn get(&self, leaf: LeafId) -> &Leaf {
        &self.leaves[leaf as usize]
    }

    pub(super) fn choice(&self, leaf: LeafId) -> Choice {
        self.get(leaf).outcome.choice
    }

    pub(super) fn is_denial(&self, leaf: LeafId) -> bool {
        self.get(leaf).literal.is_negated()
    }

    /// The leaves of one choice.
    pub(super) fn of_choice(&self, choice: Choice) -> Range<LeafId> {
        let start = self.leaves.partition_point(|leaf| leaf.outcome.choice < choice);
        let end = self.leaves.partition_point(|leaf| leaf.outcome.choice <= choice);
        start as LeafId..end as LeafId
    }

    /// Whether two leaves are an outcome and its denial.
    pub(super) fn are_opposite(&self, first: LeafId, second: LeafId) -> bool {
        self.get(first).literal == !self.get(second).literal
    }

    /// Splits a set, whose siblings must be adjacent, by choice.
    fn by_choice<'s>(&self, set: &'s [LeafId]) -> impl Iterator<Item = &'s [LeafId]> {
        set.chunk_by(|&a, &b| self.choice(a) == self.choice(b))
    }

    pub(super) fn is_consistent(&self, sorted: &[LeafId]) -> bool {
        self.by_choice(sorted).all(|siblings| {
            siblings.iter().filter(|&&leaf| !self.is_denial(leaf)).count() <= 1
                && !siblings.windows(2).any(|pair| self.are_opposite(pair[0], pair[1]))
        })
    }

    /// Of some leaves of one choice, those that the others do not imply.
    fn essential<'s>(&self, siblings: &'s [LeafId]) -> &'s [LeafId] {
        siblings.iter().find(|&&leaf| !self.is_denial(leaf)).map_or(siblings, std::slice::from_ref)
    }

    /// The leaves of a set that are not implied by its others.
    pub(super) fn shown(&self, set: &[LeafId]) -> Vec<LeafId> {
        self.by_choice(set).flat_map(|siblings| self.essential(siblings)).copied().collect()
    }

    fn probability_of_siblings(&self, siblings: &[LeafId]) -> f64 {
        match self.essential(siblings) {
            [] => 1.0,
            &[leaf] => probability(self.program, self.get(leaf).literal, self.get(leaf).outcome),
            denials => {
                let probabilities = self.program.probabilities(self.choice(denials[0]));
                let mut denied = vec![false; probabilities.len()];
                for &leaf in denials {
                    denied[self.get(leaf).outcome.position] = true;
                }
                probability_without(probabilities, |position| denied[position])
            }
        }
    }

    /// The probability of a consistent set.
    pub(super) fn probability(&self, set: &[LeafId]) -> Scaled {
        let factors = self.by_choice(set).map(|siblings| self.probability_of_siblings(siblings));
        factors.fold(Scaled::ONE, |product, factor| product * factor.into())
    }

    /// The cost of a consistent set.
    pub(super) fn cost(&self, set: &[LeafId]) -> Cost {
        let costs = self.by_choice(set).map(|siblings| {
            let length = self.essential(siblings).len() as Cost * self.cost_per_literal;
            cost::of(self.probability_of_siblings(siblings)).saturating_add(length)
        });
        costs.fold(0, Cost::saturating_add)
    }
}

/// A chosen outcome comes with the denials of its siblings, so they share its cost.
fn discount_denials(siblings: &mut [Leaf]) {
    let denials = siblings.iter().filter(|leaf| leaf.literal.is_negated());
    let all: Cost = denials.map(|leaf| leaf.weight).sum();
    for at in 0..siblings.len() {
        if !siblings[at].literal.is_negated() {
            let own = siblings.get(at + 1).filter(|next| next.literal == !siblings[at].literal);
            let others = all - own.map_or(0, |denial| denial.weight);
            siblings[at].weight = siblings[at].weight.saturating_sub(others).max(1);
        }
    }
}
