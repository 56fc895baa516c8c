//! One system's run on one input, and how it ended.

use anyhow::Result;

use super::answers::Answers;
use super::supervisor::{Ending, Run};
use super::systems::System;
use crate::markdown::milliseconds;

const LONGEST_REASON: usize = 200;

#[derive(Debug)]
pub(super) enum Outcome<T = Answers> {
    /// Until they are judged, any answers; from then on, answers that stand.
    Solved(T),
    Wrong(String),
    /// Another answer has as much support, and none is stored.
    Disputed(String),
    Error(String),
    OutOfTime,
    /// A smaller instance had run out of time.
    NotRun,
    Unsupported,
}

impl<T> Outcome<T> {
    /// With the last line of the output that names an error, or else the last line.
    pub(super) fn error(run: &Run, status: &str) -> Self {
        let lines = || run.stderr.lines().chain(run.stdout.lines()).map(str::trim).rev();
        let named = lines().find(|line| line.contains("Error") || line.contains("xception"));
        let line = named.or_else(|| lines().find(|line| !line.is_empty())).unwrap_or("no message");
        let line: String = line.chars().take(LONGEST_REASON).collect();
        Self::Error(format!("{line} ({status})"))
    }

    pub(super) fn text(&self) -> &'static str {
        match self {
            Self::Solved(_) => "solved",
            Self::Wrong(_) => "WRONG",
            Self::Disputed(_) => "DISPUTED",
            Self::Error(_) => "error",
            Self::OutOfTime => "out of time",
            Self::NotRun => "not run",
            Self::Unsupported => "unsupported",
        }
    }

    pub(super) fn reason(&self) -> Option<&str> {
        match self {
            Self::Wrong(reason) | Self::Disputed(reason) | Self::Error(reason) => Some(reason),
            _ => None,
        }
    }
}

/// What one system made of one instance.
pub(super) struct Attempt<T = Answers> {
    pub system: System,
    pub outcome: Outcome<T>,
    /// The limit, if it ran out or was not run.
    pub seconds: f64,
    pub peak_bytes: Option<u64>,
}

impl<T> Attempt<T> {
    /// `read` gives the outcome of a run that has succeeded.
    pub(super) fn new(
        system: System,
        run: &Run,
        read: impl FnOnce() -> Result<Outcome<T>>,
    ) -> Result<Self> {
        let outcome = match &run.ending {
            Ending::OutOfTime => Outcome::OutOfTime,
            Ending::Failure(status) => Outcome::error(run, status),
            Ending::Success => read()?,
        };
        Ok(Self { system, outcome, seconds: run.seconds, peak_bytes: Some(run.peak_bytes) })
    }

    pub(super) fn answers(&self) -> Option<&T> {
        if let Outcome::Solved(answers) = &self.outcome { Some(answers) } else { None }
    }

    pub(super) fn solved_in(&self) -> Option<f64> {
        self.answers().map(|_| self.seconds)
    }

    pub(super) fn is_too_slow(&self) -> bool {
        matches!(self.outcome, Outcome::OutOfTime | Outcome::NotRun)
    }

    pub(super) fn is_contradicted(&self) -> bool {
        matches!(self.outcome, Outcome::Wrong(_) | Outcome::Disputed(_))
    }

    /// The milliseconds, or why there are none.
    pub(super) fn time(&self) -> String {
        match self.outcome {
            Outcome::Solved(_) => milliseconds(self.seconds),
            Outcome::OutOfTime => format!("> {}", milliseconds(self.seconds)),
            _ => self.outcome.text().to_owned(),
        }
    }

    /// An item of a list in Markdown, if something went wrong.
    pub(super) fn fault(&self, instance: &str, system: &str) -> Option<String> {
        let (outcome, reason) = (self.outcome.text(), self.outcome.reason()?.replace('`', "'"));
        Some(format!("- {instance}, {system}, {outcome}: `{reason}`\n"))
    }
}
