//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use super::systems::System;
use crate::duration::seconds;
use crate::peers::{Aspmc, ProbLog2};

#[derive(clap::Args)]
pub(crate) struct Settings {
    /// Holds a subdirectory of programs for each family [default: generate them]
    pub(super) directory: Option<PathBuf>,
    /// Run only what has one of these in its name, such as `smokers/`, `growth/` or `modes/`
    #[arg(long, value_name = "TEXT,...", value_delimiter = ',')]
    filter: Vec<String>,
    /// The time that a peer gets for a program [default: 30; 120 for `modes/`; 5 with --quick]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    peer_limit: Option<Duration>,
    /// The time that we get for a program
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "60")]
    time_limit: Duration,
    /// Generate only small programs, run each once in the dev build, and fail unless we answer them all
    #[arg(long, conflicts_with = "directory")]
    pub(super) quick: bool,
    /// Picks the generated programs
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) seed: u64,
    /// Time this binary, rather than build the release
    #[arg(long, value_name = "PATH")]
    pub(super) binary: Option<PathBuf>,
    #[command(flatten)]
    pub(super) problog2: ProbLog2,
    #[command(flatten)]
    pub(super) aspmc: Aspmc,
    /// aspmc's time for each tree decomposition; its own default of 1 makes any run take 3 s
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "0.1")]
    pub(super) aspmc_dt: Duration,
    /// Leave out the peers, even if they are installed
    #[arg(long)]
    pub(super) no_peers: bool,
    /// Where the Markdown, JSON, SVG and generated programs go [default: target/peers]
    #[arg(long, value_name = "DIRECTORY")]
    pub(super) output: Option<PathBuf>,
}

impl Settings {
    pub(super) fn limit(&self, system: System) -> Duration {
        if system == System::Ours {
            return self.time_limit;
        }
        self.peer_limit.unwrap_or(Duration::from_secs(if self.quick { 5 } else { 30 }))
    }

    /// ProbLog 2 takes longer than its usual limit to learn from a thousand examples.
    pub(super) fn mode_limit(&self, system: System) -> Duration {
        let is_default = system != System::Ours && self.peer_limit.is_none();
        if is_default { Duration::from_secs(120) } else { self.limit(system) }
    }

    pub(super) fn most_runs(&self) -> usize {
        if self.quick { 1 } else { 7 }
    }

    pub(super) fn wants(&self, name: &str) -> bool {
        self.filter.is_empty() || self.filter.iter().any(|part| name.contains(part))
    }

    pub(super) fn filter(&self) -> Option<String> {
        (!self.filter.is_empty()).then(|| self.filter.join(", "))
    }
}
