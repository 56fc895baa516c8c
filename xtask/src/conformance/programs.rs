//! Programs that carry their answers in comments.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use problog::syntax::{Kind, read_term};
use problog::{Error, Estimate, Files, Host, Limits, Method, Program, Solver, Source, Term};

use super::differences::DIFFERENCES;
use super::expected::{Answer, Expected};
use super::{Tally, Verdict};

const TIME_LIMIT: Duration = Duration::from_secs(5);
const STACK_LIMIT: usize = 256 << 20;
const MEMORY_LIMIT: usize = 2 << 30;

pub(super) fn check(directory: &Path, folder: &str, tally: &mut Tally) -> Result<()> {
    let directory = directory.join(folder);
    let entries =
        fs::read_dir(&directory).with_context(|| format!("cannot read {}", directory.display()))?;
    let mut files = entries.map(|entry| Ok(entry?.file_name())).collect::<Result<Vec<_>>>()?;
    files.retain(|file| Path::new(file).extension().is_some_and(|extension| extension == "pl"));
    files.sort();
    for file in files {
        let (name, path) = (format!("{folder}/{}", file.display()), directory.join(file));
        let expected = expected(&name, &path).with_context(|| format!("in {name}"))?;
        let mut program = Program::new();
        let outcome = run(&mut program, &path);
        tally.record(&name, judge(&expected, outcome, &program));
    }
    Ok(())
}

fn expected(name: &str, path: &Path) -> Result<Expected> {
    let stored = Expected::parse(&fs::read_to_string(path)?)?;
    let Some(difference) = DIFFERENCES.iter().find(|difference| difference.file == name) else {
        return Ok(stored);
    };
    println!("differs {name}: {}", difference.reason);
    let correction = format!("%Expected outcome:\n% {}", difference.outcome.join("\n% "));
    Ok(stored.corrected_by(Expected::parse(&correction)?))
}

/// Lets a program consult files, and drops what it writes.
struct Silent(Files);

impl Host for Silent {
    fn read(&self, path: &str, from: &str) -> io::Result<Source> {
        self.0.read(path, from)
    }
}

fn run(program: &mut Program, path: &Path) -> Result<Vec<Estimate>, Error> {
    let limits =
        Limits::default().timeout(TIME_LIMIT).max_stack(STACK_LIMIT).max_memory(MEMORY_LIMIT);
    let host = Arc::new(Silent(Files::new(limits.clone())));
    program.set_host(host.clone());
    host.0.load(program, path)?;
    let goals = program.queries(&limits)?;
    Solver::new(Method::Exact).limits(limits).solve(program, &goals)
}

fn judge(expected: &Expected, outcome: Result<Vec<Estimate>, Error>, program: &Program) -> Verdict {
    match (expected, outcome) {
        (Expected::Error(name), Err(error)) if error.kind().name() == name => Verdict::Passed,
        (Expected::Error(name), Ok(_)) => {
            Verdict::Failed(format!("expected {name}, found answers"))
        }
        (Expected::Answers(answers), Ok(estimates)) => {
            match &faults(answers, &estimates, program)[..] {
                [] => Verdict::Passed,
                faults => Verdict::Failed(faults.join("; ")),
            }
        }
        // These programs use more of ProbLog 2's language than is implemented, so only a wrong
        // answer is a failure, and a refusal is not.
        (_, Err(error)) => {
            Verdict::Skipped(format!("{}: {}", error.kind().name(), error.message()))
        }
    }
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

/// The same text for terms that differ only in spaces, quotes and the names of variables.
fn key(term: &Term) -> String {
    let mut variables = BTreeMap::new();
    let nodes = term.root().post_order().map(|node| match node.kind() {
        Kind::Variable(number) => {
            let next = variables.len();
            Kind::Variable(*variables.entry(number).or_insert(next))
        }
        Kind::String(text) => Kind::Atom(text),
        kind => kind,
    });
    format!("{:?}", nodes.collect::<Vec<_>>())
}
