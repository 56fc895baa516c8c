//! Sharing numbered jobs among threads that end with them.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;

use problog_engine::Error;
use problog_inference::Solver;
use problog_inference::internal::{limits_of, thread_count};

/// As much as the main thread has.
const STACK_BYTES: usize = 8 << 20;

/// A run of about this many operations is worth starting a thread for.
const OPERATIONS_PER_RUN: f64 = 50_000.0;
const MOST_RUNS: usize = 128;

/// The result of each job, or the error of the first that has one.
pub(crate) fn map<T: Send>(
    solver: &Solver,
    count: usize,
    job: impl Fn(usize) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let (next, has_failed) = (AtomicUsize::new(0), AtomicBool::new(false));
    // Jobs are taken in order, so all those before an error get finished.
    let work = || {
        let mut done = Vec::new();
        while !has_failed.load(Ordering::Relaxed) {
            let number = next.fetch_add(1, Ordering::Relaxed);
            if number >= count {
                break;
            }
            let result = limits_of(solver).check_time().and_then(|()| job(number));
            has_failed.fetch_or(result.is_err(), Ordering::Relaxed);
            done.push((number, result));
        }
        done
    };
    let threads = if count < 2 { 1 } else { thread_count(solver).min(count).min(MOST_RUNS) };
    let mut done = thread::scope(|scope| {
        // If the system has no threads to give, the result is the same without them.
        let spawn = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let helpers: Vec<_> = (1..threads).flat_map(spawn).collect();
        let mut done = work();
        for helper in helpers {
            done.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        done
    });
    done.sort_unstable_by_key(|(number, _)| *number);
    done.into_iter().map(|(_, result)| result).collect()
}

/// The sum of what `job` gives for each number, and of what it adds to a vector of `width`. The
/// order of the additions depends on the `operations` of all jobs, and not on the threads.
pub(crate) fn sum(
    solver: &Solver,
    (count, operations): (usize, f64),
    width: usize,
    job: impl Fn(usize, &mut [f64]) -> Result<f64, Error> + Sync,
) -> Result<(f64, Vec<f64>), Error> {
    let runs = (operations / OPERATIONS_PER_RUN.max(width as f64)) as usize;
    let length = count.div_ceil(runs.clamp(1, MOST_RUNS)).max(1);
    let runs = map(solver, count.div_ceil(length), |run| {
        let (mut total, mut totals) = (0.0, vec![0.0; width]);
        for number in (run * length..count).take(length) {
            limits_of(solver).check_time()?;
            total += job(number, &mut totals)?;
        }
        Ok((total, totals))
    })?;
    let (mut total, mut totals) = (0.0, vec![0.0; width]);
    for (part, parts) in runs {
        total += part;
        totals.iter_mut().zip(parts).for_each(|(total, part)| *total += part);
    }
    Ok((total, totals))
}
