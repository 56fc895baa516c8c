//! The libraries, as tables of queries and their answers.

mod builtins;
mod db;
mod problog1;
mod problog2;
mod prolog;

use std::io;
use std::sync::{Arc, Mutex};

use problog::{Error, Host, Limits, Method, Program, Solver, Strategy, new_program};

/// Each answer with its probability, sorted; or the name of the error.
fn answers(program: Result<Program, Error>, solver: &Solver) -> String {
    let solve = |program: Program| solver.solve(&program, &program.queries(&Limits::default())?);
    let estimates = match program.and_then(solve) {
        Ok(estimates) => estimates,
        Err(error) => return error.kind().name().to_owned(),
    };
    let lines = estimates.iter().filter_map(|estimate| {
        let probability = estimate.probability.filter(|&probability| probability > 0.0)?;
        let rounded: f64 = format!("{probability:.7e}").parse().unwrap();
        let value = estimate.query.root().argument(0).unwrap().to_string();
        Some(if rounded == 1.0 { value } else { format!("{value}: {rounded:?}") })
    });
    let mut lines: Vec<String> = lines.collect();
    lines.sort();
    lines.join(" | ")
}

/// Checks the values that each goal gives to `X`, which is `yes` if it stays unbound.
#[track_caller]
fn check_with(solver: &Solver, text: &str, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|&(goal, expected)| {
        let mut program = new_program(solver);
        let text = format!("{text}\nq(X) :- ({goal}), (var(X) -> X = yes ; true). query(q(_)).");
        let found = answers(program.load("test.pl", &text).map(|()| program), solver);
        (found != expected).then(|| format!("{goal}\n  expected {expected}\n     found {found}\n"))
    });
    let report: String = wrong.collect();
    assert!(report.is_empty(), "\n{report}");
}

#[track_caller]
fn check(text: &str, cases: &[(&str, &str)]) {
    check_with(&Solver::new(Method::Exact), text, cases);
}

#[track_caller]
fn check_on_both_routes(text: &str, cases: &[(&str, &str)]) {
    for strategy in [Strategy::Tabled, Strategy::Sld] {
        check_with(&Solver::new(Method::Exact).strategy(strategy), text, cases);
    }
}

#[derive(Default)]
struct Transcript(Mutex<String>);

impl Host for Transcript {
    fn write(&self, text: &str) -> io::Result<()> {
        self.0.lock().unwrap().push_str(text);
        Ok(())
    }

    fn write_error(&self, text: &str) -> io::Result<()> {
        self.write(&format!("[{text}]"))
    }
}

/// What loading the text writes, with standard error in brackets, and then its error.
fn output(text: &str) -> String {
    let transcript = Arc::new(Transcript::default());
    let mut program = new_program(&Solver::default());
    program.set_host(transcript.clone());
    let error = program.load("test.pl", text).err().map(|error| error.to_string());
    transcript.0.lock().unwrap().clone() + &error.unwrap_or_default()
}
