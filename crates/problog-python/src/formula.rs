//! Questions as ProbLog 2 puts them: every variable of a query tells answers apart, and given
//! evidence replaces the program's.

use problog::internal::{Grounder, listing_refuted, name_answer};
use problog::{CompileOptions, Error, ErrorKind, Evidence, Goal, Term};
use pyo3::prelude::*;

use crate::model::Model;
use crate::program::{Asked, Program};
use crate::settings::Settings;
use crate::terms::{Out, from_python};

/// A program with its queries and evidence. `None` stands for its own.
#[pyclass(frozen, module = "problog_rs._native")]
pub(crate) struct Formula {
    of: Py<Program>,
    goals: Option<Vec<Goal>>,
    evidence: Option<Vec<Evidence>>,
}

fn goals(terms: &[Bound<PyAny>]) -> PyResult<Vec<Goal>> {
    terms.iter().map(|term| from_python(term).map(Goal::new)).collect()
}

/// With ProbLog 2's names for its variables.
fn answer(term: &Term) -> Out {
    Out(name_answer(term))
}

impl Formula {
    fn ask<T: Send>(
        &self,
        py: Python,
        settings: &Settings,
        work: impl FnOnce(&Asked, &[Goal], &[Evidence]) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        self.of.get().ask(py, self.goals.as_ref().map(|_| Vec::new()), settings, |asked| {
            let asked = Asked { solver: listing_refuted(asked.solver), ..asked };
            let own = || asked.program.evidence(&asked.limits);
            let evidence = self.evidence.clone().map_or_else(own, Ok)?;
            work(&asked, self.goals.as_ref().unwrap_or(&asked.goals), &evidence)
        })
    }
}

#[pymethods]
impl Formula {
    #[new]
    fn new(
        of: Py<Program>,
        queries: Option<Vec<Bound<PyAny>>>,
        evidence: Option<Vec<(Bound<PyAny>, bool)>>,
    ) -> PyResult<Self> {
        let seen = |(atom, holds)| Ok(Evidence::new(Goal::new(from_python(&atom)?), holds));
        let evidence = evidence.map(|all| all.into_iter().map(seen).collect::<PyResult<_>>());
        let goals = queries.map(|terms| goals(&terms)).transpose()?;
        Ok(Self { of, goals, evidence: evidence.transpose()? })
    }

    fn queries(&self, py: Python, settings: &Settings) -> PyResult<Vec<Out>> {
        self.ask(py, settings, |_, goals, _| {
            Ok(goals.iter().map(|goal| answer(goal.term())).collect())
        })
    }

    fn evidence(&self, py: Python, settings: &Settings) -> PyResult<Vec<(Out, bool)>> {
        self.ask(py, settings, |_, _, evidence| {
            Ok(evidence.iter().map(|seen| (answer(seen.goal.term()), seen.holds)).collect())
        })
    }

    /// The answers that may hold in some world.
    fn instances(&self, py: Python, settings: &Settings) -> PyResult<Vec<Out>> {
        self.ask(py, settings, |Asked { program, limits, solver, .. }, goals, _| {
            let (mut grounder, mut instances) = (Grounder::new(program, limits), Vec::new());
            for goal in goals {
                match grounder.ground(goal) {
                    Ok(found) => instances.extend(found.iter().map(|(term, _)| answer(term))),
                    // Tables cannot run every program that a search for proofs can.
                    Err(error) if error.kind() == ErrorKind::Unsupported => {
                        let found = solver.solve_given(program, std::slice::from_ref(goal), &[])?;
                        let possible = found.iter().filter(|one| one.probability != Some(0.0));
                        instances.extend(possible.map(|one| answer(&one.query)));
                        grounder = Grounder::new(program, limits);
                    }
                    Err(error) => return Err(error),
                }
            }
            Ok(instances)
        })
    }

    fn marginals(&self, py: Python, settings: &Settings) -> PyResult<Vec<(Out, Option<f64>)>> {
        self.ask(py, settings, |asked, goals, evidence| {
            let found = asked.solver.solve_given(asked.program, goals, evidence)?;
            Ok(found.iter().map(|one| (answer(&one.query), one.probability)).collect())
        })
    }

    /// The model, and the answers of the queries.
    fn compile(
        &self,
        py: Python,
        observable: Vec<Bound<PyAny>>,
        for_semiring: bool,
        has_open_labels: bool,
        settings: &Settings,
    ) -> PyResult<(Model, Vec<Out>)> {
        let observable = goals(&observable)?;
        self.ask(py, settings, |Asked { program, solver, .. }, goals, evidence| {
            let options = CompileOptions::default().given(evidence);
            let options = if for_semiring { options.without_subtraction() } else { options };
            let open = has_open_labels.then(|| program.with_open_labels());
            let program = open.as_ref().unwrap_or(program);
            let model = solver.compile_with(program, goals, &observable, options)?;
            let answers = model.queries().iter().map(answer).collect();
            Ok((Model::lasting(model), answers))
        })
    }
}
