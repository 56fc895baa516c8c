//! Explanation, k-best and bounded approximation on a ground program.
//!
//! A proof is a partial assignment to the outcomes that makes the query true by three-valued
//! evaluation, and holds no smaller one. Choosing an outcome also assigns false to its siblings, so
//! `b` is no proof of `\+ a` beside `\+ a` itself.
//!
//! [`monotone`] removes negation, which leaves minimal sets of [`leaves`] to be found. [`best`]
//! races two ways to the cheapest: a [`diagram`] of all of them, and a [`search`] guided by
//! [`landmarks`]. [`deepening`] gets bounds from those proofs and from a [`cut`] of the program,
//! and, where the program is too wide for those, from a [`squeeze`].

mod best;
mod cost;
mod cut;
mod deepening;
mod diagram;
mod disjunction;
mod families;
mod first_use;
mod interval;
mod landmarks;
mod leaves;
mod meter;
mod monotone;
mod order;
mod ranking;
mod round;
mod search;
mod squeeze;
#[cfg(test)]
mod tests;

use problog_bdd::{Backend, Limits};
use problog_ground::Literal;

pub(crate) use self::best::{best_proofs, best_proofs_within};
pub(crate) use self::deepening::{Deepening, bounds};
pub(crate) use self::disjunction::proofs_probability;
pub(crate) use self::squeeze::{Bracket, Effort, Selection, Span, Squeeze, propagate};

/// What a computation may use.
#[derive(Clone, Copy)]
pub(crate) struct Resources<'a> {
    pub backend: &'a dyn Backend,
    pub limits: &'a Limits,
    /// Polled every few thousand steps.
    pub should_stop: &'a dyn Fn() -> bool,
}

/// A minimal set of outcomes, chosen or not, that makes a query true.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Proof {
    /// In order of first use. The siblings of a chosen outcome are left out.
    pub literals: Vec<Literal>,
    /// That of their conjunction. It is 0 only where it underflows.
    pub probability: f64,
}
