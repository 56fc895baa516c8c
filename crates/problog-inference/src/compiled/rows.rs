//! Sharing the rows of a batch among threads.
//!
//! The threads end with the batch. A learner may keep thousands of models, and a process that
//! forks would lose the threads of a pool.

use std::sync::{Mutex, PoisonError};
use std::thread;

use problog_circuit::Model;
use problog_engine::{Error, ErrorKind, internal};

use super::CompiledModel;
use crate::solver::thread_count;

/// A thread takes rows of about this many operations at a time, which is worth starting it for.
const OPERATIONS_PER_CHUNK: f64 = 30_000.0;

/// What an evaluation costs besides its circuit and its inputs, in operations.
const OVERHEAD: usize = 100;

const ROWS_FOR_BLOCKS: usize = 16 * Model::LANES;

impl CompiledModel {
    /// Lays out a number, and `width` more, for each row. An error is that of the first row with one.
    /// `of_lanes` may fill the rows of a whole block from its first, and tells whether it has.
    pub(super) fn fill_rows(
        &self,
        rows: usize,
        width: usize,
        of_lanes: impl Fn(usize, &mut [f64], &mut [f64]) -> bool + Sync,
        of_row: impl Fn(usize) -> Result<(f64, Vec<f64>), Error> + Sync,
    ) -> Result<(Vec<f64>, Vec<f64>), Error> {
        let (mut values, mut others) = (self.zeros(rows)?, self.zeros(rows.saturating_mul(width))?);
        let cost = self.operations() + (OVERHEAD + self.facts().len()) as f64;
        let chunk = (OPERATIONS_PER_CHUNK / cost).ceil() as usize;
        // Blocks are worth more than an even share, unless the threads would then be short of work.
        let is_ample = rows >= ROWS_FOR_BLOCKS || cost < OPERATIONS_PER_CHUNK;
        let chunk = if is_ample { chunk.next_multiple_of(Model::LANES) } else { chunk };
        let mut rest = &mut others[..];
        let chunks = values.chunks_mut(chunk).enumerate().map(move |(number, values)| {
            let others = rest.split_off_mut(..values.len() * width).unwrap_or_default();
            (number * chunk, values, others)
        });

        // Chunks are taken in order, so all those before an error get finished.
        let shared = Mutex::new((chunks, Vec::new()));
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let take = || {
            let (chunks, errors) = &mut *lock();
            errors.is_empty().then(|| chunks.next()).flatten()
        };
        let work = || {
            while let Some((first, values, others)) = take() {
                let mut at = 0;
                while at < values.len() {
                    let (values_left, others_left) = (&mut values[at..], &mut others[at * width..]);
                    if at % Model::LANES == 0
                        && values_left.len() >= Model::LANES
                        && of_lanes(first + at, values_left, others_left)
                    {
                        at += Model::LANES;
                        continue;
                    }
                    match of_row(first + at) {
                        Ok(found) => {
                            values_left[0] = found.0;
                            others_left[..width].copy_from_slice(&found.1);
                        }
                        Err(error) => return lock().1.push((first + at, error)),
                    }
                    at += 1;
                }
            }
        };
        thread::scope(|scope| {
            for _ in 1..self.threads_for(rows / chunk) {
                // If the system has no threads to give, the result is the same without them.
                _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
        let (_, errors) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        match errors.into_iter().min_by_key(|(row, _)| *row) {
            Some((row, error)) => Err(in_row(row, error)),
            None => Ok((values, others)),
        }
    }

    fn threads_for(&self, chunks: usize) -> usize {
        if chunks < 2 { 1 } else { thread_count(self.threads).min(chunks) }
    }

    fn zeros(&self, count: usize) -> Result<Vec<f64>, Error> {
        let mut zeros = Vec::new();
        let is_allowed =
            self.limits.memory_left().is_none_or(|left| count <= left / size_of::<f64>());
        if !is_allowed || zeros.try_reserve_exact(count).is_err() {
            let message = "the results of the batch do not fit in memory";
            return Err(Error::new(ErrorKind::OutOfMemory, message));
        }
        zeros.resize(count, 0.0);
        Ok(zeros)
    }
}

fn in_row(row: usize, error: Error) -> Error {
    if error.kind().is_limit() {
        return error;
    }
    internal::with_prefix(error, &format!("in row {row}, "))
}
