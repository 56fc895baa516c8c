//! The speed of the proof search, and of start-up.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use problog::{Method, Solver};

use crate::files::{self, WORKSPACE};
use crate::network;
use crate::peers::{NO_SWI_PROLOG, SWI_PROLOG, has_swi_prolog};
use crate::process::{build_binary, output};

const NETWORK: &str = "alzheimer_1291.pl";
const QUERY: &str = "path(hgnc_983,hgnc_582,_)";
const RUNS: usize = 3;
const SMALL_PROGRAM: &str = "fixtures/paper_graph.pl";
const STARTS: usize = 101;

pub(crate) fn run(directory: &Path) -> Result<()> {
    compare_searches(&directory.join("biomine"))?;
    time_start_up()
}

/// Neither time includes loading. Ours includes the probability; SWI-Prolog only counts.
fn compare_searches(directory: &Path) -> Result<()> {
    let program = network::load(directory, NETWORK)?;
    let solver = Solver::new(Method::Exact).threads(1);
    let swi_prolog = SwiProlog::prepare(directory)?;
    println!("{QUERY} on {NETWORK}, one thread, best of {RUNS}");
    let (mut ours, mut theirs) = (Duration::MAX, Duration::MAX);
    // Taking turns spreads any other load on the machine over both.
    for run in 1..=RUNS {
        let started = Instant::now();
        let estimate = network::ask(&program, &solver, QUERY)?;
        ours = ours.min(started.elapsed());
        let (probability, proofs) =
            estimate.probability.zip(estimate.proofs).context("no result")?;
        if let Some(swi_prolog) = &swi_prolog {
            let (count, time) = swi_prolog.count_proofs()?;
            ensure!(count == proofs, "SWI-Prolog finds {count} proofs, and we find {proofs}");
            theirs = theirs.min(time);
        }
        if run == RUNS {
            println!("problog     {:.3} s  {proofs} proofs, P = {probability}", ours.as_secs_f64());
        }
    }
    if swi_prolog.is_some() {
        println!("SWI-Prolog  {:.3} s  the proofs only", theirs.as_secs_f64());
        println!("ratio       {:.3}    (target: at most 0.5)", ours.div_duration_f64(theirs));
    } else {
        println!("{NO_SWI_PROLOG}");
    }
    Ok(())
}

/// The network without its probabilities, and a driver, as one file.
struct SwiProlog {
    directory: tempfile::TempDir,
}

impl SwiProlog {
    const FILE: &str = "count.pl";

    /// None if SWI-Prolog is not installed.
    fn prepare(directory: &Path) -> Result<Option<Self>> {
        if !has_swi_prolog()? {
            return Ok(None);
        }
        let labelled = files::read(&directory.join(NETWORK))?;
        let facts = labelled.lines().map(|line| line.split_once("::").map_or(line, |(_, f)| f));
        let mut text: String = facts.flat_map(|fact| [fact, "\n"]).collect();
        text += &files::read(&directory.join(network::PATHS))?;
        text += &format!(
            "\nmain :- get_time(Start), aggregate_all(count, {QUERY}, Count), get_time(End),
                 Seconds is End - Start, format('~d ~6f~n', [Count, Seconds]).\n"
        );
        let directory = tempfile::tempdir()?;
        files::write(&directory.path().join(Self::FILE), &text)?;
        Ok(Some(Self { directory }))
    }

    fn count_proofs(&self) -> Result<(usize, Duration)> {
        let file = self.directory.path().join(Self::FILE);
        let output =
            output(Command::new(SWI_PROLOG).args(["-O", "-g", "main", "-t", "halt"]).arg(file))?;
        let (count, seconds) = output.trim().split_once(' ').context("swipl gave no count")?;
        Ok((count.parse()?, Duration::try_from_secs_f64(seconds.parse()?)?))
    }
}

fn time_start_up() -> Result<()> {
    let mut command = Command::new(build_binary()?);
    command.current_dir(WORKSPACE).arg(SMALL_PROGRAM);
    let mut times = Vec::new();
    for _ in 0..STARTS {
        let started = Instant::now();
        output(&mut command)?;
        times.push(started.elapsed());
    }
    times.sort();
    let [best, median] = [0, STARTS / 2].map(|rank| times[rank].as_secs_f64() * 1e3);
    println!("\nproblog {SMALL_PROGRAM}, whole process, {STARTS} runs");
    println!("median      {median:.2} ms  (best {best:.2} ms; target: under 10 ms)");
    Ok(())
}
