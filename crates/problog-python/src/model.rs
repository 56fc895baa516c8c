//! A compiled model. Arrays cross as bytes, so that the package needs no NumPy to be built or imported.

use problog::{Batch, CompiledModel, Error, Fact, Gradients, Limits, Setting};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::errors::exception;
use crate::interrupt::{self, detached};
use crate::program::{Asked, Goals, Program};
use crate::settings::Settings;
use crate::terms::Out;

/// An evaluation of fewer operations is over before another thread could use the GIL.
const BRIEF: f64 = 2000.0;

#[pyclass(frozen, module = "problog_rs._native")]
pub(crate) struct Model {
    pub model: CompiledModel,
}

/// The fields of `problog_rs.Fact`.
type Described = (Out, Out, usize, usize, usize, Option<String>, Option<usize>);

type Array<'py> = Bound<'py, PyByteArray>;

/// The fields of `problog_rs.Gradient`.
type Arrays<'py> = (Array<'py>, Array<'py>);

/// The number of rows, their probabilities as doubles, and their observations as bytes.
type Rows<'a> = (usize, &'a [u8], &'a [u8]);

fn doubles(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)).collect()
}

fn array<'py>(py: Python<'py>, numbers: &[f64]) -> PyResult<Array<'py>> {
    PyByteArray::new_with(py, size_of_val(numbers), |bytes| {
        let slots = bytes.as_chunks_mut().0.iter_mut();
        slots.zip(numbers).for_each(|(slot, number)| *slot = number.to_ne_bytes());
        Ok(())
    })
}

fn arrays<'py>(py: Python<'py>, found: &Gradients) -> PyResult<Arrays<'py>> {
    Ok((array(py, &found.values)?, array(py, &found.facts)?))
}

pub(crate) fn observations(bytes: &[u8]) -> Vec<Option<bool>> {
    bytes.iter().map(|&byte| (byte <= 1).then_some(byte == 1)).collect()
}

impl Model {
    /// Its limits last as long as it does, and so have no timeout and no memory of a Ctrl-C.
    pub(crate) fn lasting(model: CompiledModel) -> Self {
        Self { model: model.limits(Limits::default().stop_when(interrupt::is_raised)) }
    }

    pub(crate) fn run<T: Send>(
        &self,
        py: Python,
        rows: usize,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        if rows as f64 * (self.model.operations() + self.model.facts().len() as f64) < BRIEF {
            return work().map_err(|error| exception(py, &error));
        }
        detached(py, work)
    }

    fn on_batch<T: Send>(
        &self,
        py: Python,
        (rows, probabilities, seen): Rows,
        work: impl FnOnce(Batch) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        self.run(py, rows, || {
            work(Batch::new(rows, &doubles(probabilities)).observing(&observations(seen)))
        })
    }
}

#[pymethods]
impl Model {
    #[new]
    fn new(
        py: Python,
        of: &Program,
        goals: Goals,
        observable: Vec<Bound<PyAny>>,
        settings: &Settings,
    ) -> PyResult<Self> {
        let observable = of.goals(&observable)?;
        of.ask(py, goals, settings, |Asked { program, goals, solver, .. }| {
            let model = solver.compile(program, &goals, &observable)?;
            Ok(Self::lasting(model.threads(settings.threads)))
        })
    }

    fn facts(&self) -> Vec<Described> {
        let described = |Fact { term, label, choice, clause, head, source, .. }: &Fact| {
            let (file, line) = source.as_ref().map(|at| (at.file.to_string(), at.line)).unzip();
            (Out(term.clone()), Out(label.clone()), *choice, *clause, *head, file, line)
        };
        self.model.facts().iter().map(described).collect()
    }

    fn queries(&self) -> Vec<Out> {
        self.model.queries().iter().cloned().map(Out).collect()
    }

    fn observables(&self) -> Vec<Out> {
        self.model.observables().iter().cloned().map(Out).collect()
    }

    fn probabilities(&self) -> Vec<f64> {
        self.model.probabilities().to_vec()
    }

    /// The queries' probabilities, where those of some facts are changed.
    fn evaluate_changed(
        &self,
        py: Python,
        changes: Vec<(usize, f64)>,
        seen: &[u8],
    ) -> PyResult<Vec<f64>> {
        let mut probabilities = self.probabilities();
        for (fact, probability) in changes {
            probabilities.get_mut(fact).into_iter().for_each(|old| *old = probability);
        }
        self.run(py, 1, || {
            let seen = observations(seen);
            Ok(self.model.evaluate(Setting::new(&probabilities).observing(&seen))?.queries)
        })
    }

    fn evaluate<'py>(&self, py: Python<'py>, rows: Rows) -> PyResult<Array<'py>> {
        array(py, &self.on_batch(py, rows, |batch| self.model.evaluate_batch(batch))?.queries)
    }

    fn gradient<'py>(&self, py: Python<'py>, rows: Rows, weights: &[u8]) -> PyResult<Arrays<'py>> {
        let work = |batch: Batch| self.model.gradient_batch(&doubles(weights), batch);
        arrays(py, &self.on_batch(py, rows, work)?)
    }

    fn log_likelihood<'py>(&self, py: Python<'py>, rows: Rows) -> PyResult<Arrays<'py>> {
        arrays(py, &self.on_batch(py, rows, |batch| self.model.log_likelihood_batch(batch))?)
    }
}
