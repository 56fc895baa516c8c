//! A stream of sampled worlds.

use std::collections::HashMap;

use problog::{Sampling, Truth};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::exception;
use crate::interrupt::detached;
use crate::program::{Asked, Goals, Program};
use crate::questions::chance;
use crate::settings::Settings;
use crate::terms::to_python;

/// The answers, the facts, the probability with its logarithm, and what the program wrote.
type Drawn<'py> = (Bound<'py, PyDict>, Bound<'py, PyDict>, Option<(f64, f64)>, String);

#[pyclass(module = "problog_rs._native")]
pub(crate) struct Samples {
    /// Only for being shared between threads; Python's borrow keeps out a second reader.
    samples: std::sync::Mutex<problog::Samples>,
    /// The terms that have a number, so that each is made once.
    terms: HashMap<usize, Py<PyAny>>,
}

#[pymethods]
impl Samples {
    #[new]
    fn new(
        py: Python,
        of: &Program,
        goals: Goals,
        count: Option<u64>,
        seed: Option<u64>,
        has_facts: bool,
        settings: &Settings,
    ) -> PyResult<Self> {
        let mut sampling = count.into_iter().fold(Sampling::default(), Sampling::count);
        sampling = seed.into_iter().fold(sampling, Sampling::seed);
        if has_facts {
            sampling = sampling.with_facts().with_probability();
        }
        of.ask(py, goals, settings, |Asked { program, goals, solver, .. }| {
            let samples = solver.sample(program, &goals, sampling)?.into();
            Ok(Self { samples, terms: HashMap::new() })
        })
    }

    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Drawn<'py>>> {
        let samples = self.samples.get_mut().unwrap_or_else(std::sync::PoisonError::into_inner);
        let sample = match samples.size_hint() {
            (0, _) => detached(py, || samples.next().transpose())?,
            _ => samples.next().transpose().map_err(|error| exception(py, &error))?,
        };
        let Some(sample) = sample else { return Ok(None) };
        let (answers, facts) =
            (self.values(py, sample.answers())?, self.values(py, sample.facts())?);
        Ok(Some((answers, facts, sample.probability().map(chance), sample.output().to_owned())))
    }
}

impl Samples {
    fn values<'py, 'a>(
        &mut self,
        py: Python<'py>,
        truths: impl Iterator<Item = Truth<'a>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let values = PyDict::new(py);
        for Truth { term, holds, number, .. } in truths {
            if let Some(known) = number.and_then(|number| self.terms.get(&number)) {
                values.set_item(known, holds)?;
            } else {
                let term = to_python(py, term.root())?;
                values.set_item(&term, holds)?;
                self.terms.extend(number.map(|number| (number, term.unbind())));
            }
        }
        Ok(values)
    }
}
