//! Sampling a plan until its intervals are narrow enough.

use problog_engine::Error;

use super::batches::{Batches, with_batches};
use super::blocks::Source;
use super::demands::Demands;
use super::lanes::Lanes;
use super::plan::Plan;
use super::random::Stream;
use super::stopping::{MOST_REJECTIONS, expected_after, out_of_reach};
use super::tally::Tally;
use super::worlds::Worlds;
use crate::delegation::{Delivery, Route, Supply};
use crate::task::Task;
use crate::{MonteCarlo, Progress, Weighting};

/// The pilot ends when this many worlds agree, or after so many blocks.
const ENOUGH_AGREEING: f64 = 32.0;
const PILOT_BLOCKS: u64 = 256;
/// Rejection is kept without a comparison if this many worlds of a block agree.
const AMPLE_AGREEING: f64 = 2.0;
/// About how many unweighted worlds take as long as a weighted one.
const COST_OF_WEIGHING: usize = 64;
/// Weights that count for fewer samples than this after [`MOST_REJECTIONS`] worlds are given up.
const LEAST_EFFECTIVE_SAMPLES: f64 = 10.0;

/// The tally of the whole batches, and the error that ended them early, if one did.
pub(super) fn run(task: &Task, plan: &Plan, settings: MonteCarlo) -> (Tally, Result<(), Error>) {
    let mut tally = Tally::new(plan.queries.len());
    let random = Stream::new(settings.seed);
    let demands = match settings.weighting {
        _ if plan.evidence.is_empty() => Ok(None),
        Weighting::Never => Ok(None),
        Weighting::Always => Ok(Some(Demands::new(&plan.program, &plan.evidence))),
        // The pilot has worlds of its own, so that its verdict does not bias the estimate.
        Weighting::Auto => pilot(task, plan, random.branch(0)),
    };
    let ended = demands.and_then(|demands| {
        with_batches(task.solver, plan, demands.as_ref(), settings, |batches| {
            run_batches(task, plan, batches, settings, demands.is_some(), &mut tally)
        })
    });
    (tally, ended)
}

/// Draws the batches of another process's run.
pub(crate) fn fill(
    task: &Task,
    plan: &Plan,
    settings: MonteCarlo,
    is_weighted: bool,
    delivery: &mut Delivery,
) -> Result<(), Error> {
    let demands = is_weighted.then(|| Demands::new(&plan.program, &plan.evidence));
    let [mut tally, mut batch] = [plan.queries.len(); 2].map(Tally::new);
    with_batches(task.solver, plan, demands.as_ref(), settings, |mut batches| {
        while let Some(wanted) = delivery.wanted() {
            batches.draw(wanted, &mut batch)?;
            delivery.give(|writer| batch.write(writer));
            if delivery.is_opening {
                tally.merge(&batch);
                if tally.width().is_some_and(|width| width <= settings.delta) {
                    break;
                }
            }
        }
        Ok(())
    })
}

/// The demands of the evidence, if weighting would do better than rejection.
fn pilot<'a>(task: &Task, plan: &'a Plan, random: Stream) -> Result<Option<Demands<'a>>, Error> {
    let limits = &task.solver.limits;
    let samples_per_block = |demands, most_blocks| {
        let (mut worlds, mut tally) = (Worlds::new(plan, demands, random), Tally::new(0));
        let mut blocks = 0;
        while blocks < most_blocks && tally.samples() < ENOUGH_AGREEING {
            limits.check_time()?;
            tally.add(&worlds.block(blocks, limits)?, Lanes::ALL);
            blocks += 1;
        }
        Ok::<_, Error>(tally.samples() / blocks as f64)
    };
    let agreeing = samples_per_block(None, PILOT_BLOCKS)?;
    if agreeing >= AMPLE_AGREEING {
        return Ok(None);
    }
    let demands = Demands::new(&plan.program, &plan.evidence);
    let as_costly = agreeing * COST_OF_WEIGHING as f64;
    let is_better = agreeing == 0.0 || samples_per_block(Some(&demands), 1)? > as_costly;
    Ok(is_better.then_some(demands))
}

fn run_batches(
    task: &Task,
    plan: &Plan,
    mut batches: Batches,
    settings: MonteCarlo,
    is_weighted: bool,
    tally: &mut Tally,
) -> Result<(), Error> {
    let mut supply = Supply::of(task, Route::Ground { is_weighted }, settings, None, Some(plan));
    let (mut batch, mut expected) = (Tally::new(plan.queries.len()), 0..1);
    loop {
        task.solver.limits.check_time()?;
        let supplied = match &mut supply {
            Some(supply) => supply.next(expected.clone(), |reader| batch.read(reader))?,
            None => None,
        };
        supplied.map_or_else(|| batches.draw(expected.clone(), &mut batch), Ok)?;
        tally.merge(&batch);

        let done = expected.start + 1;
        let drawn = done.saturating_mul(settings.batch);
        let (samples, width) = (tally.samples(), tally.width().unwrap_or(f64::INFINITY));
        task.tell(Progress::Samples { count: samples.round() as u64, width: width.min(1.0) });
        if width <= settings.delta {
            return Ok(());
        }
        if done == 1 && samples == 0.0 {
            task.find_conflict(&plan.program, &plan.evidence).map_or(Ok(()), Err)?;
        }
        if drawn >= MOST_REJECTIONS && samples == 0.0 {
            return Err(out_of_reach(task, drawn));
        }
        if drawn >= MOST_REJECTIONS && is_weighted && samples < LEAST_EFFECTIVE_SAMPLES {
            let message = format!(
                "the evidence is out of reach: {drawn} weighted worlds count for only {samples:.1}"
            );
            return Err(task.inconsistent_evidence(&message).with_help("use exact inference"));
        }
        expected = expected_after(done, width, settings);
    }
}
