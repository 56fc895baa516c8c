//! Checks against stored answers, and measurements. Run them with `cargo xtask`.

mod bench_biomine;
mod bench_conformance;
mod bench_grounding;
#[cfg(unix)]
mod bench_peers;
mod bench_proofs;
mod compare;
mod conformance;
mod duration;
mod exact;
mod expected;
mod files;
mod markdown;
mod network;
mod peers;
mod process;
mod random;
mod svg;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Check the answers that are stored under a directory
    Conformance {
        /// Holds benchmarks/, biomine/ and conformance/
        directory: PathBuf,
        /// Check only what has one of these in its name, such as `findall`, `reports/` or `biomine`
        filters: Vec<String>,
    },
    /// Compare the answers of random programs with ProbLog 2's and SWI-Prolog's
    Compare(compare::Settings),
    /// Reproduce the tables of the paper, beside SWI-Prolog and a plain graph search
    BenchBiomine(bench_biomine::Settings),
    /// Time whole runs of the conformance programs beside ProbLog 2
    BenchConformance {
        /// Holds conformance/problog2/ and conformance/reports/
        directory: PathBuf,
        /// Time this binary, rather than build the release
        #[arg(long, value_name = "PATH")]
        binary: Option<PathBuf>,
        #[command(flatten)]
        problog2: peers::ProbLog2,
    },
    /// Time the grounding of long chains and cycles
    BenchGrounding,
    /// Time exact inference beside ProbLog 2 and aspmc, and check the answers
    #[cfg(unix)]
    BenchPeers(bench_peers::Settings),
    /// Time exact inference against SWI-Prolog's listing of the same proofs, and time start-up
    BenchProofs {
        /// Holds biomine/
        directory: PathBuf,
    },
    /// Measure one run of a command, for bench-peers
    #[cfg(unix)]
    #[command(hide = true)]
    Supervise(bench_peers::Job),
}

fn main() -> anyhow::Result<ExitCode> {
    match Task::parse() {
        Task::Conformance { directory, filters } => return conformance::run(&directory, &filters),
        Task::Compare(settings) => return compare::run(&settings),
        Task::BenchBiomine(settings) => bench_biomine::run(&settings)?,
        Task::BenchConformance { directory, binary, problog2 } => {
            bench_conformance::run(&directory, binary, &problog2)?;
        }
        Task::BenchGrounding => bench_grounding::run()?,
        #[cfg(unix)]
        Task::BenchPeers(settings) => bench_peers::run(&settings)?,
        Task::BenchProofs { directory } => bench_proofs::run(&directory)?,
        #[cfg(unix)]
        Task::Supervise(job) => job.supervise()?,
    }
    Ok(ExitCode::SUCCESS)
}
