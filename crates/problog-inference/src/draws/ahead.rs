//! Drawing some blocks ahead, on all threads. Nothing that borrows outlives such a batch.

use problog_engine::{Error, Limits};

use crate::Solver;
use crate::sampling::{Blocks, Cost, Source};

/// How far a stream has got.
pub(super) struct Ahead {
    /// The number of the next block.
    pub next: u64,
    /// Batches double, so that the first sample comes at once.
    size: u64,
    /// What ended the last batch early. It is told once the blocks before it have been used.
    failure: Option<Error>,
}

/// The most that one thread does in a batch. It bounds the memory of what is drawn ahead.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub work: usize,
    pub blocks: usize,
}

struct Shifted<S>(S, u64);

impl<S: Source> Source for Shifted<S> {
    type Block = S::Block;

    fn block(&mut self, number: u64, limits: &Limits) -> Result<S::Block, Error> {
        self.0.block(self.1 + number, limits)
    }
}

impl Ahead {
    pub(super) fn from(first: u64) -> Self {
        Self { next: first, size: 1, failure: None }
    }

    /// The next blocks, of which at most `wanted` are of use.
    pub(super) fn batch<S: Source>(
        &mut self,
        solver: &Solver,
        (cost, share): (Cost, Share),
        wanted: u64,
        new_source: impl Fn() -> S,
    ) -> Result<Vec<S::Block>, Error> {
        self.failure.take().map_or_else(|| solver.limits.check(), Err)?;
        let first = self.next;
        let shifted = || Shifted(new_source(), first);
        let (mut blocks, mut batch) = (Blocks::new(solver, cost, &shifted), Vec::new());
        let most = (share.work / cost.work.max(1)).clamp(1, share.blocks) * solver.thread_count();
        let count = self.size.min(wanted).clamp(1, most as u64);
        for left in (1..=count).rev() {
            match blocks.next(left) {
                Ok(block) => batch.push(block),
                Err(error) => {
                    self.failure = Some(error);
                    break;
                }
            }
        }
        (self.next, self.size) = (first + count, 2 * count);
        Ok(batch)
    }
}
