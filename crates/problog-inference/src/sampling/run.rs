//! Sampling a plan until its intervals are narrow enough.

use problog_engine::Error;

use super::blocks::{Blocks, Cost, Source};
use super::demands::Demands;
use super::lanes::{LANES, Lanes};
use super::plan::Plan;
use super::random::Stream;
use super::tally::Tally;
use super::worlds::Worlds;
use crate::monte_carlo::{MOST_REJECTIONS, out_of_reach};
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
/// An early interval says little about the samples to come, so at most this many times as many as
/// have been taken are computed ahead.
const MOST_AHEAD: f64 = 64.0;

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
        let weighing = demands.as_ref().map_or(0, |demands| LANES * demands.size);
        let cost = Cost { work: plan.size() + weighing, bytes: Worlds::bytes(plan) };
        let new_source = || Worlds::new(plan, demands.as_ref(), random.branch(1));
        let blocks = Blocks::new(task.solver, cost, &new_source);
        run_batches(task, blocks, settings, demands.is_some(), &mut tally)
    });
    (tally, ended)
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
    mut blocks: Blocks<Worlds>,
    settings: MonteCarlo,
    is_weighted: bool,
    tally: &mut Tally,
) -> Result<(), Error> {
    let (mut drawn, mut expected) = (0_u64, 0_u64);
    // A batch may end within a block, whose other lanes then start the next.
    let mut unfinished = None;
    loop {
        task.solver.limits.check_time()?;
        let (mut longer, end) = (tally.clone(), drawn.saturating_add(settings.batch));
        while drawn < end {
            let block = match unfinished.take() {
                Some(block) => block,
                None => blocks.next((expected.max(end) - drawn).div_ceil(LANES as u64))?,
            };
            let first = (drawn % LANES as u64) as usize;
            let count = (end - drawn).min((LANES - first) as u64);
            longer.add(&block, Lanes::range(first..first + count as usize));
            drawn += count;
            unfinished = (!drawn.is_multiple_of(LANES as u64)).then_some(block);
        }
        *tally = longer;

        let (samples, width) = (tally.samples(), tally.width().unwrap_or(f64::INFINITY));
        task.tell(Progress::Samples { count: samples.round() as u64, width: width.min(1.0) });
        if width <= settings.delta {
            return Ok(());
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
        expected = (drawn as f64 * (width / settings.delta).powi(2).min(MOST_AHEAD)) as u64;
    }
}
