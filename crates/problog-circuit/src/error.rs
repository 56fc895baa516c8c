//! Why there is no answer.

use problog_bdd::BddError;
use problog_ground::{Atom, NegativeCycle};

/// Why exact inference gave no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CircuitError {
    /// The evidence has probability 0.
    #[error("the evidence holds in no world")]
    InconsistentEvidence,
    /// Each of these atoms depends on the next, and the last on the negation of the first.
    #[error("an atom depends on its own negation")]
    NegativeCycle(Vec<Atom>),
    /// The inputs do not fit the program or the compiled model.
    #[error("{0}")]
    InvalidInput(String),
    /// The probability of a fact is not from 0 to 1, or its choice's sum to more than 1.
    #[error("fact {fact} has, or its choice sums to, a probability of {total}")]
    InvalidProbability {
        /// Its position among the outcomes of all choices, which are a model's facts.
        fact: usize,
        /// The probability or the sum.
        total: f64,
    },
    /// The semiring lacks an operation that the model needs.
    #[error("{0}")]
    UnsuitableSemiring(&'static str),
    /// A limit was reached, or the backend failed.
    #[error(transparent)]
    Diagram(#[from] BddError),
}

impl From<NegativeCycle> for CircuitError {
    fn from(cycle: NegativeCycle) -> Self {
        Self::NegativeCycle(cycle.0)
    }
}

/// Why one way to compile a part was abandoned.
#[derive(Debug)]
pub(crate) enum Stop {
    /// It might succeed with a larger budget.
    OverBudget,
    Failed(BddError),
}

impl From<BddError> for Stop {
    fn from(error: BddError) -> Self {
        Self::Failed(error)
    }
}
