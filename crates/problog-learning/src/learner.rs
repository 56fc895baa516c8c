//! The settings that both ways to learn share.

use std::sync::Arc;

use problog_engine::{Error, ErrorKind};
use problog_inference::Solver;

use crate::start::Start;

type Listener = Arc<dyn Fn(Iteration) + Send + Sync>;

/// How far learning has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Iteration {
    /// Counted from 1; 0 stands for the start values.
    pub number: usize,
    /// The log-likelihood, or the mean squared error, after it.
    pub score: f64,
}

/// The settings of [`lfi`](Self::lfi) and [`least_squares`](Self::least_squares).
#[derive(Clone, Default)]
#[must_use]
pub struct Learner {
    pub(crate) solver: Solver,
    pub(crate) start: Start,
    pub(crate) iterations: Option<usize>,
    pub(crate) min_improvement: Option<f64>,
    pub(crate) leak: Option<f64>,
    pub(crate) proofs: Option<usize>,
    listener: Option<Listener>,
}

impl Learner {
    /// A learner with the limits, threads, backend and strategy of a solver.
    pub fn new(solver: &Solver) -> Self {
        Self { solver: solver.clone(), ..Self::default() }
    }

    /// Stops after this many iterations: by default 10,000 of `lfi`, and 1,000 of least squares.
    pub fn iterations(self, iterations: usize) -> Self {
        Self { iterations: Some(iterations), ..self }
    }

    /// Stops once an iteration gains no more than this: by default 1e-10 of log-likelihood, or the
    /// share 1e-6 of the mean squared error.
    pub fn min_improvement(self, improvement: f64) -> Self {
        Self { min_improvement: Some(improvement), ..self }
    }

    /// Seeds the start values of `t(_)`. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { start: Start { seed, ..self.start }, ..self }
    }

    /// Whether a disjunction with several heads to learn always has a head, as it does by default.
    /// Otherwise the probability of having none is learned too.
    pub fn normalize(self, normalizes: bool) -> Self {
        Self { start: Start { keeps_rests: !normalizes, ..self.start }, ..self }
    }

    /// In `lfi`, adds a fact of this probability for each atom that an example sees to hold.
    pub fn leak(self, probability: f64) -> Self {
        Self { leak: Some(probability), ..self }
    }

    /// In least squares, takes the probability of a query to be that of its `k` most likely proofs.
    pub fn k_best(self, k: usize) -> Self {
        Self { proofs: Some(k), ..self }
    }

    /// Tells `listener` of the start and of each iteration.
    pub fn on_iteration(self, listener: impl Fn(Iteration) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    pub(crate) fn tell(&self, number: usize, score: f64) {
        if let Some(listener) = &self.listener {
            listener(Iteration { number, score });
        }
    }

    pub(crate) fn check(&self, has_examples: bool) -> Result<(), Error> {
        let message = if self.min_improvement.is_some_and(|least| least.is_nan() || least < 0.0) {
            "the least improvement must be 0 or more"
        } else if self.leak.is_some_and(|leak| !(0.0..=1.0).contains(&leak)) {
            "a leak must have a probability from 0 to 1"
        } else if self.proofs == Some(0) {
            "k must be at least 1"
        } else if !has_examples {
            "there are no examples to learn from"
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::InvalidValue, message))
    }
}
