//! What `problog::ground` exports must mean what the program means.

mod counter;
mod names;
mod random;

use std::collections::BTreeMap;

use problog::{Error, Export, Limits, Program, Solver, answer_text};

type Answers = BTreeMap<String, f64>;

fn load(text: &str) -> Program {
    let mut program = problog::new_program(&Solver::default());
    program.load("test.pl", text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    program
}

fn answers(text: &str) -> Result<Answers, Error> {
    let program = load(text);
    let estimates = Solver::default().solve(&program, &program.queries(&Limits::default())?)?;
    let entries = estimates
        .iter()
        .map(|e| (answer_text(&e.query, program.operators()), e.probability.unwrap()));
    Ok(entries.collect())
}

fn export(text: &str) -> Export {
    let (program, limits) = (load(text), Limits::default());
    problog::ground(&program, &program.queries(&limits).unwrap(), &limits).unwrap()
}

#[track_caller]
fn assert_close(expected: &Answers, found: &Answers, context: &str) {
    let is_close = expected.values().zip(found.values()).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(expected.keys().eq(found.keys()) && is_close, "{expected:?}\n{found:?}\n{context}");
}

/// The exported program, once it has given the same answers or error, with cycles and without.
#[track_caller]
fn round_trip(text: &str) -> String {
    let (expected, export) = (answers(text), export(text));
    for ground in [export.to_prolog(), export.without_cycles(&|| false).unwrap().to_prolog()] {
        let context = format!("{text}\n--- exported\n{ground}");
        match (&expected, answers(&ground)) {
            (Ok(expected), Ok(found)) => assert_close(expected, &found, &context),
            (Err(expected), Err(found)) if expected.kind() == found.kind() => {}
            (expected, found) => panic!("{expected:?}\n{found:?}\n{context}"),
        }
    }
    export.to_prolog()
}
