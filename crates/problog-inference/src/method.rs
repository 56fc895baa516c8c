//! The methods and their settings.

use problog_engine::{Error, ErrorKind};

/// What to compute for a query.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// The success probability: that of the query's being provable in a random world.
    #[default]
    Exact,
    /// The most likely proof, and its probability.
    Explanation,
    /// The probability of this many most likely proofs, and of all that tie with the last.
    KBest(usize),
    /// An interval that is certain to hold the success probability.
    Bounds(Bounds),
    /// An estimate of the success probability from sampled worlds, with a 95% interval.
    MonteCarlo(MonteCarlo),
}

/// How the program is run. Both routes give the same probabilities wherever both give one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// `Sld` for a program whose probabilistic recursion carries a visited list, unless that route
    /// refuses it, and `Tabled` for any other.
    #[default]
    Auto,
    /// The paper's depth-first search for proofs. It touches only the facts that a proof needs, but
    /// loops on cycles, and refuses annotated disjunctions and negation over probabilistic goals.
    Sld,
    /// Tabled grounding of the relevant program. Monte Carlo tables within each world instead.
    Tabled,
}

/// The settings of bounded approximation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub(crate) delta: f64,
    pub(crate) first_threshold: f64,
    pub(crate) shrink: f64,
}

impl Bounds {
    /// Deepens until the bounds are at most `delta` (δ) apart. There is always one round, so a
    /// `delta` of 1 gives the bounds at the first threshold.
    pub fn new(delta: f64) -> Self {
        Self { delta, first_threshold: 0.5, shrink: 0.5 }
    }

    /// The probability under which the first round stops a derivation (γ; 0.5 by default).
    #[must_use]
    pub fn first_threshold(self, first_threshold: f64) -> Self {
        Self { first_threshold, ..self }
    }

    /// What each round multiplies the threshold by (β; 0.5 by default).
    #[must_use]
    pub fn shrink(self, shrink: f64) -> Self {
        Self { shrink, ..self }
    }
}

/// The settings of Monte Carlo.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MonteCarlo {
    pub(crate) delta: f64,
    pub(crate) seed: u64,
    pub(crate) batch: u64,
}

impl MonteCarlo {
    /// Samples until the interval is at most `delta` wide.
    pub fn new(delta: f64) -> Self {
        Self { delta, seed: 0, batch: 1000 }
    }

    /// Picks the sampled worlds (0 by default). The number of threads has no effect on them.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The number of samples between two looks at the interval (m; 1000 by default).
    #[must_use]
    pub fn batch(self, batch: u64) -> Self {
        Self { batch, ..self }
    }
}

impl Method {
    /// Refuses settings that have no meaning, or with which the method could never end.
    pub fn check(&self) -> Result<(), Error> {
        let fault = match *self {
            Self::KBest(0) => "k-best needs at least one proof",
            Self::Bounds(bounds) if !(0.0..=1.0).contains(&bounds.delta) => {
                "delta must be from 0 to 1"
            }
            Self::Bounds(bounds) if !(0.0..=1.0).contains(&bounds.first_threshold) => {
                "the first threshold must be from 0 to 1"
            }
            Self::Bounds(bounds) if !(bounds.shrink > 0.0 && bounds.shrink < 1.0) => {
                "the shrinking factor must be above 0 and below 1"
            }
            Self::MonteCarlo(sampling) if !(sampling.delta > 0.0 && sampling.delta <= 1.0) => {
                "delta must be above 0 and at most 1 for Monte Carlo"
            }
            Self::MonteCarlo(sampling) if sampling.batch == 0 => {
                "a batch needs at least one sample"
            }
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::InvalidValue, fault))
    }
}
