//! The counts of any batch of worlds, by running the program in each of them on several threads.

use std::sync::atomic::{AtomicU64, Ordering};

use problog_engine::{Answer, Error, Evidence, Goal, Machine};
use problog_syntax::{Term, TermBuilder};
use rayon::ThreadPoolBuilder;
use rustc_hash::FxHashMap;

use super::Sampler;
use crate::delegation::{Reader, Writer};
use crate::task::Task;
use crate::{MonteCarlo, Strategy};

/// A thread takes as many samples at a time as make about this many calls.
const CALLS_PER_CHUNK: u64 = 2000;
/// A machine that has kept this much from its samples is replaced.
const MOST_RETAINED_BYTES: u64 = 256 << 20;

/// What a batch has found.
pub(crate) struct Counts {
    /// The worlds that agreed with the evidence.
    pub accepted: u64,
    /// How many of them had each answer. An answer may be listed once for each thread.
    pub successes: Vec<(Term, u64)>,
}

impl Counts {
    pub(crate) fn write(&self, writer: &mut Writer) {
        writer.word(self.accepted);
        writer.count(self.successes.len());
        for (answer, count) in &self.successes {
            writer.term(answer);
            writer.word(*count);
        }
    }

    pub(crate) fn read(reader: &mut Reader, batch: u64) -> Option<Self> {
        let accepted = reader.word().filter(|&accepted| accepted <= batch)?;
        let successes = (0..reader.count()?)
            .map(|_| Some((reader.term()?, reader.word().filter(|&count| count <= accepted)?)));
        Some(Self { accepted, successes: successes.collect::<Option<_>>()? })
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

pub(crate) struct Machines<'a, 'b> {
    task: &'b Task<'a>,
    goal: &'b Goal,
    settings: MonteCarlo,
    workers: Vec<Worker<'a>>,
    /// The threads beside the caller's, if there are any to use.
    pool: Option<rayon::ThreadPool>,
    /// The calls of the workers that have been replaced.
    earlier_calls: u64,
}

impl<'a, 'b> Machines<'a, 'b> {
    pub(crate) fn new(task: &'b Task<'a>, goal: &'b Goal, settings: MonteCarlo) -> Self {
        let threads = task.solver.thread_count();
        // If the system has no threads to give, the result is the same without them.
        let pool = (threads > 1)
            .then(|| ThreadPoolBuilder::new().num_threads(threads - 1).build().ok())
            .flatten();
        let threads = if pool.is_some() { threads } else { 1 };
        let workers = (0..threads).map(|_| Worker::new(task, goal, settings.seed)).collect();
        Self { task, goal, settings, workers, pool, earlier_calls: 0 }
    }

    pub(crate) fn calls(&self) -> u64 {
        self.earlier_calls + self.workers.iter().map(|w| w.total(Machine::calls)).sum::<u64>()
    }

    /// After an error, no other batch may be drawn.
    pub(crate) fn draw(&mut self, number: u64) -> Result<Counts, Error> {
        for worker in &mut self.workers {
            if worker.total(|machine| machine.retained_bytes() as u64) > MOST_RETAINED_BYTES {
                self.earlier_calls += worker.total(Machine::calls);
                *worker = Worker::new(self.task, self.goal, self.settings.seed);
            }
        }
        let [next, end] =
            [number, number + 1].map(|n| AtomicU64::new(n.saturating_mul(self.settings.batch)));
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
        let mut successes = Vec::new();
        for Worker { machine, counts, .. } in &mut self.workers {
            for (answer, (count, _)) in counts.drain() {
                successes.push((machine.answer_term(answer)?, count));
            }
        }
        let accepted = self.workers.iter_mut().map(|w| std::mem::take(&mut w.accepted)).sum();
        Ok(Counts { accepted, successes })
    }
}
