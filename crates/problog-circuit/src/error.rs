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
