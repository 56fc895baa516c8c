//! The tally of any batch of a plan's worlds, by its number.

use std::ops::Range;

use problog_engine::Error;

use super::blocks::{Blocks, Cost};
use super::demands::Demands;
use super::lanes::{LANES, Lanes};
use super::plan::Plan;
use super::random::Stream;
use super::tally::Tally;
use super::worlds::{Block, Worlds};
use crate::{MonteCarlo, Solver};

pub(super) struct Batches<'a, 'b> {
    blocks: Blocks<'a, Worlds<'b>>,
    size: u64,
    /// The number of the next world.
    drawn: u64,
    /// A batch may end within a block, whose other lanes then start the next.
    unfinished: Option<Block>,
}

/// With `demands`, the worlds are weighted.
pub(super) fn with_batches<T>(
    solver: &Solver,
    plan: &Plan,
    demands: Option<&Demands>,
    settings: MonteCarlo,
    work: impl FnOnce(Batches) -> T,
) -> T {
    let weighing = demands.map_or(0, |demands| LANES * demands.size);
    let cost = Cost { work: plan.size() + weighing, bytes: Worlds::bytes(plan) };
    let random = Stream::new(settings.seed).branch(1);
    let new_source = || Worlds::new(plan, demands, random);
    let blocks = Blocks::new(solver, cost, &new_source);
    work(Batches { blocks, size: settings.batch, drawn: 0, unfinished: None })
}

impl Batches<'_, '_> {
    /// Makes `tally` that of the first of the `expected` batches.
    pub(super) fn draw(&mut self, expected: Range<u64>, tally: &mut Tally) -> Result<(), Error> {
        let start = expected.start.saturating_mul(self.size);
        let end = start.saturating_add(self.size);
        let horizon = expected.end.saturating_mul(self.size).max(end);
        if start != self.drawn {
            self.blocks.go_to(start / LANES as u64);
            (self.drawn, self.unfinished) = (start, None);
        }
        tally.clear();
        while self.drawn < end {
            let block = match self.unfinished.take() {
                Some(block) => block,
                None => self.blocks.next((horizon - self.drawn).div_ceil(LANES as u64))?,
            };
            let first = (self.drawn % LANES as u64) as usize;
            let count = (end - self.drawn).min((LANES - first) as u64);
            tally.add(&block, Lanes::range(first..first + count as usize));
            self.drawn += count;
            self.unfinished = (!self.drawn.is_multiple_of(LANES as u64)).then_some(block);
        }
        Ok(())
    }
}
