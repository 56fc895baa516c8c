//! A program that never changes, and how a question is put to it.

use std::sync::{Arc, LazyLock};

use problog::{Error, Evidence, Goal, Limits, Solver};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::errors::exception;
use crate::host::Host;
use crate::interrupt::detached;
use crate::settings::Settings;
use crate::terms::{Out, from_python};

/// Loading makes a new one, so a load that fails changes nothing, and threads need no lock.
#[pyclass(frozen, module = "problog_rs._native")]
#[derive(Clone)]
pub(crate) struct Program {
    pub program: problog::Program,
    /// Such predicates would hold the GIL in turn, so all the work stays on the caller's thread.
    pub calls_python: bool,
}

/// Texts and terms, or none for the program's own queries.
pub(crate) type Goals<'py> = Option<Vec<Bound<'py, PyAny>>>;

/// What a question works with.
pub(crate) struct Asked<'a> {
    pub program: &'a problog::Program,
    pub goals: Vec<Goal>,
    pub solver: Solver,
    pub limits: Limits,
}

#[pymethods]
impl Program {
    #[new]
    fn new(host: Py<PyAny>) -> Self {
        static EMPTY: LazyLock<problog::Program> =
            LazyLock::new(|| problog::new_program(&Solver::default()));
        let mut program = EMPTY.clone();
        program.set_host(Arc::new(Host(host)));
        Self { program, calls_python: false }
    }

    fn parse(&self, text: &Bound<PyString>) -> PyResult<Out> {
        Ok(Out(self.goal(text.as_any())?.term().clone()))
    }

    fn observing(&self, observations: Vec<(Bound<PyAny>, bool)>) -> PyResult<Self> {
        let mut observed = self.clone();
        for (goal, holds) in observations {
            observed.program.add_evidence(Evidence::new(self.goal(&goal)?, holds));
        }
        Ok(observed)
    }
}

impl Program {
    pub(crate) fn goal(&self, goal: &Bound<PyAny>) -> PyResult<Goal> {
        match goal.cast::<PyString>() {
            Ok(text) => self.program.goal(text.to_str()?).map_err(|e| exception(goal.py(), &e)),
            Err(_) => Ok(Goal::by_names(from_python(goal)?)),
        }
    }

    pub(crate) fn goals(&self, goals: &[Bound<PyAny>]) -> PyResult<Vec<Goal>> {
        goals.iter().map(|goal| self.goal(goal)).collect()
    }

    pub(crate) fn solver(&self, settings: &Settings, limits: &Limits) -> Solver {
        let solver = settings.solver(limits);
        if self.calls_python { solver.threads(1) } else { solver }
    }

    /// Runs `work` without the GIL.
    pub(crate) fn ask<T: Send>(
        &self,
        py: Python,
        goals: Goals,
        settings: &Settings,
        work: impl FnOnce(Asked) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let goals = goals.map(|goals| self.goals(&goals)).transpose()?;
        detached(py, || {
            let (program, limits) = (&self.program, settings.limits());
            let solver = self.solver(settings, &limits);
            let goals = goals.map_or_else(|| program.queries(&limits), Ok)?;
            work(Asked { program, goals, solver, limits })
        })
    }
}
