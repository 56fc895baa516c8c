//! `lfi`, `mpe`, `dt` and `sample` beside ProbLog 2's, with the same flags.

mod findings;
pub(super) mod report;
pub(super) mod targets;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Result;

use self::findings::Findings;
use super::attempt::{Attempt, Outcome};
use super::settings::Settings;
use super::supervisor::{Job, Run};
use super::systems::{Runner, System};

/// Memory is measured again with this many times the samples or iterations.
const LONG_RUN: usize = 100;

#[derive(Clone, Copy)]
pub(super) enum Mode {
    Lfi { iterations: usize },
    Mpe,
    Dt,
    Sample { samples: usize },
}

impl Mode {
    fn name(self) -> &'static str {
        match self {
            Self::Lfi { .. } => "lfi",
            Self::Mpe => "mpe",
            Self::Dt => "dt",
            Self::Sample { .. } => "sample",
        }
    }

    fn flags(self) -> String {
        match self {
            // Any improvement is enough to go on.
            Self::Lfi { iterations } => format!("-n {iterations} -d 0"),
            Self::Sample { samples } => format!("-N {samples} --oneline --seed 1"),
            Self::Mpe | Self::Dt => String::new(),
        }
    }

    fn lengthened(self) -> Option<Self> {
        match self {
            Self::Lfi { iterations } => Some(Self::Lfi { iterations: LONG_RUN * iterations }),
            Self::Sample { samples } => Some(Self::Sample { samples: LONG_RUN * samples }),
            Self::Mpe | Self::Dt => None,
        }
    }
}

pub(super) struct Case {
    /// Such as `modes/dt/marketing_8`.
    pub name: String,
    pub mode: Mode,
    pub files: Vec<PathBuf>,
}

type Trial = Attempt<Findings>;

pub(super) struct Row {
    case: Case,
    ours: Trial,
    /// Ours again, with more samples or iterations.
    long: Option<Trial>,
    peer: Option<Trial>,
}

impl Row {
    fn our_trials(&self) -> impl Iterator<Item = &Trial> {
        [&self.ours].into_iter().chain(&self.long)
    }

    fn disagreement(&self) -> Option<String> {
        self.ours.answers()?.difference(self.peer.as_ref()?.answers()?)
    }

    /// The least that it can be, if ProbLog 2 ran out of time.
    fn speed_up(&self) -> Option<f64> {
        let peer = self.peer.as_ref().filter(|p| p.answers().is_some() || p.is_too_slow())?;
        (self.ours.answers().is_some() && !self.is_contradicted())
            .then(|| peer.seconds / self.ours.seconds)
    }

    fn confirmed_by(&self) -> Option<&'static str> {
        self.ours.answers().filter(|_| !self.is_contradicted())?;
        match self.case.mode {
            Mode::Sample { .. } => Some("exact marginals"),
            _ => self.peer.as_ref()?.answers().map(|_| "ProbLog 2"),
        }
    }

    pub(super) fn is_contradicted(&self) -> bool {
        self.disagreement().is_some() || self.our_trials().any(Trial::is_contradicted)
    }

    pub(super) fn is_solved(&self) -> bool {
        self.our_trials().all(|trial| trial.answers().is_some())
    }
}

pub(super) fn measure(
    cases: Vec<Case>,
    runners: &[Runner],
    settings: &Settings,
) -> Result<Vec<Row>> {
    let peer = runners.iter().find(|runner| runner.system == System::Sdd);
    let row = |case: Case| {
        eprintln!("{}", case.name);
        let run = |runner: &Runner, mode: Mode, most_runs: usize| -> Result<Trial> {
            let mut command = vec![runner.program().to_owned(), mode.name().into()];
            command.extend(case.files.iter().map(OsString::from));
            command.extend(mode.flags().split_whitespace().map(OsString::from));
            let job = Job { limit: settings.mode_limit(runner.system), command };
            let run = job.measure(most_runs)?;
            Attempt::new(runner.system, &run, || outcome(&run, mode, &case))
        };
        let ours = run(&runners[0], case.mode, settings.most_runs())?;
        let long = case.mode.lengthened().map(|mode| run(&runners[0], mode, 1)).transpose()?;
        let peer = peer.filter(|_| !settings.quick);
        let peer = peer.map(|peer| run(peer, case.mode, settings.most_runs())).transpose()?;
        Ok(Row { case, ours, long, peer })
    };
    cases.into_iter().map(row).collect()
}

/// Findings that contradict the exact marginals are wrong.
fn outcome(run: &Run, mode: Mode, case: &Case) -> Result<Outcome<Findings>> {
    let Some(findings) = Findings::read(mode, &run.stdout) else {
        return Ok(Outcome::error(run, "no result"));
    };
    let fault = findings.fault(mode, &case.files[0])?;
    Ok(fault.map_or(Outcome::Solved(findings), Outcome::Wrong))
}
