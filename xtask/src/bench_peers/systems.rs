//! How each system is asked for marginals, and how its reply is read.

use std::ffi::{OsStr, OsString};
use std::path::{self, PathBuf};
use std::time::Duration;

use anyhow::Result;

use super::answers::Answers;
use super::attempt::{Attempt, Outcome};
use super::instance::Instance;
use super::settings::Settings;
use super::supervisor::{Job, Run};
use crate::process::{build_binary, build_dev_binary};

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
        Attempt::new(self.system, &run, || {
            let lines = self.system.answer_lines(&run);
            if lines.is_empty() {
                return Ok(Outcome::error(&run, "no answers"));
            }
            let answers = Answers::read(&lines, &instance.originals);
            Ok(answers.map_or_else(|error| Outcome::Error(error.to_string()), Outcome::Solved))
        })
    }
}
