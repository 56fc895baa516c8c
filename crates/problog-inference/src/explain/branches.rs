//! The best proofs under evidence that reaches too much of them for any product to bound them well.
//!
//! This is Lawler's way to list optima. The proofs are split by the literals that they have and lack,
//! and a set of them is bounded by the probability, given the evidence, of the literals that all have.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use problog_circuit::CircuitError;
use problog_ground::{GroundProgram, Literal};
use rustc_hash::FxHashSet;

use super::ranking::{Listing, Ranker};
use crate::ground::best_proofs_within;

/// What it costs to find one proof, in products for each rule and atom.
const PRODUCTS_PER_PART: usize = 64;

/// The proofs that imply all of `with`, and none of `without`. The literals are the listing's.
struct Branch {
    bound: f64,
    with: Vec<Literal>,
    without: Vec<Literal>,
}

impl Ord for Branch {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl PartialOrd for Branch {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Branch {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Branch {}

/// The other outcomes of a literal's choice.
fn siblings(program: &GroundProgram, literal: Literal) -> impl Iterator<Item = Literal> {
    let choice = program.outcome(literal.atom()).map(|outcome| outcome.choice);
    let outcomes = choice.into_iter().flat_map(|choice| program.outcomes(choice));
    outcomes.filter(move |&atom| atom != literal.atom()).map(Literal::from)
}

impl Branch {
    /// With a denial go the outcomes that imply it, so that what is minimal here is minimal anywhere.
    fn forbidden(&self, program: &GroundProgram) -> FxHashSet<Literal> {
        let lacked = self.with.iter().map(|&literal| !literal).chain(self.without.iter().copied());
        let implying =
            |it: Literal| siblings(program, it).filter(move |_| it.is_negated()).chain([it]);
        lacked.flat_map(implying).collect()
    }

    fn implies(&self, program: &GroundProgram, literal: Literal) -> bool {
        self.with.contains(&literal)
            || (literal.is_negated()
                && siblings(program, literal).any(|it| self.with.contains(&it)))
    }
}

/// Scores proofs until the order is certain, and tells whether that was within `most_work`. What the
/// evidence reaches must be free in the listing.
pub(super) fn search(
    ranker: &mut Ranker,
    listing: &Listing,
    most_work: f64,
) -> Result<bool, CircuitError> {
    let Listing { program, query, .. } = listing;
    let mut open = BinaryHeap::from([Branch { bound: 0.0, with: Vec::new(), without: Vec::new() }]);
    while let Some(mut branch) = open.pop().filter(|branch| !ranker.beats(branch.bound)) {
        ranker.work += (PRODUCTS_PER_PART * (program.rule_count() + program.atoms().len())) as f64;
        if ranker.spent() > most_work {
            return Ok(false);
        }
        let forbidden = branch.forbidden(program);
        let best =
            best_proofs_within(program, *query, 1, &forbidden, ranker.steps, ranker.resources)?;
        let Some(best) = best else { return Ok(false) };
        let Some(best) = best.first() else { continue };
        ranker.add(listing, &best.literals)?;
        ranker.sort();
        let price = listing.price(&best.literals);
        for &literal in &best.literals {
            if branch.implies(program, literal) {
                continue;
            }
            let bound = branch.bound.min(price + ranker.score_of_reached(listing, &branch.with)?);
            if bound == f64::NEG_INFINITY || ranker.beats(bound) {
                break;
            }
            let without = [&branch.without[..], &[literal]].concat();
            ranker.work += (PRODUCTS_PER_PART * (branch.with.len() + without.len())) as f64;
            open.push(Branch { bound, with: branch.with.clone(), without });
            branch.with.push(literal);
        }
    }
    Ok(true)
}
