//! The predicates through which a running program asks for probabilities.

mod estimate;
mod subquery;

use problog_engine::{Error, ErrorKind, ForeignCall, Program};
use problog_syntax::{Term, TermBuilder, TermRef};

use crate::Solver;

type Predicate = fn(&Solver, &ForeignCall) -> Result<Vec<Term>, Error>;

const PREDICATES: &[(&str, u8, Predicate)] = &[
    ("subquery", 2, subquery::subquery),
    ("subquery", 3, subquery::subquery),
    ("subquery", 5, subquery::subquery),
    ("possible", 1, subquery::possible),
    ("$estimate", 3, estimate::estimate),
];

/// The predicates that turn the written probabilities into numbers while the program is grounded.
const NESTED_INFERENCE: [(&str, u8); 4] =
    [("subquery", 2), ("subquery", 3), ("subquery", 5), ("$estimate", 3)];

const LIBRARIES: &[(&str, &str)] = &[
    ("problog", include_str!("problog.pl")),
    ("pita", include_str!("pita.pl")),
    ("mcintyre", include_str!("mcintyre.pl")),
];

/// Adds `subquery/2,3,5`, `possible/1`, ProbLog 1's `library(problog)`, and cplint's `library(pita)` and
/// `library(mcintyre)`. They use the backend and threads of `solver`, and the limits of their caller.
pub fn install_predicates(program: &mut Program, solver: &Solver) {
    for &(name, arity, predicate) in PREDICATES {
        let mut solver = solver.clone();
        solver.listener = None;
        program.define(name, arity, move |call| {
            let solver = solver.clone().limits(call.limits().clone());
            predicate(&solver, call).map_err(|error| error.at(call.location()))
        });
    }
    for (name, text) in LIBRARIES {
        program.define_library(name, text);
    }
}

/// A copy in which inference that a goal calls is an error.
pub fn without_nested_inference(program: &Program) -> Program {
    let mut program = program.clone();
    for (name, arity) in NESTED_INFERENCE {
        program.define(name, arity, move |call| {
            let goal = call.goal().argument(usize::from(name != "subquery")).unwrap_or(call.goal());
            let message = format!(
                "the program computes with the probability of {goal}, which a compiled model could \
                 not change"
            );
            let help =
                "compute the number in a directive and assert it, or ask for plain probabilities";
            Err(Error::new(ErrorKind::Unsupported, message).with_help(help).at(call.location()))
        });
    }
    program
}

fn expected(what: &str, found: TermRef) -> Error {
    Error::new(ErrorKind::CallMode, format!("expected {what}, found {found}"))
}

/// The argument of a call that is to be run.
fn callable(goal: TermRef) -> Result<Term, Error> {
    goal.functor().map(|_| goal.to_term()).ok_or_else(|| expected("a goal", goal))
}

/// A solution that gives these arguments their values, and leaves the others as they were.
fn solution(call: &ForeignCall, values: &[(usize, &Term)]) -> Term {
    let (name, arity) = call.goal().functor().unwrap_or_default();
    let first_fresh = values.iter().map(|(_, value)| value.variable_count()).max().unwrap_or(0);
    let part = |position| match values.iter().find(|(given, _)| *given == position) {
        Some((_, value)) => (*value).clone(),
        None => {
            let mut builder = TermBuilder::default();
            builder.variable(first_fresh + position, None);
            builder.finish()
        }
    };
    Term::compound(name, &(0..arity).map(part).collect::<Vec<_>>())
}
