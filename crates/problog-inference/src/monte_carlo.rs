//! Monte Carlo that runs the program in each world: Algorithm 4 of the paper.
//!
//! It stops when the whole interval is at most δ wide, as the paper's tables do. The interval is
//! Wilson's with z = 2, since the normal one has no width when every sample agrees. A world
//! that contradicts the evidence is rejected.

use std::ops::Range;

use problog_engine::{Error, ErrorKind, Goal};
use problog_syntax::Term;
use rustc_hash::FxHashMap;

use crate::answers::complete;
use crate::delegation::{Delivery, Reader, Route, Supply};
use crate::sampling::{
    Counts, MOST_REJECTIONS, Machines, estimate, expected_after, out_of_reach, wilson_interval,
};
use crate::task::Task;
use crate::{MonteCarlo, Progress, Strategy};

/// The counts of the batches so far.
#[derive(Default)]
struct Totals {
    accepted: u64,
    successes: FxHashMap<Term, u64>,
}

impl Totals {
    fn add(&mut self, batch: Counts) {
        self.accepted += batch.accepted;
        for (answer, count) in batch.successes {
            *self.successes.entry(answer).or_default() += count;
        }
    }

    fn widest_interval(&self) -> f64 {
        if self.accepted == 0 {
            return f64::INFINITY;
        }
        let width = |successes: u64| {
            let samples = self.accepted as f64;
            let (lower, upper) = wilson_interval(successes as f64 / samples, samples);
            upper - lower
        };
        self.successes.values().copied().map(width).fold(width(0), f64::max)
    }
}

/// Estimates the goal that has this `position` among those of the run.
pub(crate) fn solve(
    task: &mut Task,
    goal: &Goal,
    position: usize,
    settings: MonteCarlo,
) -> Result<(), Error> {
    if settings.must_weigh(task.evidence) {
        let message = "likelihood weighting needs the ground program";
        return Err(Error::new(ErrorKind::Unsupported, message).with_help("use --strategy tabled"));
    }
    let route = Route::Machine { has_tables: task.statistics.strategy == Some(Strategy::Tabled) };
    let mut supply = Supply::of(task, route, settings, Some(position), None);
    let mut machines = None;
    let mut next_batch = |expected: Range<u64>| {
        task.solver.limits.check_time()?;
        let (number, read) =
            (expected.start, |reader: &mut Reader| Counts::read(reader, settings.batch));
        match supply.as_mut().map_or(Ok(None), |supply| supply.next(expected, read))? {
            Some(counts) => Ok(counts),
            None => {
                machines.get_or_insert_with(|| Machines::new(task, goal, settings)).draw(number)
            }
        }
    };

    let (mut totals, mut expected) = (Totals::default(), 0..1);
    let ended = loop {
        let done = expected.start + 1;
        match next_batch(expected) {
            Ok(counts) => totals.add(counts),
            Err(error) if error.kind().is_limit() && totals.accepted > 0 => break Err(error),
            Err(error) => return Err(error),
        }
        let drawn = done.saturating_mul(settings.batch);
        if totals.accepted == 0 && done == 1 {
            task.ground_conflict().map_or(Ok(()), Err)?;
        }
        if totals.accepted == 0 && drawn >= MOST_REJECTIONS {
            return Err(out_of_reach(task, drawn));
        }
        let width = totals.widest_interval();
        task.tell(Progress::Samples { count: totals.accepted, width: width.min(1.0) });
        if width <= settings.delta {
            break Ok(());
        }
        expected = expected_after(done, width, settings);
    };
    task.statistics.calls += machines.map_or(0, |machines| machines.calls());

    let samples = totals.accepted as f64;
    let mut successes: Vec<(Term, u64)> = totals.successes.into_iter().collect();
    successes.sort_by_cached_key(|(answer, _)| answer.to_string());
    for (query, successes) in complete(successes, goal)? {
        task.estimates.push(estimate(query, successes as f64 / samples, samples));
    }
    ended
}

/// Draws the batches of another process's run.
pub(crate) fn fill(
    task: &Task,
    goal: &Goal,
    settings: MonteCarlo,
    delivery: &mut Delivery,
) -> Result<(), Error> {
    let (mut machines, mut totals) = (Machines::new(task, goal, settings), Totals::default());
    while let Some(wanted) = delivery.wanted() {
        task.solver.limits.check_time()?;
        let counts = machines.draw(wanted.start)?;
        delivery.give(|writer| counts.write(writer));
        if delivery.is_opening {
            totals.add(counts);
            if totals.widest_interval() <= settings.delta {
                break;
            }
        }
    }
    Ok(())
}
