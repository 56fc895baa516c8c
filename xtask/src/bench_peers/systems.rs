//! How each system is asked for marginals, and how its reply is read.

use std::ffi::{OsStr, OsString};
use std::path::{self, PathBuf};
use std::time::Duration;

use anyhow::Result;

use super::answers::Answers;
use super::instance::Instance;
use super::settings::Settings;
use super::supervisor::{Ending, Job, Run};
use crate::process::{build_binary, build_dev_binary};

const LONGEST_REASON: usize = 200;

#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum System {
    Ours,
    Sdd,
    Ddnnf,
    Aspmc,
}

impl System {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Ours => "problog",
            Self::Sdd => "ProbLog 2 sdd",
            Self::Ddnnf => "ProbLog 2 ddnnf",
            Self::Aspmc => "aspmc",
        }
    }

    fn flags(self, settings: &Settings) -> Vec<OsString> {
        let decomposing = settings.aspmc_dt.as_secs_f64().to_string();
        let flags: &[&str] = match self {
            Self::Ours => &[],
            Self::Sdd => &["-k", "sdd"],
            Self::Ddnnf => &["-k", "ddnnf"],
            Self::Aspmc => &["-m", "problog", "-c", "-dt", &decomposing],
        };
        flags.iter().map(OsString::from).collect()
    }

    fn answer_lines(self, run: &Run) -> Vec<&str> {
        if self == Self::Aspmc {
            run.stderr.lines().filter_map(|line| line.strip_prefix("[RESULT] aspmc:")).collect()
        } else {
            run.stdout.lines().filter(|line| line.contains(":\t")).collect()
        }
    }
}

#[derive(Debug)]
pub(super) enum Outcome {
    /// Until they are judged, any answers; from then on, answers that stand.
    Solved(Answers),
    Wrong(String),
    /// Another answer has as much support, and none is stored.
    Disputed(String),
    Error(String),
    OutOfTime,
    /// A smaller instance had run out of time.
    NotRun,
    Unsupported,
}

impl Outcome {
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
pub(super) struct Attempt {
    pub system: System,
    pub outcome: Outcome,
    /// The limit, if it ran out or was not run.
    pub seconds: f64,
    pub peak_bytes: Option<u64>,
}

impl Attempt {
    pub(super) fn answers(&self) -> Option<&Answers> {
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
}

/// A system that is installed.
pub(super) struct Runner {
    pub system: System,
    /// With its flags.
    command: Vec<OsString>,
    limit: Duration,
    most_runs: usize,
}

impl Runner {
    /// Ours, and then the peers that are there.
    pub(super) fn find(settings: &Settings) -> Result<Vec<Self>> {
        let build = if settings.quick { build_dev_binary } else { build_binary };
        let binary = settings.binary.clone().map_or_else(build, Ok)?;
        let mut commands = vec![(System::Ours, Some(path::absolute(binary)?))];
        if !settings.no_peers {
            let problog2 = settings.problog2.find()?;
            commands.extend([(System::Sdd, problog2.clone()), (System::Ddnnf, problog2)]);
            commands.push((System::Aspmc, settings.aspmc.find()?));
        }
        let runner = |(system, command): (System, Option<PathBuf>)| {
            let limit = settings.limit(system);
            let command = [vec![command?.into()], system.flags(settings)].concat();
            Some(Self { system, command, limit, most_runs: settings.most_runs() })
        };
        Ok(commands.into_iter().filter_map(runner).collect())
    }

    pub(super) fn program(&self) -> &OsStr {
        &self.command[0]
    }

    pub(super) fn supports(&self, instance: &Instance) -> bool {
        !(self.system == System::Aspmc && instance.has_evidence)
    }

    pub(super) fn skip(&self, outcome: Outcome) -> Attempt {
        Attempt {
            system: self.system,
            outcome,
            seconds: self.limit.as_secs_f64(),
            peak_bytes: None,
        }
    }

    pub(super) fn attempt(&self, instance: &Instance) -> Result<Attempt> {
        let mut command = self.command.clone();
        command.push(instance.path.clone().into());
        let run = Job { limit: self.limit, command }.measure(self.most_runs)?;
        let outcome = match (&run.ending, self.system.answer_lines(&run)) {
            (Ending::OutOfTime, _) => Outcome::OutOfTime,
            (Ending::Failure(status), _) => Outcome::Error(complaint(&run, status)),
            (Ending::Success, lines) if lines.is_empty() => {
                Outcome::Error(complaint(&run, "no answers"))
            }
            (Ending::Success, lines) => Answers::read(&lines, &instance.originals)
                .map_or_else(|error| Outcome::Error(error.to_string()), Outcome::Solved),
        };
        let (seconds, peak_bytes) = (run.seconds, Some(run.peak_bytes));
        Ok(Attempt { system: self.system, outcome, seconds, peak_bytes })
    }
}

/// The last line that names an error, or else the last line.
pub(super) fn complaint(run: &Run, status: &str) -> String {
    let lines = || run.stderr.lines().chain(run.stdout.lines()).map(str::trim).rev();
    let named = lines().find(|line| line.contains("Error") || line.contains("xception"));
    let line = named.or_else(|| lines().find(|line| !line.is_empty())).unwrap_or("no message");
    format!("{} ({status})", line.chars().take(LONGEST_REASON).collect::<String>())
}
