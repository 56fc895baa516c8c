//! One cell of a table: what is asked, and what each system made of it.

use super::graph::Graph;
use super::paper::Figures;

/// The paper's three definitions of a path, and two that are sampled as ground programs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Paths {
    Acyclic,
    Memo,
    Within(usize),
    RightRecursive,
    LeftRecursive,
}

impl Paths {
    pub(super) fn is_grounded(self) -> bool {
        matches!(self, Self::RightRecursive | Self::LeftRecursive)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Inference {
    KBest(usize),
    Exact,
    Bounds(f64),
    MonteCarlo(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Job {
    pub paths: Paths,
    pub inference: Inference,
    /// Which pair of genes.
    pub query: usize,
}

impl Job {
    /// Fills the indices on both arguments of `link/2`, and does little else.
    pub(super) const WARM_UP: Self =
        Self { paths: Paths::Within(1), inference: Inference::KBest(1), query: 2 };

    pub(super) fn goal(self, graph: &Graph) -> String {
        let [from, to] = graph.pair(self.query).map(|node| graph.name(node));
        match self.paths {
            Paths::Acyclic => format!("path({from},{to},_)"),
            Paths::Memo => format!("memopath({from},{to},_)"),
            Paths::Within(links) => format!("lenpath({links},{from},{to},_)"),
            Paths::RightRecursive => format!("rightpath({from},{to})"),
            Paths::LeftRecursive => format!("leftpath({from},{to})"),
        }
    }

    /// What the yardsticks run. They have no tables, so they mark the nodes that they have visited.
    pub(super) fn for_yardsticks(self) -> Self {
        if self.paths.is_grounded() { Self { paths: Paths::Memo, ..self } } else { self }
    }

    pub(super) fn row(self) -> String {
        let setting = match self.inference {
            Inference::KBest(k) => k.to_string(),
            Inference::Exact => "exact".to_owned(),
            Inference::Bounds(delta) | Inference::MonteCarlo(delta) => format!("{delta:.2}"),
        };
        match self.paths {
            Paths::Within(links) => format!("length {links}, {setting}"),
            Paths::RightRecursive => "right".to_owned(),
            Paths::LeftRecursive => "left".to_owned(),
            _ => setting,
        }
    }

    pub(super) fn is_sampled(self) -> bool {
        matches!(self.inference, Inference::MonteCarlo(_))
    }

    /// Whether this does all the work of `other`, and perhaps more.
    pub(super) fn includes(self, other: Self) -> bool {
        use Inference::{Bounds, KBest, MonteCarlo};
        (self.paths, self.query) == (other.paths, other.query)
            && match (self.inference, other.inference) {
                (KBest(k), KBest(fewer)) => k >= fewer,
                (Bounds(delta), Bounds(wider)) | (MonteCarlo(delta), MonteCarlo(wider)) => {
                    delta <= wider
                }
                _ => false,
            }
    }
}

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

    fn contradicts(&self, other: &Self) -> bool {
        if let (Some(margin), Some(others)) = (self.margin(), other.margin()) {
            let both = self.probability.zip(other.probability);
            return both.is_some_and(|(p, q)| (p - q).abs() > margin.hypot(others));
        }
        self.is_finished() && other.is_finished() && self.proofs != other.proofs
    }
}

#[derive(Clone)]
pub(super) struct Cell {
    pub job: Job,
    pub ours: Measurement,
    pub two_threads: Option<Measurement>,
    pub swi_prolog: Option<Measurement>,
    pub plain: Measurement,
    /// Whether our bounds, if we have any, hold a sampled estimate.
    pub are_bounds_confirmed: Option<bool>,
    pub paper: Option<Figures>,
}

impl Cell {
    /// Whether the others found as many proofs as we did, or a compatible estimate.
    pub(super) fn agrees(&self) -> bool {
        let others = [self.two_threads, self.swi_prolog, Some(self.plain)];
        self.are_bounds_confirmed != Some(false)
            && !others.iter().flatten().any(|other| self.ours.contradicts(other))
    }

    /// The plain search's time for a sample over ours.
    pub(super) fn speed_up_over_plain(&self) -> Option<f64> {
        Some(self.plain.time_per_sample? / self.ours.time_per_sample?)
    }

    /// SWI-Prolog's time over ours. For a search that only we finished, the least it can be; for
    /// one that only SWI-Prolog finished, the most.
    pub(super) fn speed_up(&self) -> Option<f64> {
        let theirs = self.swi_prolog?;
        if self.job.is_sampled() {
            return Some(theirs.time_per_sample? / self.ours.time_per_sample?);
        }
        let outcomes = [self.ours.outcome, theirs.outcome];
        (outcomes.contains(&Outcome::Finished) && !outcomes.contains(&Outcome::NotRun))
            .then(|| theirs.search_time / self.ours.search_time)
    }
}
