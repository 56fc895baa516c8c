//! Probabilities, and the questions that maximise.

use problog::bdd::Scaled;
use problog::{Estimate, Report, Search, Term};
use pyo3::prelude::*;

use crate::errors::exception;
use crate::program::{Asked, Goals, Program};
use crate::settings::Settings;
use crate::terms::Out;

/// The fields of `problog_rs.Estimate`, in order.
#[derive(IntoPyObject)]
pub(crate) struct Fields(
    Out,
    Option<f64>,
    Option<f64>,
    Option<f64>,
    Option<usize>,
    Option<u64>,
    Option<Vec<Out>>,
);

/// The estimates, and the exception that cut them short if one did.
pub(crate) type Solved = (Vec<Fields>, Option<PyErr>);

type Values = Vec<(Out, bool)>;

/// A probability, and its logarithm.
type Chance = (f64, f64);

fn values(pairs: impl IntoIterator<Item = (Term, bool)>) -> Values {
    pairs.into_iter().map(|(term, holds)| (Out(term), holds)).collect()
}

pub(crate) fn chance(probability: Scaled) -> Chance {
    (probability.to_f64(), probability.ln())
}

pub(crate) fn solved(py: Python, Report { estimates, error, .. }: Report) -> Solved {
    let fields = |estimate| {
        let Estimate { query, probability, lower, upper, proofs, samples, explanation, .. } =
            estimate;
        let explanation = explanation.map(|facts| facts.into_iter().map(Out).collect());
        Fields(Out(query), probability, lower, upper, proofs, samples, explanation)
    };
    (estimates.into_iter().map(fields).collect(), error.map(|error| exception(py, &error)))
}

#[pyfunction]
pub(crate) fn solve(
    py: Python,
    of: &Program,
    goals: Goals,
    settings: &Settings,
) -> PyResult<Solved> {
    let report = |Asked { program, goals, solver, .. }: Asked| Ok(solver.report(program, &goals));
    Ok(solved(py, of.ask(py, goals, settings, report)?))
}

#[pyfunction]
pub(crate) fn mpe(
    py: Python,
    of: &Program,
    goals: Goals,
    settings: &Settings,
) -> PyResult<(Values, Values, Chance)> {
    of.ask(py, goals, settings, |Asked { program, goals, solver, .. }| {
        let world = solver.mpe(program, &goals)?;
        let facts = world.facts.iter().map(|(fact, holds)| (fact.choice_term(), *holds));
        Ok((values(world.queries), values(facts), chance(world.probability)))
    })
}

#[pyfunction]
pub(crate) fn map(
    py: Python,
    of: &Program,
    goals: Goals,
    settings: &Settings,
) -> PyResult<(Values, Chance)> {
    of.ask(py, goals, settings, |Asked { program, goals, solver, .. }| {
        solver.map(program, &goals).map(|best| (values(best.queries), chance(best.probability)))
    })
}

#[pyfunction]
pub(crate) fn decide(
    py: Python,
    of: &Program,
    is_local: bool,
    settings: &Settings,
) -> PyResult<(Values, f64, bool)> {
    of.ask(py, Some(Vec::new()), settings, |Asked { program, solver, .. }| {
        let best = solver.decide(program, if is_local { Search::Local } else { Search::Exact })?;
        let decisions = best.decisions.into_iter().map(|(fact, is_taken)| (fact.term, is_taken));
        Ok((values(decisions), best.utility, best.is_optimal))
    })
}
