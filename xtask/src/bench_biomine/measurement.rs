//! What one system made of a job.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Outcome {
    #[default]
    Finished,
    OutOfTime,
    OutOfMemory,
    /// An easier cell had run out already.
    NotRun,
}

impl Outcome {
    pub(super) fn text(self) -> &'static str {
        match self {
            Self::Finished => "finished",
            Self::OutOfTime => "out of time",
            Self::OutOfMemory => "out of memory",
            Self::NotRun => "not run",
        }
    }
}

/// Times are seconds. A system fills the fields that it can.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Measurement {
    pub outcome: Outcome,
    pub search_time: f64,
    /// Grounding and planning, which `search_time` then leaves out.
    pub ground_time: Option<f64>,
    pub diagram_time: Option<f64>,
    pub probability: Option<f64>,
    pub interval: Option<[f64; 2]>,
    pub proofs: Option<usize>,
    pub diagrams: Option<usize>,
    pub rounds: usize,
    pub samples: Option<u64>,
    /// Lets runs be compared that took different numbers of samples, or did not finish.
    pub time_per_sample: Option<f64>,
}

impl Measurement {
    pub(super) fn not_run() -> Self {
        Self { outcome: Outcome::NotRun, ..Self::default() }
    }

    pub(super) fn is_finished(&self) -> bool {
        self.outcome == Outcome::Finished
    }

    pub(super) fn with_samples(self, successes: u64, samples: u64) -> Self {
        let per_sample = |total: f64| (samples > 0).then(|| total / samples as f64);
        Self {
            probability: per_sample(successes as f64),
            samples: Some(samples),
            time_per_sample: per_sample(self.search_time),
            ..self
        }
    }

    /// How far a sampled probability may lie from the truth: 4.5 standard errors, so that hundreds
    /// of comparisons raise no false alarm.
    pub(super) fn margin(&self) -> Option<f64> {
        let (p, n) = (self.probability?, self.samples? as f64);
        Some(4.5 * (p * (1.0 - p) / n).sqrt() + 10.0 / n)
    }

    pub(super) fn contradicts(&self, other: &Self) -> bool {
        if let (Some(margin), Some(others)) = (self.margin(), other.margin()) {
            let both = self.probability.zip(other.probability);
            return both.is_some_and(|(p, q)| (p - q).abs() > margin.hypot(others));
        }
        self.is_finished() && other.is_finished() && self.proofs != other.proofs
    }
}
