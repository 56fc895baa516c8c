//! A question that several processes answer together, for `problog_rs.dask`.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use problog::{Evidence, Goal, Limits, Order, SharedRun};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::interrupt::{self, detached};
use crate::program::{Asked, Goals, Program};
use crate::questions::{Solved, solved};
use crate::settings::Settings;

const BETWEEN_POLLS: Duration = Duration::from_millis(100);

/// The route, the goal, the first batch, and the one after the last.
type Ordered = (Vec<u8>, Option<usize>, u64, u64);

#[pyclass(frozen, module = "problog_rs._native")]
pub(crate) struct Question {
    of: Program,
    goals: Vec<Goal>,
    evidence: Vec<Evidence>,
    run: SharedRun,
}

#[pymethods]
impl Question {
    #[new]
    fn new(py: Python, of: &Program, goals: Goals, settings: &Settings) -> PyResult<Self> {
        of.ask(py, goals, settings, |Asked { program, goals, limits, .. }| {
            let evidence = program.evidence(&limits)?;
            let run = SharedRun::new(program.clone(), goals.clone(), evidence.clone());
            Ok(Self { of: of.clone(), goals, evidence, run })
        })
    }

    fn __len__(&self) -> usize {
        self.goals.len()
    }

    /// Answers one of the goals, as if it were the only one.
    fn solve(
        &self,
        py: Python,
        position: usize,
        settings: &Settings,
        is_cancelled: Py<PyAny>,
    ) -> PyResult<Solved> {
        let goal = self.goals.get(position..=position);
        let goal = goal.ok_or_else(|| PyIndexError::new_err("there is no such goal"))?;
        let solver = self.of.solver(settings, &until(is_cancelled, settings.limits()));
        let report = || Ok(solver.report_given(&self.of.program, goal, &self.evidence));
        Ok(solved(py, detached(py, report)?))
    }

    /// Runs Monte Carlo on the counts that `delegate` gives for an order and the seconds left.
    fn lead(&self, py: Python, settings: &Settings, delegate: Py<PyAny>) -> PyResult<Solved> {
        let limits = settings.limits();
        let ask = |Order { route, goal, batches }: &Order| {
            let left = Some(limits.time_left()).filter(|&left| left < Duration::MAX);
            let order = (&route[..], *goal, batches.start, batches.end);
            let counts = Python::attach(|py| {
                let counts =
                    delegate.bind(py).call1((order, left.map(|left| left.as_secs_f64())))?;
                Ok(counts.extract::<PyBackedBytes>()?.to_vec())
            });
            let counts = counts.map_err(interrupt::raise)?;
            limits.check_time().map(|()| counts)
        };
        let solver = self.of.solver(settings, &limits);
        Ok(solved(py, detached(py, || Ok(self.run.lead(&solver, ask)))?))
    }

    /// The counts of an order's batches, or of as many as pass the seconds or bytes of `most`; how
    /// many they are; and what went wrong with the last, if the leader has to draw it.
    fn fill(
        &self,
        py: Python,
        order: Ordered,
        most: (f64, usize),
        settings: &Settings,
        is_cancelled: Py<PyAny>,
    ) -> (Vec<u8>, u64, Option<String>) {
        let (route, goal, first, end) = order;
        let order = Order { route, goal, batches: first..end };
        let solver = self.of.solver(settings, &until(is_cancelled, settings.limits()));
        let (mut counts, mut batches, started) = (Vec::new(), 0, Instant::now());
        let take = |batch: &[u8]| {
            counts.extend_from_slice(batch);
            batches += 1;
            started.elapsed().as_secs_f64() < most.0 && counts.len() < most.1
        };
        let fault = detached(py, || self.run.fill(&solver, &order, take)).err();
        (counts, batches, fault.map(|fault| fault.to_string()))
    }
}

/// No signal reaches the thread of a task, so it asks now and then whether it is still wanted.
fn until(is_cancelled: Py<PyAny>, limits: Limits) -> Limits {
    let (is_stopped, asked) = (AtomicBool::new(false), Mutex::new(Instant::now()));
    limits.stop_when(move || {
        if let Ok(mut asked) = asked.try_lock()
            && asked.elapsed() >= BETWEEN_POLLS
        {
            let answer = Python::try_attach(|py| is_cancelled.bind(py).call0()?.is_truthy());
            is_stopped.fetch_or(matches!(answer, Some(Ok(true))), Ordering::Relaxed);
            *asked = Instant::now();
        }
        is_stopped.load(Ordering::Relaxed) || interrupt::is_raised()
    })
}
