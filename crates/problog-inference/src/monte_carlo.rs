//! Monte Carlo that runs the program in each world: Algorithm 4 of the paper.
//!
//! It stops when the whole interval is at most δ wide, as the paper's tables do. The interval is
//! Wilson's with z = 2, since the normal one has no width when every sample agrees. A world
//! that contradicts the evidence is rejected.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use problog_engine::{Answer, Error, ErrorKind, Evidence, Goal, Machine};
use problog_syntax::{Term, TermBuilder};
use rayon::ThreadPoolBuilder;
use rustc_hash::FxHashMap;

use crate::answers::complete;
use crate::sampler::Sampler;
use crate::sampling::{thread_count, wilson_interval};
use crate::task::Task;
use crate::{Estimate, MonteCarlo, Progress, Strategy};

/// A thread takes as many samples at a time as make about this many calls.
const CALLS_PER_CHUNK: u64 = 2000;
/// A machine that has kept this much from its samples is replaced.
const MOST_RETAINED_BYTES: u64 = 256 << 20;
/// After this many worlds without one that agrees, the evidence is taken to be out of reach.
pub(crate) const MOST_REJECTIONS: u64 = 1_000_000;

pub(crate) fn out_of_reach(task: &Task, drawn: u64) -> Error {
    task.inconsistent_evidence(&format!("none of {drawn} sampled worlds agrees with the evidence"))
        .with_help(
            "if it is only very unlikely, use exact inference, or weighting on the tabled route",
        )
}

pub(crate) fn estimate(query: Term, probability: f64, samples: f64) -> Estimate {
    let (lower, upper) = wilson_interval(probability, samples);
    Estimate {
        probability: Some(probability),
        lower: Some(lower),
        upper: Some(upper),
        samples: Some(samples.round() as u64),
        ..Estimate::of(query)
    }
}

/// Aligned, so that no two threads write to one cache line.
#[repr(align(128))]
struct Worker<'a> {
    machine: Machine<'a, Sampler>,
    /// Runs the evidence, in the same world.
    witness: Option<Machine<'a, Sampler>>,
    drawn: u64,
    /// The samples of this batch that agreed with the evidence.
    accepted: u64,
    /// For each answer, the samples of this batch that had it, and the last of them.
    counts: FxHashMap<Answer, (u64, u64)>,
    failure: Option<(u64, Error)>,
}

/// One goal that succeeds in the worlds that agree with all the evidence.
fn agreement(evidence: &[Evidence]) -> Option<Goal> {
    let mut builder = TermBuilder::default();
    for Evidence { goal, holds, .. } in evidence {
        // Negating twice keeps the variables of one observation from the next.
        builder.term(goal.term().root());
        (0..=usize::from(*holds)).for_each(|_| builder.compound("\\+", 1));
    }
    (1..evidence.len()).for_each(|_| builder.compound(",", 2));
    (!evidence.is_empty()).then(|| Goal::existential(builder.finish()))
}

impl<'a> Worker<'a> {
    fn new(task: &Task<'a>, goal: &Goal, seed: u64) -> Self {
        let machine = |goal: &Goal| {
            let mut machine = Machine::new(task.program, Sampler::new(seed), &task.solver.limits);
            if task.statistics.strategy == Some(Strategy::Tabled) {
                machine = machine.with_tables();
            }
            machine.start(goal);
            machine
        };
        let witness = agreement(task.evidence).as_ref().map(machine);
        Self {
            machine: machine(goal),
            witness,
            drawn: 0,
            accepted: 0,
            counts: FxHashMap::default(),
            failure: None,
        }
    }

    fn total(&self, measure: impl Fn(&Machine<'a, Sampler>) -> u64) -> u64 {
        self.witness.iter().chain([&self.machine]).map(measure).sum()
    }

    /// Takes samples from `next` until `end`, which an error moves forward to its own sample.
    fn work(&mut self, next: &AtomicU64, end: &AtomicU64) {
        loop {
            let chunk =
                (CALLS_PER_CHUNK * self.drawn / (self.total(Machine::calls) + 1)).clamp(1, 64);
            let first = next.fetch_add(chunk, Ordering::Relaxed);
            for sample in first..first + chunk {
                if sample >= end.load(Ordering::Relaxed) {
                    return;
                }
                if let Err(error) = self.sample(sample) {
                    end.fetch_min(sample, Ordering::Relaxed);
                    self.failure = Some((sample, error));
                    return;
                }
            }
        }
    }

    fn sample(&mut self, sample: u64) -> Result<(), Error> {
        self.drawn += 1;
        if let Some(witness) = &mut self.witness {
            witness.observer().enter_world(sample);
            witness.restart();
            if witness.next_answer()?.is_none() {
                return Ok(());
            }
        }
        self.accepted += 1;
        self.machine.observer().enter_world(sample);
        self.machine.restart();
        while let Some(answer) = self.machine.next_answer()? {
            let (count, last) = self.counts.entry(answer).or_insert((1, sample));
            *count += u64::from(std::mem::replace(last, sample) != sample);
            self.machine.skip_longer_proofs();
        }
        Ok(())
    }
}

struct Sampling<'a> {
    workers: Vec<Worker<'a>>,
    /// The threads beside the caller's, if there are any to use.
    pool: Option<rayon::ThreadPool>,
    accepted: u64,
    successes: FxHashMap<Term, u64>,
}

