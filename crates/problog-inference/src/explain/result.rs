//! What [`Solver::explain`](crate::Solver::explain) finds.

use problog_engine::{SourceLine, Step};
use problog_syntax::Term;

/// Why one answer holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The answer.
    pub query: Term,
    /// Its probability given the evidence, or a lower bound on that: see `basis`.
    pub probability: f64,
    /// What `probability` and the figures of the `facts` are of.
    pub basis: Basis,
    /// The most likely proofs given the evidence, the best first. They may overlap, so their
    /// probabilities do not add up.
    pub proofs: Vec<Proof>,
    /// Whether the answer has further proofs that the evidence allows.
    pub has_more_proofs: bool,
    /// False if the budget ended first, so that there may be likelier proofs than these.
    pub is_order_certain: bool,
    /// The facts that the answer depends on, and all those of the `proofs`. The first has the
    /// largest derivative, whatever its sign.
    pub facts: Vec<Influence>,
}

/// What the figures of an [`Explanation`] are of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// The answer itself.
    Exact,
    /// The event that one of this many best proofs holds, which is at most as likely as the answer.
    BestProofs(usize),
}

/// A probabilistic fact, and how much an answer depends on it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Influence {
    /// The fact, or the head of an instance of a probabilistic clause. Several may have the same.
    pub term: Term,
    /// The values of its clause's variables, which tell such instances apart.
    pub bindings: Vec<Term>,
    /// Its probability as written.
    pub probability: f64,
    /// Where it was written. What was asserted has no line.
    pub source: Option<SourceLine>,
    /// The derivative of the answer's probability by the fact's.
    pub derivative: f64,
    /// The answer's probability if the fact's were 0; `None` if the evidence would be impossible.
    pub without: Option<f64>,
}

/// A minimal set of facts, true or false, that makes an answer true.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proof {
    /// The probability that all its facts are as it needs them, given the evidence.
    pub probability: f64,
    /// The same without the evidence.
    pub prior: f64,
    /// Its facts, in order of first use.
    pub facts: Vec<Assumption>,
    /// A derivation from those facts, in the order of reading: a step comes before its children,
    /// which are one deeper. Only a query that is a conjunction has several steps of depth 0. A
    /// [`Reason::Fact`](crate::Reason::Fact) is a position in [`Explanation::facts`].
    pub tree: Vec<Step>,
    /// False if the derivation could not be traced. The tree then has only the answer and its facts.
    pub is_traced: bool,
}

/// What a proof needs of one fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assumption {
    /// A position in [`Explanation::facts`].
    pub fact: usize,
    /// Whether the fact must be true, rather than false.
    pub holds: bool,
}
