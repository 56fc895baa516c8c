//! Monte Carlo whose batches are drawn elsewhere.
//!
//! The leader makes every decision: the route, the weighting, and where to stop. Only the counts of
//! each batch come from others, and they are added in order by the code that adds a lone run's own.
//! A batch depends only on its number, so the result is that run's to the last bit.

mod route;
mod supply;
mod wire;

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use problog_engine::{Error, ErrorKind, Evidence, Goal, Program};

pub(crate) use self::route::Route;
pub(crate) use self::supply::{Delegate, Delivery, Supply};
pub(crate) use self::wire::{Reader, Writer};
use crate::sampling::{self, Plan};
use crate::task::Task;
use crate::{Method, MonteCarlo, Report, Solver, Strategy, monte_carlo};

/// No run gets this far, and sample numbers from here on could overflow.
const UNREACHED_SAMPLE: u64 = 1 << 62;

/// Some batches of samples, as plain data that can be sent to another machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    /// How they are drawn. It has a meaning only to [`SharedRun::fill`].
    pub route: Vec<u8>,
    /// The position of their goal, if the goals are sampled one after the other. The same route
    /// then serves the goals that follow.
    pub goal: Option<usize>,
    /// Their numbers. The leader needs the first now, and expects to need the others.
    pub batches: Range<u64>,
}

/// A Monte Carlo run that several processes share. Each makes one from the same program, goals and
/// evidence, and uses the same method. One leads, and the others fill its orders.
///
/// ```
/// use problog_engine::Program;
/// use problog_inference::{Method, MonteCarlo, SharedRun, Solver};
///
/// let mut program = Program::new();
/// program.load("coins.pl", "0.5::heads(1). 0.5::heads(2).")?;
/// let goals = vec![program.goal("heads(_)")?];
/// let solver = Solver::new(Method::MonteCarlo(MonteCarlo::new(0.01).seed(7)));
///
/// let [here, there] = [(); 2].map(|()| SharedRun::new(program.clone(), goals.clone(), vec![]));
/// let report = here.lead(&solver, |order| {
///     let mut counts = Vec::new();
///     there.fill(&solver, order, |batch| {
///         counts.extend(batch);
///         true
///     })?;
///     Ok(counts)
/// });
/// assert_eq!(report.estimates, solver.solve(&program, &goals)?);
/// # Ok::<(), problog_engine::Error>(())
/// ```
pub struct SharedRun {
    program: Program,
    goals: Vec<Goal>,
    evidence: Vec<Evidence>,
    /// Kept from one order to the next, so that the goals are grounded once.
    plan: Mutex<Option<Arc<Plan>>>,
}

impl SharedRun {
    /// A run with this evidence in place of the program's.
    pub fn new(program: Program, goals: Vec<Goal>, evidence: Vec<Evidence>) -> Self {
        Self { program, goals, evidence, plan: Mutex::default() }
    }

    /// As [`Solver::report_given`], with the samples of Monte Carlo from `delegate`.
    ///
    /// It answers with what [`Self::fill`] gave for any number of batches from the order's first on,
    /// joined. If it gives none, that batch is drawn here. Its error ends the run.
    pub fn lead(
        &self,
        solver: &Solver,
        delegate: impl Fn(&Order) -> Result<Vec<u8>, Error> + Sync,
    ) -> Report {
        let mut task = Task::new(solver, &self.program, &self.evidence);
        task.delegate = Some(&delegate);
        solver.report_on(task, &self.goals)
    }

    /// Gives `take` the counts of each batch of the order, while it returns true. An order from
    /// batch 0 also ends where the run will.
    ///
    /// Before an error is returned, `take` gets a note in place of the batch that failed. The leader
    /// then draws that batch itself, and so meets the error only if a lone run would.
    pub fn fill(
        &self,
        solver: &Solver,
        order: &Order,
        mut take: impl FnMut(&[u8]) -> bool,
    ) -> Result<(), Error> {
        let mut delivery = Delivery::new(order, &mut take);
        self.draw(solver, order, &mut delivery).inspect_err(|_| delivery.give_up())
    }

    fn draw(&self, solver: &Solver, order: &Order, delivery: &mut Delivery) -> Result<(), Error> {
        solver.method.check()?;
        let (Method::MonteCarlo(settings), Some(route)) = (solver.method, Route::of(order)) else {
            return Err(foreign("an order"));
        };
        let require = |plan| {
            let is_reached = order.batches.start.saturating_mul(settings.batch) < UNREACHED_SAMPLE;
            let is_ours = is_reached && route.describe(settings, plan) == order.route;
            is_ours.then_some(()).ok_or_else(|| foreign("an order"))
        };
        let mut task = Task::new(solver, &self.program, &self.evidence);
        match route {
            Route::Machine { has_tables } => {
                require(None)?;
                let goal = order.goal.and_then(|position| self.goals.get(position));
                let goal = goal.ok_or_else(|| foreign("an order"))?;
                let strategy = if has_tables { Strategy::Tabled } else { Strategy::Sld };
                task.statistics.strategy = Some(strategy);
                monte_carlo::fill(&task, goal, settings, delivery)
            }
            Route::Ground { is_weighted } => {
                let plan = self.plan(&mut task, settings)?;
                require(Some(&plan))?;
                sampling::fill(&task, &plan, settings, is_weighted, delivery)
            }
        }
    }

    fn plan(&self, task: &mut Task, settings: MonteCarlo) -> Result<Arc<Plan>, Error> {
        let mut kept = self.plan.lock().unwrap_or_else(PoisonError::into_inner);
        let plan = match kept.take() {
            Some(plan) => plan,
            None => Arc::new(sampling::prepare(task, &self.goals, settings)?.1),
        };
        Ok(Arc::clone(kept.insert(plan)))
    }
}

fn foreign(what: &str) -> Error {
    Error::new(
        ErrorKind::InvalidValue,
        format!("{what} does not belong to this run of Monte Carlo"),
    )
    .with_help("all processes need the same version, program, goals and settings")
}
