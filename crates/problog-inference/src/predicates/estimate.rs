//! `'$estimate'(Method, Goal, Result)`, on which the ProbLog 1 and cplint libraries are built.

use problog_engine::{Error, ForeignCall, Goal};
use problog_syntax::{Kind, Term, TermRef};

use super::{callable, expected, solution};
use crate::{Bounds, Method, MonteCarlo, Solver};

/// The result is `result(Probability, Low, High, Facts, Status)`, with `none` for what the method
/// does not give. The goal's variables are existential.
pub(super) fn estimate(solver: &Solver, call: &ForeignCall) -> Result<Vec<Term>, Error> {
    let (Some(settings), Some(goal)) = (call.goal().argument(0), call.goal().argument(1)) else {
        return Ok(Vec::new());
    };
    let goal = Goal::existential(callable(goal)?);
    let report = solver.clone().method(method(settings)?).report(&call.program(), &[goal]);
    let status = match report.error {
        None => "ok",
        Some(error) if error.kind().is_limit() && !report.estimates.is_empty() => "timeout",
        Some(error) => return Err(error),
    };
    let none = || Term::atom("none");
    let solutions = report.estimates.iter().map(|estimate| {
        let [probability, low, high] = [estimate.probability, estimate.lower, estimate.upper]
            .map(|value| value.map_or_else(none, Term::float));
        let facts = estimate.explanation.as_deref().map_or_else(none, Term::list);
        let result = Term::compound("result", &[probability, low, high, facts, Term::atom(status)]);
        solution(call, &[(2, &result)])
    });
    Ok(solutions.collect())
}

fn method(settings: TermRef) -> Result<Method, Error> {
    let arguments: Vec<TermRef> = settings.arguments().collect();
    Ok(match (settings.functor().unwrap_or_default().0, &arguments[..]) {
        ("exact", []) => Method::Exact,
        ("explanation", []) => Method::Explanation,
        ("kbest", &[k]) => Method::KBest(count(k)?),
        ("bounds", &[delta, first, shrink]) => Method::Bounds(
            Bounds::new(number(delta)?).first_threshold(number(first)?).shrink(number(shrink)?),
        ),
        ("monte_carlo", &[delta, batch]) => {
            Method::MonteCarlo(MonteCarlo::new(number(delta)?).batch(count(batch)? as u64))
        }
        _ => return Err(expected("a method", settings)),
    })
}

fn number(term: TermRef) -> Result<f64, Error> {
    match term.kind() {
        Kind::Float(value) => Ok(value),
        Kind::Integer(value) => Ok(value as f64),
        _ => Err(expected("a number", term)),
    }
}

fn count(term: TermRef) -> Result<usize, Error> {
    let count = match term.kind() {
        Kind::Integer(value) => usize::try_from(value).ok(),
        _ => None,
    };
    count.ok_or_else(|| expected("a positive integer", term))
}
