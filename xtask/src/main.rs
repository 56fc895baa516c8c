//! Checks against stored answers, and measurements. Run them with `cargo xtask`.

mod bench_proofs;
mod conformance;
mod network;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Check the answers that are stored under a directory
    Conformance {
        /// Holds biomine/, conformance/problog2/ and conformance/reports/
        directory: PathBuf,
    },
    /// Time exact inference against SWI-Prolog's listing of the same proofs, and time start-up
    BenchProofs {
        /// Holds biomine/
        directory: PathBuf,
    },
}

fn main() -> anyhow::Result<ExitCode> {
    match Task::parse() {
        Task::Conformance { directory } => conformance::run(&directory),
        Task::BenchProofs { directory } => {
            bench_proofs::run(&directory).map(|()| ExitCode::SUCCESS)
        }
    }
}
