//! What inference gives back.

use std::time::Duration;

use problog_engine::Error;
use problog_syntax::Term;

use crate::Strategy;
use crate::ground::Span;

/// The result for one answer of a query. A method fills the fields that apply to it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The instance of the goal; the goal itself, if it has no answer.
    pub query: Term,
    /// What the method computes. Bounds give only an interval.
    pub probability: Option<f64>,
    /// The low end of the interval of bounds or of Monte Carlo.
    pub lower: Option<f64>,
    /// The high end of that interval.
    pub upper: Option<f64>,
    /// The number of proofs used. Exact inference and bounds use none on the tabled route.
    pub proofs: Option<usize>,
    /// The number of worlds sampled.
    pub samples: Option<u64>,
    /// The facts of the most likely proof, in order of first use, if there is a proof. A fact that
    /// must not hold stands under `\+`.
    pub explanation: Option<Vec<Term>>,
    /// Whether a limit kept exact inference from this answer. It then has no `probability`, and
    /// `lower` and `upper` are guaranteed bounds on it.
    pub is_unfinished: bool,
}

impl Estimate {
    pub(crate) fn of(query: Term) -> Self {
        Self {
            query,
            probability: None,
            lower: None,
            upper: None,
            proofs: None,
            samples: None,
            explanation: None,
            is_unfinished: false,
        }
    }

    pub(crate) fn unfinished(query: Term, Span { lower, upper }: Span) -> Self {
        Self { lower: Some(lower), upper: Some(upper), is_unfinished: true, ..Self::of(query) }
    }

    pub(crate) fn from_proofs(query: Term, probability: f64, proofs: usize) -> Self {
        Self { probability: Some(probability), proofs: Some(proofs), ..Self::of(query) }
    }
}

/// The work that a run did, over all its queries.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The route that was taken, if the run got that far.
    pub strategy: Option<Strategy>,
    /// The atoms of the ground program, on the tabled route.
    pub ground_atoms: usize,
    /// Its rules.
    pub ground_rules: usize,
    /// Time spent running the program (the paper's T_P).
    pub search_time: Duration,
    /// Time spent turning proofs into probabilities (T_B).
    pub diagram_time: Duration,
    /// Calls of predicates, builtins aside.
    pub calls: u64,
    /// Formulas whose probability was computed (n).
    pub diagrams: usize,
    /// Rounds of iterative deepening.
    pub rounds: usize,
}

/// How a run ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The answers of the queries that were finished, in the order of the queries. If a limit
    /// stopped bounds or Monte Carlo, the last intervals follow: valid, but wider than asked for.
    /// If one stopped exact inference, the answers that it did not finish are there too, with
    /// [bounds](Estimate::is_unfinished), unless the limits allow no grace.
    pub estimates: Vec<Estimate>,
    /// The goals with variables that a limit kept exact inference from finding all answers of.
    pub incomplete: Vec<Term>,
    /// The work done, the grace aside.
    pub statistics: Statistics,
    /// Why the run stopped early, if it did.
    pub error: Option<Error>,
}

impl Report {
    pub(crate) fn into_result(self) -> Result<Vec<Estimate>, Error> {
        self.error.map_or(Ok(self.estimates), Err)
    }
}
