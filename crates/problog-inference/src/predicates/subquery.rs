//! `subquery(Goal, Probability, Evidence, Semiring, Evaluator)`, its shorter forms, and `possible/1`.

use problog_engine::{Error, Evidence, ForeignCall, Goal, Grounder, Limits, Program};
use problog_ground::Literal;
use problog_syntax::{Term, TermRef};

use super::{callable, expected, solution};
use crate::{Method, Solver};

/// A solution for each answer of the goal, given only the evidence in the call. The last two
/// arguments choose how ProbLog 2 computes the same number, so they are not read.
pub(super) fn subquery(solver: &Solver, call: &ForeignCall) -> Result<Vec<Term>, Error> {
    let Some(goal) = call.goal().argument(0) else { return Ok(Vec::new()) };
    let goal = Goal::new(callable(goal)?);
    let program = call.program();
    let read = |literals| evidence(&program, literals, call.limits());
    let evidence = call.goal().argument(2).map_or(Ok(Vec::new()), read)?;
    let solver = solver.clone().method(Method::Exact);
    let estimates = solver.solve_given(&program, &[goal], &evidence)?;
    let solutions = estimates.iter().filter_map(|estimate| {
        Some(solution(call, &[(0, &estimate.query), (1, &Term::float(estimate.probability?))]))
    });
    Ok(solutions.collect())
}

/// `possible(Goal)` holds for each instance of the goal that has a proof.
pub(super) fn possible(_: &Solver, call: &ForeignCall) -> Result<Vec<Term>, Error> {
    let Some(goal) = call.goal().argument(0) else { return Ok(Vec::new()) };
    let instances = instances(&call.program(), callable(goal)?, call.limits())?;
    Ok(instances.iter().map(|instance| solution(call, &[(0, instance)])).collect())
}

fn instances(program: &Program, goal: Term, limits: &Limits) -> Result<Vec<Term>, Error> {
    let answers = Grounder::new(program, limits).ground(&Goal::new(goal))?;
    let proved = answers.into_iter().filter(|(_, literal)| *literal != Literal::FALSE);
    Ok(proved.map(|(instance, _)| instance).collect())
}

/// Reads a list of literals as `evidence/1` reads each.
fn evidence(program: &Program, literals: TermRef, limits: &Limits) -> Result<Vec<Evidence>, Error> {
    let mut evidence = Vec::new();
    let mut rest = literals;
    while let (Some((".", 2)), Some(mut atom), Some(tail)) =
        (rest.functor(), rest.argument(0), rest.argument(1))
    {
        let mut holds = true;
        while let (Some(("\\+" | "not", 1)), Some(negated)) = (atom.functor(), atom.argument(0)) {
            (atom, holds) = (negated, !holds);
        }
        let mut observed = Vec::new();
        if holds && !atom.is_ground() {
            observed = instances(program, callable(atom)?, limits)?;
        }
        if observed.is_empty() {
            observed.push(callable(atom)?);
        }
        let observe = |term| Evidence::new(Goal::existential(term), holds);
        evidence.extend(observed.into_iter().map(observe));
        rest = tail;
    }
    if rest.functor() != Some(("[]", 0)) {
        return Err(expected("a list of evidence", literals));
    }
    Ok(evidence)
}
