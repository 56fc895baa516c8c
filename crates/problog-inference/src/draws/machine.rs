//! Samples from running the program in one world after another.
//!
//! Each batch has new machines, so what they keep from world to world does not pile up.

use std::cell::{Cell, OnceCell};
use std::collections::VecDeque;

use problog_engine::{Error, Program};

use super::ahead::{Ahead, Share};
use super::sample::Sample;
use super::world::{Runner, Script, Verdict, World};
use crate::Solver;
use crate::recorder::{Recorded, Written};
use crate::sampling::Cost;

const SHARE: Share = Share { work: 1 << 22, blocks: 1 << 10 };
/// In operations on lanes, which is what threads are started for.
const WORK_PER_CALL: u64 = 64;
/// A pilot's worlds are numbered from here, so that no sample is one of them.
const FIRST_OF_PILOT: u64 = 1 << 63;

pub(super) struct MachineStream {
    program: Program,
    script: Script,
    ahead: Ahead,
    /// The worlds that have been run, those of them that agreed, and the calls of all.
    drawn: u64,
    agreeing: u64,
    calls: u64,
    /// The samples that are ready, each with what its world wrote as errors.
    samples: VecDeque<(Sample, String)>,
    /// The error of the world after those, and what it wrote first.
    failure: Option<(Error, Written)>,
}

impl MachineStream {
    pub(super) fn new(program: &Program, script: Script) -> Self {
        let (program, ahead, samples) = (program.clone(), Ahead::from(0), VecDeque::new());
        Self { program, script, ahead, drawn: 0, agreeing: 0, calls: 0, samples, failure: None }
    }

    pub(super) fn ready(&self) -> u64 {
        self.samples.len() as u64
    }

    /// About as many worlds as give the `wanted` samples.
    fn worlds(&mut self, solver: &Solver, wanted: u64) -> Result<Vec<World>, Error> {
        let Self { program, script, ahead, .. } = self;
        let copies: Vec<_> = (0..solver.thread_count()).map(|_| OnceCell::new()).collect();
        let used = Cell::new(0);
        let new_source = || {
            let copy = &copies[used.replace(used.get() + 1)];
            Runner::new(script, copy.get_or_init(|| Recorded::new(program)), &solver.limits)
        };
        let work = WORK_PER_CALL.saturating_mul(1 + self.calls / self.drawn.max(1));
        let cost = Cost { work: work.min(u32::MAX.into()) as usize, bytes: 0 };
        let wanted = wanted.saturating_mul((self.drawn + 1) / (self.agreeing + 1));
        let batch = ahead.batch(solver, (cost, SHARE), wanted, new_source)?;
        let worlds: Vec<World> = batch.into_iter().flatten().collect();
        for world in &worlds {
            self.drawn += 1;
            self.calls += world.calls;
            self.agreeing += u64::from(matches!(world.verdict, Verdict::Agrees(_)));
        }
        Ok(worlds)
    }

    pub(super) fn draw_ahead(&mut self, solver: &Solver, wanted: u64) -> Result<(), Error> {
        if let Some((error, written)) = self.failure.take() {
            // What led to a fault may explain it, but a limit leaves only whole samples.
            if !error.kind().is_limit() {
                written.pass_on(self.program.host())?;
            }
            return Err(error);
        }
        for World { verdict, written, .. } in self.worlds(solver, wanted)? {
            match verdict {
                Verdict::Agrees(sample) => {
                    let sample = Sample { output: written.output, ..sample };
                    self.samples.push_back((sample, written.errors));
                }
                Verdict::Contradicts(_) => {}
                Verdict::Fails(error) => {
                    self.failure = Some((error, written));
                    break;
                }
            }
        }
        Ok(())
    }

    pub(super) fn take(&mut self) -> Option<Sample> {
        let (sample, errors) = self.samples.pop_front()?;
        if !errors.is_empty() {
            // If this fails, there is nowhere to say so.
            let _ = self.program.host().write_error(&errors);
        }
        Some(sample)
    }
}

/// How long a pilot may look for how many worlds that agree with the evidence.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    pub agreeing: u64,
    pub worlds: u64,
    pub calls: u64,
}

/// Runs only the evidence, to learn whether rejection would get anywhere. It counts worlds in their
/// order, so that how many a batch has changes nothing.
pub(super) struct Pilot {
    stream: MachineStream,
    unread: VecDeque<World>,
    pub worlds: u64,
    agreeing: u64,
    calls: u64,
    /// The most observations, from the first on, that a rejected world has agreed with.
    pub furthest: usize,
}

impl Pilot {
    pub(super) fn new(program: &Program, script: Script) -> Self {
        let stream = MachineStream::new(program, script);
        let stream = MachineStream { ahead: Ahead::from(FIRST_OF_PILOT), ..stream };
        Self { stream, unread: VecDeque::new(), worlds: 0, agreeing: 0, calls: 0, furthest: 0 }
    }

    pub(super) fn succeeds(&mut self, solver: &Solver, patience: Patience) -> Result<bool, Error> {
        while self.agreeing < patience.agreeing {
            if self.worlds >= patience.worlds || self.calls >= patience.calls {
                return Ok(false);
            }
            let Some(world) = self.unread.pop_front() else {
                self.unread = self.stream.worlds(solver, patience.agreeing - self.agreeing)?.into();
                continue;
            };
            (self.worlds, self.calls) = (self.worlds + 1, self.calls + world.calls);
            match world.verdict {
                Verdict::Agrees(_) => self.agreeing += 1,
                Verdict::Contradicts(position) => self.furthest = self.furthest.max(position),
                Verdict::Fails(error) => return Err(error),
            }
        }
        Ok(true)
    }
}
