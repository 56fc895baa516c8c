//! The time and memory that it takes to load and index a network.

use std::path::Path;
use std::process::{self, Command};
use std::time::Instant;
use std::{env, fs};

use anyhow::Result;
use problog::Solver;

use super::engine::Engine;
use crate::process::output;

/// Times are seconds.
#[derive(Clone, Copy)]
pub(super) struct Loading {
    pub load_time: f64,
    pub index_time: f64,
    pub peak_bytes: Option<usize>,
}

/// How each system loaded one network.
pub(super) struct Loaded {
    pub network: String,
    pub links: usize,
    pub ours: Loading,
    pub swi_prolog: Option<Loading>,
    /// The seconds to load and to index.
    pub paper: Option<[f64; 2]>,
}

impl Loading {
    pub(super) fn total_time(&self) -> f64 {
        self.load_time + self.index_time
    }

    /// Loads in a process of its own, whose peak owes nothing to the generator or the yardsticks.
    pub(super) fn measure(facts: &Path, warm_up: &str) -> Result<Self> {
        let mut command = Command::new(env::current_exe()?);
        command.args(["bench-biomine", "--only-load"]).arg(facts).arg(warm_up);
        let (load_time, index_time, peak_bytes) = serde_json::from_str(&output(&mut command)?)?;
        Ok(Self { load_time, index_time, peak_bytes })
    }
}

/// What the process that [`Loading::measure`] starts does.
pub(super) fn load_and_print(facts: &Path, warm_up: &str) -> Result<()> {
    let started = Instant::now();
    let engine = Engine::load(facts, &Solver::default())?;
    let load_time = started.elapsed().as_secs_f64();
    let index_time = engine.warm_up(warm_up)?;
    println!("{}", serde_json::json!([load_time, index_time, peak_bytes(process::id())]));
    Ok(())
}

/// The most that a process has held. Only Linux tells.
pub(super) fn peak_bytes(process: u32) -> Option<usize> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(peak.trim().strip_suffix(" kB")?.parse::<usize>().ok()? << 10)
}
