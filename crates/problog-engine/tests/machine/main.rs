//! The compiler and the machine, on plain Prolog.

mod bulk;
mod compiler;
mod control;
mod database;
mod limits;
mod loading;
mod mistakes;
mod proofreading;

use problog_engine::{Error, Program};

fn load(text: &str) -> Program {
    let mut program = Program::new();
    program.load("test.pl", text).unwrap_or_else(|error| panic!("{error}"));
    program
}

/// The values of `X` in the solutions of a goal as a list, or the name of its error.
fn values(program: &Program, goal: &str) -> String {
    match program.solve(&format!("X-X = _, ({goal})")) {
        Ok(solutions) => {
            let value = |solution: &problog_syntax::Term| {
                let pair = solution.root().argument(0).unwrap().argument(0).unwrap();
                pair.argument(0).unwrap().to_string()
            };
            format!("[{}]", solutions.iter().map(value).collect::<Vec<_>>().join(","))
        }
        Err(error) => error.kind().name().to_owned(),
    }
}

/// Checks each goal twice: called as a term, and compiled as the body of a clause.
#[track_caller]
fn check(text: &str, cases: &[(&str, &str)]) {
    let program = load(text);
    for (goal, expected) in cases {
        assert_eq!(values(&program, goal), *expected, "called: {goal}");
        let mut compiled = program.clone();
        compiled.load("case.pl", &format!("case(X) :- {goal}.")).unwrap();
        assert_eq!(values(&compiled, "case(X)"), *expected, "compiled: {goal}");
    }
}

fn load_error(text: &str) -> Error {
    Program::new().load("test.pl", text).expect_err(text)
}

/// The line of an error and the text that it marks.
fn place(error: &Error) -> (usize, &str) {
    let location = error.location().unwrap_or_else(|| panic!("no place for {error}"));
    (location.line(), &location.excerpt()[location.range()])
}
