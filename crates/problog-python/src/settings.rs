//! The keyword arguments of a question, as a solver.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use problog::{Bounds, KarpLuby, Limits, Method, MonteCarlo, Solver, Strategy, Weighting};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::interrupt;

#[pyclass(frozen, module = "problog_rs._native")]
pub(crate) struct Settings {
    method: Method,
    strategy: Strategy,
    pub threads: usize,
    timeout: Option<Duration>,
    max_memory: Option<usize>,
}

fn one_of<T: Copy>(what: &str, name: &str, known: &[(&str, T)]) -> PyResult<T> {
    known.iter().find(|(own, _)| *own == name).map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<&str> = known.iter().map(|&(name, _)| name).collect();
        PyValueError::new_err(format!("{what} must be one of {names:?}, not {name:?}"))
    })
}

#[pymethods]
impl Settings {
    #[new]
    #[pyo3(signature = (
        *, method = "exact", strategy = "auto", proofs = 10, delta = 0.01, threshold = 0.5,
        shrink = 0.5, relative_error = 0.01, weighting = "auto", seed = 0, threads = 0,
        timeout = None, max_memory = None,
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keyword arguments")]
    fn new(
        method: &str,
        strategy: &str,
        proofs: usize,
        delta: f64,
        threshold: f64,
        shrink: f64,
        relative_error: f64,
        weighting: &str,
        seed: u64,
        threads: u16,
        timeout: Option<f64>,
        max_memory: Option<usize>,
    ) -> PyResult<Self> {
        let weightings =
            [("auto", Weighting::Auto), ("always", Weighting::Always), ("never", Weighting::Never)];
        let weighting = one_of("weighting", weighting, &weightings)?;
        let methods = [
            ("exact", Method::Exact),
            ("explanation", Method::Explanation),
            ("kbest", Method::KBest(proofs)),
            (
                "bounds",
                Method::Bounds(Bounds::new(delta).first_threshold(threshold).shrink(shrink)),
            ),
            (
                "montecarlo",
                Method::MonteCarlo(MonteCarlo::new(delta).seed(seed).weighting(weighting)),
            ),
            ("karpluby", Method::KarpLuby(KarpLuby::new(relative_error).seed(seed))),
        ];
        let method = one_of("method", method, &methods)?;
        method.check().map_err(|error| PyValueError::new_err(error.message().to_owned()))?;
        let strategies =
            [("auto", Strategy::Auto), ("sld", Strategy::Sld), ("tabled", Strategy::Tabled)];
        let strategy = one_of("strategy", strategy, &strategies)?;
        let timeout = timeout.map(Duration::try_from_secs_f64).transpose();
        let timeout =
            timeout.map_err(|cause| PyValueError::new_err(format!("timeout: {cause}")))?;
        Ok(Self { method, strategy, threads: threads.into(), timeout, max_memory })
    }
}

impl Settings {
    /// The time limit runs from this call. An exception on the caller's thread stops all the others.
    pub(crate) fn limits(&self) -> Limits {
        let is_stopped = AtomicBool::new(false);
        let limits = Limits::default().stop_when(move || {
            if interrupt::is_raised() {
                is_stopped.store(true, Ordering::Relaxed);
            }
            is_stopped.load(Ordering::Relaxed)
        });
        let limits = match self.max_memory {
            Some(bytes) => limits.max_memory(bytes).max_stack(bytes).max_tables(bytes),
            None => problog::usable_memory().into_iter().fold(limits, Limits::max_memory),
        };
        match self.timeout {
            Some(timeout) => limits.timeout(timeout),
            // Ctrl-C should not wait for bounds that nobody gets to see.
            None => limits.grace(Duration::ZERO),
        }
    }

    pub(crate) fn solver(&self, limits: &Limits) -> Solver {
        let solver = Solver::new(self.method).strategy(self.strategy).threads(self.threads);
        solver.limits(limits.clone())
    }
}
