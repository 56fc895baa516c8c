//! What exact inference gives when it meets a limit.
//!
//! It goes on for the grace of its limits. The goals that it had not reached get a short try each,
//! and whatever is still open becomes a [`Case`], whose answers get bounds.

mod case;
mod proofs;

use std::time::{Duration, Instant};

use problog_engine::{Error, ErrorKind, Goal, Limits, internal};
use rustc_hash::FxHashSet;

pub(crate) use self::case::Case;
use crate::ground::Span;
use crate::task::Task;
use crate::{Estimate, Progress, Solver, Strategy, tabled};

/// Each goal is tried for this long, and then those that are left for a multiple of it.
const FIRST_TRY: Duration = Duration::from_millis(2);
const TRY_GROWTH: u32 = 4;
/// With less time than this, a query on a large program would get no bounds at all.
const LEAST_SHARE: Duration = Duration::from_millis(50);

/// How far exact inference has come.
#[derive(Default)]
pub(crate) struct Reached {
    /// The goals that have their estimates, or are in `case`.
    pub goals: usize,
    /// When work on the next goal began.
    pub next_since: Option<Instant>,
    /// Where the estimates of the next goal start, since it may have finished some answers.
    pub next_estimate: usize,
    pub case: Option<Case>,
}

/// A goal that exact inference did not get through.
struct Open<'a> {
    goal: &'a Goal,
    /// The longest that exact inference has had for it.
    tried_for: Duration,
    route: Option<Strategy>,
    estimates: Option<Vec<Estimate>>,
}

/// `limits`, for one of `parts` equal parts of their time.
fn part_of(limits: &Limits, parts: usize) -> Limits {
    limits.clone().timeout(limits.time_left() / u32::try_from(parts).unwrap_or(u32::MAX))
}

/// As [`part_of`], but long enough to be of use to the first of many.
fn share_of(limits: &Limits, sharers: usize) -> Limits {
    let useful = limits.time_left().div_duration_f64(LEAST_SHARE) as usize;
    part_of(limits, sharers.min(useful).max(1))
}

/// Completes the estimates of a run that `error` ended, and gives the error to report.
pub(crate) fn finish(task: &mut Task, goals: &[Goal], error: Error) -> Error {
    let limits = task.is_rescued(&error).then(|| internal::grace_after(&task.solver.limits));
    let Some(limits) = limits.flatten() else { return error };
    task.tell(Progress::Stopped);
    match complete(task, goals, &limits) {
        Ok(()) => error,
        Err(fault) => {
            task.estimates.clear();
            task.incomplete.clear();
            let solver = within(task, limits);
            let named = || Task::new(&solver, task.program, task.evidence).ground_conflict();
            (fault.kind() == ErrorKind::InconsistentEvidence).then(named).flatten().unwrap_or(fault)
        }
    }
}

fn complete(task: &mut Task, goals: &[Goal], limits: &Limits) -> Result<(), Error> {
    let reached = std::mem::take(&mut task.reached);
    let route = task.statistics.strategy;
    let open = |goal| Open { goal, tried_for: Duration::ZERO, route, estimates: None };
    let mut open: Vec<Open> = goals.iter().skip(reached.goals).map(open).collect();
    if let (Some(first), Some(since)) = (open.first_mut(), reached.next_since) {
        first.tried_for = since.elapsed();
    }
    let finished = task.estimates.iter().skip(reached.next_estimate);
    let finished: FxHashSet<_> = finished.map(|estimate| estimate.query.clone()).collect();

    retry(task, &mut open, &part_of(limits, 3))?;
    let mut left = open.iter().filter(|open| open.estimates.is_none()).count();
    if let Some(case) = reached.case {
        let solver = within(task, part_of(limits, if left == 0 { 1 } else { 2 }));
        task.estimates.extend(case.estimates(&mut Task::new(
            &solver,
            task.program,
            task.evidence,
        ))?);
    }
    for (position, mut open) in open.into_iter().enumerate() {
        let mut estimates = match open.estimates.take() {
            Some(estimates) => estimates,
            None => {
                let share = share_of(limits, left);
                left -= 1;
                bound(task, &open, &share)?
            }
        };
        estimates.retain(|estimate| position > 0 || !finished.contains(&estimate.query));
        task.estimates.append(&mut estimates);
    }
    Ok(())
}

/// The task's solver with other limits, and no listener.
fn within(task: &Task, limits: Limits) -> Solver {
    Solver { listener: None, ..task.solver.clone().limits(limits) }
}

/// Gives the easy goals their exact answers.
fn retry(task: &Task, open: &mut [Open], limits: &Limits) -> Result<(), Error> {
    let mut length = FIRST_TRY;
    loop {
        let is_last = length >= limits.time_left();
        for open in open.iter_mut().filter(|open| open.estimates.is_none()) {
            let length = length.min(limits.time_left());
            if length <= open.tried_for {
                continue;
            }
            let solver = within(task, limits.clone().timeout(length));
            let report =
                solver.report_given(task.program, std::slice::from_ref(open.goal), task.evidence);
            open.route = report.statistics.strategy;
            match report.error {
                None => open.estimates = Some(report.estimates),
                Some(error) if error.kind() == ErrorKind::Timeout => open.tried_for = length,
                Some(error) if error.kind().is_limit() => open.tried_for = Duration::MAX,
                Some(error) => return Err(error),
            }
        }
        if is_last {
            return Ok(());
        }
        length = length.saturating_mul(TRY_GROWTH);
    }
}

/// Bounds on the answers of one goal, from its ground program or else from a search for proofs.
fn bound(task: &mut Task, open: &Open, limits: &Limits) -> Result<Vec<Estimate>, Error> {
    type Builder = fn(&mut Task, &Goal) -> Result<Case, Error>;
    let builders: &[Builder] = match (open.route, task.solver.strategy) {
        _ if limits.time_left().is_zero() => &[],
        (Some(Strategy::Tabled), _) => &[tabled::case, proofs::case],
        (_, Strategy::Auto) => &[proofs::case, tabled::case],
        _ => &[proofs::case],
    };
    for builder in builders {
        let solver = within(task, part_of(limits, 2));
        let case = match builder(&mut Task::new(&solver, task.program, task.evidence), open.goal) {
            Err(error) if error.kind() == ErrorKind::InconsistentEvidence => return Err(error),
            // A search may meet what only tables can run, and then there is nothing to learn from it.
            Err(_) => continue,
            Ok(case) => case,
        };
        if !case.has_all_answers {
            task.incomplete.push(open.goal.term().clone());
        }
        let solver = within(task, limits.clone());
        return case.estimates(&mut Task::new(&solver, task.program, task.evidence));
    }
    if open.goal.has_one_answer() {
        return Ok(vec![Estimate::unfinished(open.goal.term().clone(), Span::UNKNOWN)]);
    }
    task.incomplete.push(open.goal.term().clone());
    Ok(Vec::new())
}
