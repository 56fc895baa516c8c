//! Checks the answers that are stored under a directory.

mod alarms;
mod biomine;
mod differences;
mod learning;
mod programs;

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, ensure};

pub(crate) use programs::list;

/// With `filters`, only what has one of them in its name is checked.
pub(crate) fn run(directory: &Path, filters: &[String]) -> Result<ExitCode> {
    let is_wanted = |name: &str| filters.is_empty() || filters.iter().any(|f| name.contains(f));
    let mut tally = Tally::default();
    if is_wanted("biomine") {
        biomine::check(&directory.join("biomine"), &mut tally)?;
    }
    for (name, path) in list(directory)?.iter().filter(|(name, _)| is_wanted(name)) {
        tally.record(name, programs::check(name, path));
    }
    let models = programs::list_in(&directory.join("conformance"), &["learning"])?;
    for (name, path) in models.iter().filter(|(name, _)| is_wanted(name)) {
        tally.record(name, learning::check(path));
    }
    for (name, path) in alarms::list(directory)?.iter().filter(|(name, _)| is_wanted(name)) {
        tally.record(name, alarms::check(path));
    }
    let Tally { passed, failed } = tally;
    ensure!(passed + failed > 0, "there is nothing of that name to check");
    println!("{passed} passed, {failed} failed");
    Ok(if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    fn record(&mut self, name: &str, checked: Result<()>) {
        match checked {
            Ok(()) => self.passed += 1,
            Err(reason) => {
                self.failed += 1;
                println!("FAILED  {name}: {reason:#}");
            }
        }
    }
}
