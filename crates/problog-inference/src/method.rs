//! The methods and their settings.

use problog_engine::{Error, ErrorKind, Evidence};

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
    /// An estimate of the success probability from its proofs, however small it is, with a 95%
    /// interval.
    KarpLuby(KarpLuby),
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
    /// Tabled grounding of the relevant program. If that is endless, huge or refused, Monte Carlo
    /// tables within each world instead.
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
    pub(crate) weighting: Weighting,
}

/// When Monte Carlo weighs worlds by the likelihood of the evidence, and does not just reject those
/// that contradict it. Without evidence it makes no difference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weighting {
    /// Where a ground program is sampled, and a pilot shows that nearly every world is rejected.
    #[default]
    Auto,
    /// Always, so the program is grounded however long that takes.
    Always,
    /// Never. The interval is then right whatever the program.
    Never,
}

impl MonteCarlo {
    /// Samples until the interval is at most `delta` wide.
    pub fn new(delta: f64) -> Self {
        Self { delta, seed: 0, batch: 1000, weighting: Weighting::Auto }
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

    /// When to use likelihood weighting. If it is used, [`Estimate::samples`](crate::Estimate) is
    /// the number of unweighted samples that the estimate is worth.
    #[must_use]
    pub fn weighting(self, weighting: Weighting) -> Self {
        Self { weighting, ..self }
    }

    pub(crate) fn must_weigh(self, evidence: &[Evidence]) -> bool {
        self.weighting == Weighting::Always && !evidence.is_empty()
    }
}

/// The settings of Karp-Luby sampling.
///
/// ```
/// use problog_engine::Program;
/// use problog_inference::{KarpLuby, Method, Solver};
///
/// let mut program = Program::new();
/// program.load("pumps.pl", "
///     1.0e-15::fails(a). 1.0e-15::fails(b). 1.0e-15::fails(c).
///     flood :- fails(X), fails(Y), X @< Y.
/// ")?;
/// let solver = Solver::new(Method::KarpLuby(KarpLuby::new(0.05)));
/// let flood = solver.solve(&program, &[program.goal("flood")?])?;
/// assert!((flood[0].probability.unwrap() / 3e-30 - 1.0).abs() < 0.05);
/// # Ok::<(), problog_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KarpLuby {
    pub(crate) relative_error: f64,
    pub(crate) seed: u64,
}

impl KarpLuby {
    /// Samples until, with 95% confidence, the estimate is off by at most this share of the truth.
    pub fn new(relative_error: f64) -> Self {
        Self { relative_error, seed: 0 }
    }

    /// Picks the trials (0 by default). The number of threads has no effect on them.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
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
            Self::KarpLuby(KarpLuby { relative_error: error, .. })
                if !(error > 0.0 && error < 1.0) =>
            {
                "the relative error must be above 0 and below 1"
            }
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::InvalidValue, fault))
    }
}
