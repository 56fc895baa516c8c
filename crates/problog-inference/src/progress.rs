//! What a run tells its caller on the way.

use problog_syntax::Term;

/// A step of a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// Work starts on this goal.
    Query(&'a Term),
    /// The search has found this many proofs so far.
    Proofs(usize),
    /// The search is over, and the probability of this many proofs is being computed.
    Diagram(usize),
    /// Grounding has ended with this many rules, and inference on them starts.
    Grounded(usize),
    /// Exact inference has met a limit, and looks for bounds during its grace.
    Stopped,
    /// A round of bounded approximation has ended. Each answer is told of.
    Round(Round<'a>),
    /// A batch of samples has ended.
    #[non_exhaustive]
    Samples {
        /// The worlds sampled so far.
        count: u64,
        /// The width of the widest interval.
        width: f64,
    },
}

/// The bounds on one answer after one round.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Round<'a> {
    /// The answer.
    pub query: &'a Term,
    /// Counted from 1.
    pub number: usize,
    /// Derivations less likely than this were stopped.
    pub threshold: f64,
    /// The lower bound.
    pub lower: f64,
    /// The upper bound.
    pub upper: f64,
    /// The number of proofs found, on the paper's route.
    pub proofs: Option<usize>,
    /// The number of derivations stopped, on the paper's route.
    pub stopped: Option<usize>,
}
