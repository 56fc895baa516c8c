//! The flags that say what a program finds around it, and how much it may take.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use problog::Limits;

use super::Tables;
use super::values::seconds;
use crate::memory;

#[derive(Args)]
pub(crate) struct Setting {
    /// Add this atom to the list that cmd_args/1 gives
    #[arg(short, long = "arg", value_name = "TEXT")]
    pub arguments: Vec<String>,

    /// Look for library(Name) in this directory too
    #[arg(short = 'L', long = "library", value_name = "DIRECTORY")]
    pub libraries: Vec<PathBuf>,

    /// Do not look for likely mistakes in the program, and show no warnings
    #[arg(long)]
    pub no_warnings: bool,

    /// Give up at this much memory, such as 512M or 2G [default: 80% of what there is]
    #[arg(long, value_name = "SIZE", value_parser = memory::parse_size, help_heading = "Limits")]
    max_memory: Option<usize>,

    #[command(flatten)]
    pub tables: Tables,
}

impl Setting {
    /// The time limit runs from this call.
    pub(crate) fn limits(&self, timeout: Option<Duration>) -> Limits {
        let mut limits = Limits::default();
        if limits.is_capped() {
            memory::exit_when_allocation_fails();
        }
        if let Some(timeout) = timeout {
            limits = limits.timeout(timeout);
        }
        if let Some(bytes) = self.max_memory {
            limits = limits.max_memory(bytes).max_stack(bytes).max_tables(bytes);
        } else if let Some(bytes) = problog::usable_memory() {
            limits = limits.max_memory(bytes);
        }
        limits
    }
}

#[derive(Args)]
pub(crate) struct Timeout {
    /// Give up after this long, loading included; 0 for never
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    timeout: Option<Duration>,
}

impl Timeout {
    pub(crate) fn duration(&self) -> Option<Duration> {
        self.timeout.filter(|timeout| !timeout.is_zero())
    }
}

#[derive(Args)]
pub(crate) struct Threads {
    /// Use at most this many threads; 0 for all cores
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Limits")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: u16,
}

impl Threads {
    pub(crate) fn count(&self) -> usize {
        self.threads.into()
    }
}
