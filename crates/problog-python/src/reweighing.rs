//! The fast path of ProbLog 2's `evaluate(weights=...)`.

use problog::Setting;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyTuple};

use crate::model::{Model, observations};

/// Evaluates a model for new weights of some facts, without looking their terms up again.
#[pyclass(frozen, module = "problog_rs._native")]
pub(crate) struct Reweighing {
    model: Py<Model>,
    answers: Py<PyTuple>,
    facts: Vec<(Py<PyAny>, usize)>,
}

#[pymethods]
impl Reweighing {
    #[new]
    fn new(model: Py<Model>, answers: Py<PyTuple>, facts: Vec<(Py<PyAny>, usize)>) -> Self {
        Self { model, answers, facts }
    }

    /// Gives nothing unless the keys are the very objects that this was made for, in their order.
    fn evaluate<'py>(
        &self,
        weights: &Bound<'py, PyDict>,
        seen: &[u8],
    ) -> PyResult<Option<Bound<'py, PyDict>>> {
        let (py, of) = (weights.py(), self.model.get());
        // A weight's `__float__` may change the dict, so none is called while it is read.
        let given: Vec<_> = weights.iter().collect();
        if given.len() != self.facts.len() {
            return Ok(None);
        }
        let mut probabilities = of.model.probabilities().to_vec();
        for ((key, weight), (fact, position)) in given.iter().zip(&self.facts) {
            let Some(old) = probabilities.get_mut(*position).filter(|_| key.is(fact)) else {
                return Ok(None);
            };
            if weight.is_exact_instance_of::<PyBool>() {
                return Err(PyTypeError::new_err(format!("the weight of {key} must be a number")));
            }
            *old = weight.extract()?;
        }
        let found = of.run(py, 1, || {
            of.model.evaluate(Setting::new(&probabilities).observing(&observations(seen)))
        })?;
        let results = PyDict::new(py);
        for (answer, probability) in self.answers.bind(py).iter().zip(found.queries) {
            results.set_item(answer, probability)?;
        }
        Ok(Some(results))
    }
}
