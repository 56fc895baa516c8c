//! Monte Carlo on a ground program, with one bit for each of 512 worlds in vector registers.
//!
//! A [`plan`] orders the rules. [`worlds`] runs it on one block, drawing [`values`] as they are
//! needed and closing each cycle by a [`fixpoint`]. [`blocks`] spreads that over threads, and
//! [`run`] adds [`batches`] of them to a [`tally`] until the intervals are narrow. Where evidence
//! would reject nearly every world, [`weighting`] makes some of the choices first.
//!
//! Without a ground program, [`machines`] draw the batches, each with a [`sampler`]. Both ways
//! have one rule for [`stopping`].

mod batches;
mod blocks;
mod cycle;
mod demands;
mod fixpoint;
mod lanes;
mod machines;
mod partial_world;
mod plan;
mod random;
mod run;
mod sampler;
mod stopping;
mod tally;
#[cfg(test)]
mod tests;
mod values;
mod weighting;
mod worlds;

use problog_engine::{Error, ErrorKind, Goal, Grounder};
use problog_ground::Literal;

pub(crate) use self::blocks::{Blocks, Cost, Source};
pub(crate) use self::lanes::{LANES, Lanes};
pub(crate) use self::machines::{Counts, Machines};
pub(crate) use self::plan::Plan;
pub use self::random::split_mix;
pub(crate) use self::random::{Stream, pick};
pub(crate) use self::run::fill;
pub(crate) use self::sampler::Sampler;
pub(crate) use self::stopping::{
    MOST_REJECTIONS, estimate, expected_after, out_of_reach, wilson_interval,
};
use self::tally::Tally;
pub(crate) use self::worlds::Worlds;
use crate::grounding::Grounded;
use crate::task::Task;
use crate::{MonteCarlo, Progress};

/// Grounding gets this many steps for each sample that may be needed, within these limits.
const WORK_PER_SAMPLE: f64 = 16.0;
const LEAST_WORK: u64 = 1 << 18;
const MOST_WORK: u64 = 1 << 22;

/// Estimates all the goals in the same worlds. It gives `None` if the program has no ground program
/// that is worth building, and has to be run in each world.
pub(crate) fn solve(
    task: &mut Task,
    goals: &[Goal],
    settings: MonteCarlo,
) -> Option<Result<(), Error>> {
    let (grounded, plan) = match prepare(task, goals, settings) {
        Ok(prepared) => prepared,
        Err(error) if !settings.must_weigh(task.evidence) && may_not_recur(&error) => return None,
        Err(error) => return Some(Err(error)),
    };
    grounded.measure(task);
    task.tell(Progress::Grounded(task.statistics.ground_rules));

    let (tally, ended) = run::run(task, &plan, settings);
    if tally.samples() > 0.0 && ended.as_ref().err().is_none_or(|error| error.kind().is_limit()) {
        report(task, goals, grounded, &tally);
    }
    Some(ended)
}

pub(crate) fn prepare<'a>(
    task: &mut Task<'a>,
    goals: &[Goal],
    settings: MonteCarlo,
) -> Result<(Grounded<'a>, Plan), Error> {
    let limits = &task.solver.limits;
    let samples = (2.0 / settings.delta).powi(2).max(settings.batch as f64);
    let work = ((WORK_PER_SAMPLE * samples) as u64).clamp(LEAST_WORK, MOST_WORK);
    let mut grounded = Grounded::new(match settings.must_weigh(task.evidence) {
        false => Grounder::within(task.program, limits, work),
        true => Grounder::new(task.program, limits),
    });
    let planned = grounded.ground(task, goals).and_then(|()| plan(task, &grounded));
    task.statistics.calls += grounded.grounder.calls();
    Ok((grounded, planned?))
}

/// Whether running the program in sampled worlds could avoid an error of grounding, which follows
/// every derivation, even those of no world.
pub(crate) fn may_not_recur(error: &Error) -> bool {
    use ErrorKind::{Halted, InconsistentEvidence, Interrupted, Output, Timeout};
    !matches!(error.kind(), Timeout | Interrupted | Halted | Output | InconsistentEvidence)
}

fn plan(task: &Task, grounded: &Grounded) -> Result<Plan, Error> {
    let roots = [&grounded.evidence[..], &grounded.queries].concat();
    let poll = || task.solver.limits.check();
    let simplified = grounded.grounder.program().simplify_polling(&roots, poll)?;
    let (program, roots) = simplified.map_err(crate::diagrams::negative_cycle)?;
    let (evidence, queries) = roots.split_at(grounded.evidence.len());
    if evidence.contains(&Literal::FALSE) {
        return Err(task.conflict(&program, evidence));
    }
    Ok(Plan::new(program, evidence, queries))
}

/// Lists the answers that some world had, as running the program in each world would.
fn report(task: &mut Task, goals: &[Goal], grounded: Grounded, tally: &Tally) {
    let mut answers = grounded.answers.into_iter().zip(tally.estimates());
    for (goal, count) in goals.iter().zip(grounded.answer_counts) {
        let mut found: Vec<_> =
            answers.by_ref().take(count).filter(|(_, (p, _))| *p > 0.0).collect();
        found.sort_by_cached_key(|(answer, _)| answer.to_string());
        if found.is_empty() {
            found.push((goal.term().clone(), (0.0, tally.samples())));
        }
        task.estimates.extend(found.into_iter().map(|(query, (p, n))| estimate(query, p, n)));
    }
}
