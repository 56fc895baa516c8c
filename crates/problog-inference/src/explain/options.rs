//! What to ask of an explanation.

use problog_engine::Evidence;

const PROOFS: usize = 5;
const BOUNDING_PROOFS: usize = 64;
/// About how many products one attempt to compile may take.
const COMPILING_WORK: usize = 1 << 25;

/// The settings of [`Solver::explain`](crate::Solver::explain).
///
/// By default the figures are exact where a fixed amount of work allows it, and otherwise those of the
/// 64 best proofs. [`Explanation::basis`](crate::Explanation::basis) says which.
#[derive(Clone, Debug)]
pub struct ExplainOptions {
    pub(super) proofs: usize,
    pub(super) effort: Effort,
    pub(super) evidence: Option<Vec<Evidence>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    Budgeted,
    Exact,
    BestProofs(usize),
}

impl Default for ExplainOptions {
    fn default() -> Self {
        Self { proofs: PROOFS, effort: Effort::Budgeted, evidence: None }
    }
}

impl ExplainOptions {
    /// Lists at most this many proofs of each answer, rather than five.
    #[must_use]
    pub fn proofs(self, proofs: usize) -> Self {
        Self { proofs, ..self }
    }

    /// Gives exact figures, whatever they cost.
    #[must_use]
    pub fn exact(self) -> Self {
        Self { effort: Effort::Exact, ..self }
    }

    /// Gives the figures of the `count` best proofs, or of all those listed if they are more, without
    /// trying exact inference.
    #[must_use]
    pub fn best_proofs(self, count: usize) -> Self {
        Self { effort: Effort::BestProofs(count), ..self }
    }

    /// With this evidence in place of the program's.
    #[must_use]
    pub fn given(self, evidence: &[Evidence]) -> Self {
        Self { evidence: Some(evidence.to_vec()), ..self }
    }

    /// How many proofs stand in for an answer.
    pub(super) fn bounding_proofs(&self) -> usize {
        let count = match self.effort {
            Effort::BestProofs(count) => count,
            _ => BOUNDING_PROOFS,
        };
        count.max(self.proofs).max(1)
    }

    /// `work`, unless there is to be no budget.
    pub(super) fn budget(&self, work: usize) -> usize {
        if self.effort == Effort::Exact { usize::MAX } else { work }
    }

    pub(super) fn compiling_budget(&self) -> usize {
        self.budget(COMPILING_WORK)
    }
}
