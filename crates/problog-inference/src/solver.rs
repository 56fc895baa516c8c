//! The entry to all methods.

use std::sync::Arc;
use std::time::Instant;

use problog_bdd::Backend;
use problog_engine::{Error, Goal, Limits, Program};

use crate::task::Task;
use crate::{Estimate, Method, Progress, Report, Statistics};
use crate::{bounds, exact, explanation, kbest, monte_carlo};

type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

/// A method, with the resources that it may use.
#[derive(Clone, Default)]
pub struct Solver {
    method: Method,
    pub(crate) backend: Option<Arc<dyn Backend>>,
    pub(crate) limits: Limits,
    pub(crate) threads: Option<usize>,
    pub(crate) listener: Option<Listener>,
}

impl Solver {
    /// A solver with the default backend, all cores, and the default limits.
    pub fn new(method: Method) -> Self {
        Self { method, ..Self::default() }
    }

    /// Builds diagrams with this backend, which may be one of your own.
    #[must_use]
    pub fn backend(self, backend: Arc<dyn Backend>) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// Gives up at these limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Uses at most this many threads; 0 stands for all cores. No result depends on it.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: (threads > 0).then_some(threads), ..self }
    }

    /// Tells `listener` how the run is going.
    #[must_use]
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// An estimate for each answer of each goal, or the first error.
    pub fn solve(&self, program: &Program, goals: &[Goal]) -> Result<Vec<Estimate>, Error> {
        let report = self.report(program, goals);
        report.error.map_or(Ok(report.estimates), Err)
    }

    /// As [`Self::solve`], with the statistics, and with what was known if it ends in an error.
    pub fn report(&self, program: &Program, goals: &[Goal]) -> Report {
        let started = Instant::now();
        let (estimates, statistics) = (Vec::new(), Statistics::default());
        let mut task = Task { solver: self, program, estimates, statistics };
        let error = self.run(&mut task, goals).err();
        let Task { estimates, mut statistics, .. } = task;
        statistics.search_time = started.elapsed().saturating_sub(statistics.diagram_time);
        Report { estimates, statistics, error }
    }

    fn run(&self, task: &mut Task, goals: &[Goal]) -> Result<(), Error> {
        self.method.check()?;
        task.program.require_no_evidence(&self.limits)?;
        for goal in goals {
            task.tell(Progress::Query(goal.term()));
            let solved = match self.method {
                Method::Exact => exact::solve(task, goal),
                Method::Explanation => explanation::solve(task, goal),
                Method::KBest(k) => kbest::solve(task, goal, k),
                Method::Bounds(settings) => bounds::solve(task, goal, settings),
                Method::MonteCarlo(settings) => monte_carlo::solve(task, goal, settings),
            };
            solved.map_err(|error| error.at(goal.location()))?;
        }
        Ok(())
    }
}
