//! Checks the answers that are stored under a directory.

mod biomine;
mod differences;
mod expected;
mod programs;

use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;

pub(crate) fn run(directory: &Path) -> Result<ExitCode> {
    let mut tally = Tally::default();
    biomine::check(&directory.join("biomine"), &mut tally)?;
    for folder in ["problog2", "reports"] {
        programs::check(&directory.join("conformance"), folder, &mut tally)?;
    }
    let Tally { passed, failed, skipped } = tally;
    println!("{passed} passed, {failed} failed, {skipped} skipped");
    Ok(if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

enum Verdict {
    Passed,
    Failed(String),
    Skipped(String),
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
    skipped: usize,
}

impl Tally {
    fn record(&mut self, name: &str, verdict: Verdict) {
        match verdict {
            Verdict::Passed => self.passed += 1,
            Verdict::Failed(reason) => {
                self.failed += 1;
                println!("FAILED  {name}: {reason}");
            }
            Verdict::Skipped(reason) => {
                self.skipped += 1;
                println!("skipped {name}: {reason}");
            }
        }
    }
}
