//! Printing what was learned.

use problog::{Learned, Parameter};
use serde::Serialize;

use crate::number::shortest;

/// What a way to learn calls its score.
#[derive(Clone, Copy)]
pub(super) enum Score {
    LogLikelihood,
    MeanSquaredError,
}

impl Score {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::LogLikelihood => "log-likelihood",
            Self::MeanSquaredError => "mean squared error",
        }
    }
}

#[derive(Serialize)]
pub(super) struct Report {
    #[serde(skip_serializing_if = "Option::is_none")]
    log_likelihood: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mean_squared_error: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    test_mean_squared_error: Option<f64>,
    iterations: usize,
    converged: bool,
    parameters: Vec<Entry>,
}

#[derive(Serialize)]
struct Entry {
    label: String,
    head: String,
    probability: f64,
    reached: bool,
    file: Option<String>,
    line: Option<usize>,
}

impl Report {
    pub(super) fn new(learned: &Learned, score: Score) -> Self {
        let entry = |parameter: &Parameter| Entry {
            label: parameter.label.to_string(),
            head: parameter.head.to_string(),
            probability: parameter.probability,
            reached: parameter.is_reached,
            file: parameter.location.as_ref().map(|at| at.file().to_owned()),
            line: parameter.location.as_ref().map(|at| at.line()),
        };
        Self {
            log_likelihood: matches!(score, Score::LogLikelihood).then_some(learned.score),
            mean_squared_error: matches!(score, Score::MeanSquaredError).then_some(learned.score),
            test_mean_squared_error: learned.test_score,
            iterations: learned.iterations,
            converged: learned.has_converged,
            parameters: learned.parameters.iter().map(entry).collect(),
        }
    }

    /// ProbLog 2's line: the score, the probabilities, their names and the iterations.
    pub(super) fn text(&self) -> String {
        let score =
            self.log_likelihood.or(self.mean_squared_error).map(shortest).unwrap_or_default();
        let list = |item: fn(&Entry) -> String| {
            self.parameters.iter().map(item).collect::<Vec<_>>().join(", ")
        };
        let probabilities = list(|entry| shortest(rounded(entry.probability)));
        let names = list(|entry| format!("{}::{}", entry.label, entry.head));
        let test =
            self.test_mean_squared_error.map(|error| format!("Test error: {}\n", shortest(error)));
        format!(
            "{score} [{probabilities}] [{names}] {}\n{}",
            self.iterations,
            test.unwrap_or_default()
        )
    }
}

/// To 8 decimals, as in ProbLog 2.
fn rounded(probability: f64) -> f64 {
    (probability * 1e8).round() / 1e8
}
