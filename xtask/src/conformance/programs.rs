//! Programs that carry their answers in comments.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use problog::syntax::read_term;
use problog::{Estimate, Program};

use super::differences::DIFFERENCES;
use crate::exact::{self, key};
use crate::expected::{Answer, Expected};
use crate::files;

const FOLDERS: [&str; 2] = ["problog2", "reports"];

/// The name and the path of each program, in order.
pub(crate) fn list(directory: &Path) -> Result<Vec<(String, PathBuf)>> {
    list_in(&directory.join("conformance"), &FOLDERS)
}

pub(super) fn list_in(directory: &Path, folders: &[&str]) -> Result<Vec<(String, PathBuf)>> {
    let mut programs = Vec::new();
    for folder in folders {
        for entry in files::entries(&directory.join(folder))? {
            if entry.path().extension().is_some_and(|extension| extension == "pl") {
                programs.push((format!("{folder}/{}", entry.file_name().display()), entry.path()));
            }
        }
    }
    programs.sort();
    Ok(programs)
}

pub(super) fn check(name: &str, path: &Path) -> Result<()> {
    match (expected(name, path)?, exact::answer(path)) {
        (Expected::Error(name), Err(error)) if error.kind().name() == name => Ok(()),
        (Expected::Error(name), Err(error)) => bail!("expected {name}, found {error}"),
        (Expected::Error(name), Ok(_)) => bail!("expected {name}, found answers"),
        (Expected::Answers(_), Err(error)) => bail!("{error}"),
        (Expected::Answers(answers), Ok((program, estimates))) => {
            let faults = faults(&answers, &estimates, &program);
            ensure!(faults.is_empty(), "{}", faults.join("; "));
            Ok(())
        }
    }
}

fn expected(name: &str, path: &Path) -> Result<Expected> {
    let stored = Expected::parse(&files::read(path)?)?;
    let Some(difference) = DIFFERENCES.iter().find(|difference| difference.file == name) else {
        return Ok(stored);
    };
    println!("differs {name}: {}", difference.reason);
    let correction = format!("%Expected outcome:\n% {}", difference.outcome.join("\n% "));
    Ok(stored.corrected_by(Expected::parse(&correction)?))
}

/// An answer that one side leaves out has probability 0 there.
fn faults(answers: &[Answer], estimates: &[Estimate], program: &Program) -> Vec<String> {
    let found: BTreeMap<String, &Estimate> = estimates.iter().map(|e| (key(&e.query), e)).collect();
    let probability = |estimate: &Estimate| estimate.probability.unwrap_or(f64::NAN);
    let mut unexpected = found.clone();
    let mut faults = Vec::new();
    for answer @ Answer { atom, probability: expected, .. } in answers {
        let Ok(key) = read_term(atom, program.operators()).map(|term| key(&term)) else {
            faults.push(format!("cannot read the expected {atom}"));
            continue;
        };
        unexpected.remove(&key);
        let found = found.get(&key).copied().map_or(0.0, probability);
        if !answer.accepts(found) {
            faults.push(format!("{atom} is {found}, not {expected}"));
        }
    }
    let unexpected = unexpected.into_values().filter(|estimate| probability(estimate) != 0.0);
    faults.extend(unexpected.map(|e| format!("{} is {}, not 0", e.query, probability(e))));
    faults
}
