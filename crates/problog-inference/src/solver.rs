//! The entry to all methods, and the choice of a route.

use std::sync::Arc;
use std::time::{Duration, Instant};

use problog_bdd::Backend;
use problog_engine::{Error, ErrorKind, Evidence, Goal, Limits, Program, internal};
use problog_syntax::Term;
use rustc_hash::FxHashSet;

use crate::task::Task;
use crate::{Estimate, Method, Progress, Report, Statistics, Strategy};
use crate::{bounds, exact, explanation, karp_luby, kbest, monte_carlo, rescue, sampling, tabled};

type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

const MOST_THREADS: usize = 1024;

/// How many threads a setting stands for.
pub(crate) fn thread_count(setting: Option<usize>) -> usize {
    setting.unwrap_or_else(internal::cores).min(MOST_THREADS)
}

/// A method, with the resources that it may use.
#[derive(Clone, Default)]
pub struct Solver {
    pub(crate) method: Method,
    pub(crate) strategy: Strategy,
    pub(crate) backend: Option<Arc<dyn Backend>>,
    pub(crate) limits: Limits,
    pub(crate) threads: Option<usize>,
    pub(crate) listener: Option<Listener>,
    /// Whether the answers that the evidence plainly rules out are listed too.
    pub(crate) lists_refuted: bool,
}

impl Solver {
    /// A solver with the default backend, all cores, and the default limits.
    pub fn new(method: Method) -> Self {
        Self { method, ..Self::default() }
    }

    /// Uses another method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Overrides the choice of a route.
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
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

    pub(crate) fn thread_count(&self) -> usize {
        thread_count(self.threads)
    }

    /// An estimate for each answer of each goal, given the program's evidence, or the first error.
    pub fn solve(&self, program: &Program, goals: &[Goal]) -> Result<Vec<Estimate>, Error> {
        self.without_grace().report(program, goals).into_result()
    }

    /// Bounds are of no use to a caller that gets only the error.
    fn without_grace(&self) -> Self {
        self.clone().limits(self.limits.clone().grace(Duration::ZERO))
    }

    /// As [`Self::solve`], with the statistics, and with what was known if it ends in an error. After
    /// a limit, exact inference takes the [grace](Limits::grace) to bound what it did not finish.
    pub fn report(&self, program: &Program, goals: &[Goal]) -> Report {
        match program.evidence(&self.limits) {
            Ok(evidence) => self.report_given(program, goals, &evidence),
            Err(error) => Report {
                estimates: Vec::new(),
                incomplete: Vec::new(),
                statistics: Statistics::default(),
                error: Some(error),
            },
        }
    }

    /// As [`Self::solve`], with this evidence in place of the program's.
    pub fn solve_given(
        &self,
        program: &Program,
        goals: &[Goal],
        evidence: &[Evidence],
    ) -> Result<Vec<Estimate>, Error> {
        self.without_grace().report_given(program, goals, evidence).into_result()
    }

    /// As [`Self::report`], with this evidence in place of the program's.
    pub fn report_given(&self, program: &Program, goals: &[Goal], evidence: &[Evidence]) -> Report {
        self.report_on(Task::new(self, program, evidence), goals)
    }

    pub(crate) fn report_on(&self, mut task: Task, goals: &[Goal]) -> Report {
        let started = Instant::now();
        let error = self.run(&mut task, goals).err();
        let mut statistics = task.statistics;
        statistics.search_time = started.elapsed().saturating_sub(statistics.diagram_time);
        let error = error.map(|error| rescue::finish(&mut task, goals, error));
        let error = error.map(|error| locate_limit(error, goals, &task.estimates));
        Report { estimates: task.estimates, incomplete: task.incomplete, statistics, error }
    }

    fn run(&self, task: &mut Task, goals: &[Goal]) -> Result<(), Error> {
        self.method.check()?;
        if let (Method::Explanation | Method::KBest(_), Some(evidence)) =
            (self.method, task.evidence.first())
        {
            let message = "the most likely proofs take no account of evidence";
            let help = "use another method, or make the evidence part of the query";
            let error = Error::new(ErrorKind::Unsupported, message).with_help(help);
            return Err(error.at(evidence.goal.location()));
        }
        // These look at the evidence only on their way to an answer.
        let is_lazy = self.strategy == Strategy::Sld || matches!(self.method, Method::Bounds(_));
        if is_lazy && goals.is_empty() && !task.evidence.is_empty() {
            task.ground_conflict().map_or(Ok(()), Err)?;
        }
        if self.strategy != Strategy::Auto {
            return self.run_by(task.strategy(goals), task, goals);
        }
        let all = task.with_observed(goals);
        let needs_all_proofs = matches!(self.method, Method::Exact | Method::KarpLuby(_));
        if !goals.is_empty() && internal::suits_proof_search(task.program, &all, !needs_all_proofs)
        {
            // The search refuses the first negation or annotated disjunction that it really meets.
            match self.run_by(Strategy::Sld, task, goals) {
                Err(error) if error.kind() == ErrorKind::Unsupported => task.estimates.clear(),
                ended => return ended,
            }
        }
        match self.run_by(Strategy::Tabled, task, goals) {
            // Within one world only tables can stand in the way, by holding back a side effect.
            Err(error)
                if error.kind() == ErrorKind::Unsupported
                    && matches!(self.method, Method::MonteCarlo(s) if !s.must_weigh(task.evidence)) =>
            {
                task.estimates.clear();
                self.run_by(Strategy::Sld, task, goals)
            }
            ended => ended,
        }
    }

    fn run_by(&self, strategy: Strategy, task: &mut Task, goals: &[Goal]) -> Result<(), Error> {
        task.statistics.strategy = Some(strategy);
        task.reached = rescue::Reached::default();
        if strategy == Strategy::Tabled && !matches!(self.method, Method::MonteCarlo(_)) {
            return tabled::solve(task, goals, self.method);
        }
        if let (Strategy::Tabled, Method::MonteCarlo(settings)) = (strategy, self.method)
            && let Some(ended) = sampling::solve(task, goals, settings)
        {
            return ended;
        }
        for (position, goal) in goals.iter().enumerate() {
            task.tell(Progress::Query(goal.term()));
            let solved = match self.method {
                Method::Exact => exact::solve(task, goal),
                Method::Explanation => explanation::solve(task, goal),
                Method::KBest(k) => kbest::solve(task, goal, k),
                Method::Bounds(settings) => bounds::solve(task, goal, settings),
                Method::MonteCarlo(settings) => monte_carlo::solve(task, goal, position, settings),
                Method::KarpLuby(settings) => karp_luby::solve(task, goal, settings),
            };
            let Err(error) = solved else { continue };
            let is_search = strategy == Strategy::Sld;
            if let Some(cycle) = is_search.then(|| task.cycle_behind(&error, [goal])).flatten() {
                task.estimates.clear();
                return Err(cycle);
            }
            return Err(error.at(goal.location()));
        }
        Ok(())
    }
}

/// Work on a ground program is for all its goals at once. A limit in it has the place of the first one
/// that has no probability.
fn locate_limit(error: Error, goals: &[Goal], estimates: &[Estimate]) -> Error {
    if !error.kind().is_limit() || error.location().is_some() {
        return error;
    }
    let finished = estimates.iter().filter(|estimate| estimate.probability.is_some());
    let finished: FxHashSet<&Term> = finished.map(|estimate| &estimate.query).collect();
    let mut open = goals.iter().filter(|goal| !finished.contains(goal.term()));
    let goal = open.clone().find(|goal| goal.has_one_answer()).or_else(|| open.next());
    error.at(goal.and_then(Goal::location))
}