impl Sampling<'_> {
    /// Adds a whole batch to the counts, or nothing.
    fn run_batch(&mut self, samples: Range<u64>) -> Result<(), Error> {
        let (next, end) = (AtomicU64::new(samples.start), AtomicU64::new(samples.end));
        let work = |worker: &mut Worker| worker.work(&next, &end);
        match (&self.pool, &mut self.workers[..]) {
            (Some(pool), [own, others @ ..]) => pool.in_place_scope(|scope| {
                others.iter_mut().for_each(|worker| scope.spawn(|_| work(worker)));
                work(own);
            }),
            _ => self.workers.iter_mut().for_each(work),
        }
        let failures = self.workers.iter_mut().filter_map(|worker| worker.failure.take());
        if let Some((_, error)) = failures.min_by_key(|(sample, _)| *sample) {
            return Err(error);
        }
        let mut counted = Vec::new();
        for Worker { machine, counts, .. } in &mut self.workers {
            for (answer, (count, _)) in counts.drain() {
                counted.push((machine.answer_term(answer)?, count));
            }
        }
        self.accepted +=
            self.workers.iter_mut().map(|w| std::mem::take(&mut w.accepted)).sum::<u64>();
        for (answer, count) in counted {
            *self.successes.entry(answer).or_default() += count;
        }
        Ok(())
    }

    fn widest_interval(&self) -> f64 {
        let width = |successes: u64| {
            let samples = self.accepted as f64;
            let (lower, upper) = wilson_interval(successes as f64 / samples, samples);
            upper - lower
        };
        self.successes.values().copied().map(width).fold(width(0), f64::max)
    }
}

pub(crate) fn solve(task: &mut Task, goal: &Goal, settings: MonteCarlo) -> Result<(), Error> {
    if settings.must_weigh(task.evidence) {
        let message = "likelihood weighting needs the ground program";
        return Err(Error::new(ErrorKind::Unsupported, message).with_help("use --strategy tabled"));
    }
    let threads = thread_count(task.solver);
    // If the system has no threads to give, the result is the same without them.
    let pool = (threads > 1)
        .then(|| ThreadPoolBuilder::new().num_threads(threads - 1).build().ok())
        .flatten();
    let threads = if pool.is_some() { threads } else { 1 };
    let workers = (0..threads).map(|_| Worker::new(task, goal, settings.seed)).collect();
    let mut sampling = Sampling { workers, pool, accepted: 0, successes: FxHashMap::default() };

    let mut drawn: u64 = 0;
    let ended = loop {
        let end = drawn.saturating_add(settings.batch);
        match task.solver.limits.check_time().and_then(|()| sampling.run_batch(drawn..end)) {
            Ok(()) => drawn = end,
            Err(error) if error.kind().is_limit() && sampling.accepted > 0 => break Err(error),
            Err(error) => return Err(error),
        }
        if sampling.accepted == 0 && drawn >= MOST_REJECTIONS {
            return Err(out_of_reach(task, drawn));
        }
        let width = if sampling.accepted == 0 { f64::INFINITY } else { sampling.widest_interval() };
        task.tell(Progress::Samples { count: sampling.accepted, width: width.min(1.0) });
        if width <= settings.delta {
            break Ok(());
        }
        for worker in &mut sampling.workers {
            if worker.total(|machine| machine.retained_bytes() as u64) > MOST_RETAINED_BYTES {
                task.statistics.calls += worker.total(Machine::calls);
                *worker = Worker::new(task, goal, settings.seed);
            }
        }
    };
    task.statistics.calls +=
        sampling.workers.iter().map(|worker| worker.total(Machine::calls)).sum::<u64>();

    let samples = sampling.accepted as f64;
    let mut successes: Vec<(Term, u64)> = sampling.successes.into_iter().collect();
    successes.sort_by_cached_key(|(answer, _)| answer.to_string());
    for (query, successes) in complete(successes, goal)? {
        task.estimates.push(estimate(query, successes as f64 / samples, samples));
    }
    ended
}
