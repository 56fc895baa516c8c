//! Blocks of samples in their order, computed ahead on several threads.
//!
//! A block depends only on its number. So the threads, and how far ahead they work, change nothing.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use problog_engine::{Error, Limits};

use crate::Solver;

/// Less work than this is not worth starting a thread for.
const LEAST_WORK_PER_THREAD: u64 = 1 << 16;
/// A thread does about this much before its blocks are read, so that there is progress to report.
const MOST_WORK_PER_THREAD: u64 = 1 << 23;
const MOST_BLOCKS_PER_THREAD: u64 = 1 << 10;
/// What all the threads may hold together, unless the memory limit leaves less.
const MOST_BYTES: usize = 2 << 30;

pub(crate) trait Source: Send {
    type Block: Send;

    fn block(&mut self, number: u64, limits: &Limits) -> Result<Self::Block, Error>;
}

/// What a source needs.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    /// Roughly the operations for one block.
    pub work: usize,
    pub bytes: usize,
}

pub(crate) struct Blocks<'a, S: Source> {
    new_source: &'a dyn Fn() -> S,
    sources: Vec<S>,
    limits: &'a Limits,
    most_threads: u64,
    work: u64,
    computed: u64,
    ready: VecDeque<Result<S::Block, Error>>,
}

impl<'a, S: Source> Blocks<'a, S> {
    pub(crate) fn new(solver: &'a Solver, cost: Cost, new_source: &'a dyn Fn() -> S) -> Self {
        let spare = solver.limits.memory_left().map_or(MOST_BYTES, |left| MOST_BYTES.min(left / 2));
        let most_threads = solver.thread_count().min(spare / cost.bytes.max(1)).max(1);
        Self {
            new_source,
            sources: Vec::new(),
            limits: &solver.limits,
            most_threads: most_threads as u64,
            work: cost.work.max(1) as u64,
            computed: 0,
            ready: VecDeque::new(),
        }
    }

    /// The next block, of about `expected` that are still to be asked for.
    pub(crate) fn next(&mut self, expected: u64) -> Result<S::Block, Error> {
        loop {
            match self.ready.pop_front() {
                Some(block) => return block,
                None => self.compute(expected),
            }
        }
    }

    /// Makes this the number of the next block.
    pub(super) fn go_to(&mut self, number: u64) {
        self.ready.clear();
        self.computed = number;
    }

    fn compute(&mut self, expected: u64) {
        let per_thread = (MOST_WORK_PER_THREAD / self.work).clamp(1, MOST_BLOCKS_PER_THREAD);
        let count = expected.clamp(1, per_thread * self.most_threads);
        let threads = (count.saturating_mul(self.work) / LEAST_WORK_PER_THREAD)
            .clamp(1, count.min(self.most_threads)) as usize;
        self.sources.resize_with(self.sources.len().max(threads), self.new_source);

        let (next, end, limits) =
            (AtomicU64::new(self.computed), self.computed + count, self.limits);
        let work = |source: &mut S| {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let block = |n| (n, limits.check_time().and_then(|()| source.block(n, limits)));
            numbers.take_while(|&number| number < end).map(block).collect::<Vec<_>>()
        };
        let (own, others) = self.sources[..threads].split_at_mut(1);
        let mut blocks = thread::scope(|scope| {
            // If the system has no threads to give, the caller's does their work.
            let start = |source| thread::Builder::new().spawn_scoped(scope, || work(source)).ok();
            let started: Vec<_> = others.iter_mut().filter_map(start).collect();
            let mut blocks = work(&mut own[0]);
            for other in started {
                blocks
                    .extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            blocks
        });
        blocks.sort_unstable_by_key(|&(number, _)| number);
        self.ready.extend(blocks.into_iter().map(|(_, block)| block));
        self.computed = end;
    }
}
