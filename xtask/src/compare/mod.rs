//! Random programs, answered here and by another system. A seed gives the same program every time.

mod deterministic;
mod dice;
mod probabilistic;
mod problog2;
mod swi_prolog;

use std::process::ExitCode;

use anyhow::Result;

use crate::peers::{NO_SWI_PROLOG, ProbLog2, has_swi_prolog};

/// Starting a process takes the peers longer than answering a program.
const PROGRAMS_PER_PROCESS: usize = 50;

#[derive(clap::Args)]
pub(crate) struct Settings {
    /// Compare with this system only
    #[arg(value_enum)]
    peer: Option<Peer>,
    /// The number of programs for each system
    #[arg(long, default_value_t = 300)]
    count: u32,
    /// The seed of the first program
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// Give ProbLog 2 what `problog ground` writes, rather than the program
    #[arg(long)]
    ground: bool,
    #[command(flatten)]
    problog2: ProbLog2,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Peer {
    Problog2,
    Swi,
}

enum Verdict {
    Agreed,
    /// The peer gave an error, under this name, that says nothing about the right answer.
    PeerFailed(String),
    Disagreed(String),
}

pub(crate) fn run(settings: &Settings) -> Result<ExitCode> {
    let mut disagreements = 0;
    if settings.peer != Some(Peer::Swi)
        && let Some(command) = settings.problog2.find()?
    {
        let judge = |programs: &[String]| problog2::judge(&command, programs, settings.ground);
        disagreements += compare("ProbLog 2", settings, probabilistic::program, judge)?;
    }
    if settings.peer != Some(Peer::Problog2) {
        if has_swi_prolog()? {
            disagreements +=
                compare("SWI-Prolog", settings, deterministic::program, swi_prolog::judge)?;
        } else {
            println!("{NO_SWI_PROLOG}");
        }
    }
    Ok(if disagreements == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Prints each disagreement with its program, and counts them.
fn compare(
    peer: &str,
    settings: &Settings,
    program: fn(u64) -> String,
    judge: impl Fn(&[String]) -> Result<Vec<Verdict>>,
) -> Result<usize> {
    let seeds: Vec<u64> = (u64::from(settings.seed)..).take(settings.count as usize).collect();
    let (mut agreed, mut unanswered, mut disagreed) = (0, 0, 0);
    for seeds in seeds.chunks(PROGRAMS_PER_PROCESS) {
        let programs: Vec<String> = seeds.iter().copied().map(program).collect();
        for ((seed, program), verdict) in seeds.iter().zip(&programs).zip(judge(&programs)?) {
            match verdict {
                Verdict::Agreed => agreed += 1,
                Verdict::PeerFailed(error) => {
                    unanswered += 1;
                    println!("% seed {seed}: {peer} gives no answer: {error}");
                }
                Verdict::Disagreed(how) => {
                    disagreed += 1;
                    println!("% seed {seed}: DISAGREEMENT with {peer}: {how}\n{program}");
                }
            }
        }
    }
    println!("{peer}: {agreed} agree, {disagreed} disagree, {unanswered} it does not answer");
    Ok(disagreed)
}
