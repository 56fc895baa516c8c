//! Comparing marginals with ProbLog 2's.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use problog::{Error, ErrorKind};

use super::Verdict;
use crate::exact::{self, key};

/// ProbLog 2 prints eight digits.
const TOLERANCE: f64 = 1e-7;
const TIME_LIMIT_SECONDS: &str = "20";

/// Each answer's text and probability, under its key.
type Answers = BTreeMap<String, (String, f64)>;

pub(super) fn judge(command: &Path, programs: &[String], grounds: bool) -> Result<Vec<Verdict>> {
    let directory = tempfile::tempdir()?;
    let mut command = Command::new(command);
    command.current_dir(&directory).args(["-t", TIME_LIMIT_SECONDS]);
    let mut ours = Vec::new();
    for (position, program) in programs.iter().enumerate() {
        let path = directory.path().join(format!("{position}.pl"));
        fs::write(&path, program)?;
        ours.push(answers(&path));
        if grounds {
            fs::write(&path, ground(&path).with_context(|| format!("cannot ground\n{program}"))?)?;
        }
        command.arg(path);
    }
    // A lone model would get no title.
    fs::write(directory.path().join("empty.pl"), "")?;
    let output = command.arg("empty.pl").output()?;
    let text = String::from_utf8(output.stdout)?;
    let reports: Vec<&str> = text.split("Results for ").skip(1).collect();
    ensure!(
        reports.len() > programs.len(),
        "ProbLog 2 ended early: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(ours.into_iter().zip(reports).map(|(ours, report)| verdict(ours, read(report))).collect())
}

fn answers(path: &Path) -> Result<Answers, Error> {
    let (_, estimates) = exact::answer(path)?;
    let entries = estimates.iter().map(|estimate| {
        (
            key(&estimate.query),
            (estimate.query.to_string(), estimate.probability.unwrap_or(f64::NAN)),
        )
    });
    Ok(entries.collect())
}

fn ground(path: &Path) -> Result<String, Error> {
    let limits = exact::limits();
    let program = exact::load(path, &limits)?;
    Ok(problog::ground(&program, &program.queries(&limits)?, &limits)?.to_prolog())
}

/// The answers under a title, or the last line of an error.
fn read(report: &str) -> Result<Answers, String> {
    let lines = report.lines().skip(1).filter(|line| !line.is_empty());
    let entry = |line: &str| {
        let (atom, probability) = line.trim().split_once(":\t")?;
        Some((key(&atom.parse().ok()?), (atom.to_owned(), probability.parse().ok()?)))
    };
    let answers = lines.clone().map(entry).collect::<Option<Answers>>();
    answers.ok_or_else(|| lines.last().unwrap_or_default().to_owned())
}

fn verdict(ours: Result<Answers, Error>, theirs: Result<Answers, String>) -> Verdict {
    let is_inconsistent = |error: &str| error.starts_with(ErrorKind::InconsistentEvidence.name());
    match (ours, theirs) {
        (Err(ours), Err(theirs)) if theirs.starts_with(ours.kind().name()) => Verdict::Agreed,
        (Err(ours), Err(theirs)) if ours.kind() == ErrorKind::InconsistentEvidence => {
            Verdict::PeerFailed(theirs)
        }
        (Err(ours), _) => Verdict::Disagreed(format!("only we give {ours}")),
        (Ok(_), Err(theirs)) if is_inconsistent(&theirs) => {
            Verdict::Disagreed(format!("only it gives {theirs}"))
        }
        (Ok(_), Err(theirs)) => Verdict::PeerFailed(theirs),
        (Ok(ours), Ok(theirs)) => {
            // An answer that one side leaves out has probability 0 there.
            let difference = |(key, (atom, _)): (&String, &(String, f64))| {
                let [here, there] =
                    [&ours, &theirs].map(|side| side.get(key).map_or(0.0, |answer| answer.1));
                let agrees = (here - there).abs() <= TOLERANCE;
                (!agrees).then(|| format!("{atom} is {here} here and {there} there"))
            };
            ours.iter()
                .chain(&theirs)
                .find_map(difference)
                .map_or(Verdict::Agreed, Verdict::Disagreed)
        }
    }
}
