//! Whole runs of the conformance programs, beside ProbLog 2's.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::conformance;
use crate::peers::ProbLog2;
use crate::process::build_binary;

const TIME_LIMIT_SECONDS: &str = "30";

pub(crate) fn run(directory: &Path, binary: Option<PathBuf>, problog2: &ProbLog2) -> Result<()> {
    let Some(theirs) = problog2.find()? else { return Ok(()) };
    let ours = binary.map_or_else(build_binary, Ok)?;
    println!("{:<48}{:>12}{:>12}{:>8}", "whole process, one run", "problog", "ProbLog 2", "ratio");
    let (mut rows, mut left_out) = (Vec::new(), 0);
    // Taking turns spreads any other load on the machine over both.
    for (name, path) in conformance::list(directory)? {
        match milliseconds(&ours, &path)?.zip(milliseconds(&theirs, &path)?) {
            Some((ours, theirs)) => {
                print_row(&name, ours, theirs);
                rows.push([ours, theirs]);
            }
            None => left_out += 1,
        }
    }
    ensure!(!rows.is_empty(), "there is no program that both answer");
    let mean = |column: usize| {
        (rows.iter().map(|row| row[column].ln()).sum::<f64>() / rows.len() as f64).exp()
    };
    print_row(&format!("geometric mean of {} (target: at least 20)", rows.len()), mean(0), mean(1));
    println!("{left_out} left out, which one or both refuse");
    Ok(())
}

fn print_row(name: &str, ours: f64, theirs: f64) {
    println!("{name:<48}{ours:>9.2} ms{theirs:>9.2} ms{:>8.1}", theirs / ours);
}

/// None unless the program is answered.
fn milliseconds(command: &Path, program: &Path) -> Result<Option<f64>> {
    let mut command = Command::new(command);
    command.arg(program).args(["-t", TIME_LIMIT_SECONDS]);
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    let started = Instant::now();
    let status = command.status()?;
    Ok(status.success().then(|| started.elapsed().as_secs_f64() * 1e3))
}
