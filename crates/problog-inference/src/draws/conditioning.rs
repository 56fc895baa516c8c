//! Choosing how to draw a ground program given its evidence.
//!
//! Rejection suits likely evidence and compiling suits simple evidence, so they race under a growing
//! budget. The pilot of rejection has worlds of its own, so the verdict biases no sample.

use problog_bdd::BddError;
use problog_circuit::{CircuitError, Compiler, Setting};
use problog_engine::{Error, ErrorKind, Evidence, Limits};
use problog_ground::{Literal, Restriction};

use super::ground::Ground;
use super::posterior::Posterior;
use crate::diagrams::{negative_cycle, time_limit};
use crate::sampling::{LANES, Lanes, Plan, Source, Worlds};
use crate::task::Task;

/// For each round, the pilot's operations on lanes so far, and the bytes that compiling may take.
const ROUNDS: [(u64, usize); 4] =
    [(1 << 14, 1 << 22), (1 << 23, 1 << 25), (1 << 27, 1 << 28), (1 << 30, 1 << 31)];
const LEAST_BLOCKS: u64 = 8;
/// The pilot ends when this many worlds agree.
const ENOUGH_AGREEING: u64 = 32;
/// Nothing is compiled if this many worlds of a block agree.
const AMPLE_AGREEING: u64 = 2;

struct Pilot<'a> {
    /// Its queries are the observations.
    worlds: Worlds<'a>,
    size: u64,
    blocks: u64,
    agreeing: u64,
    /// The most observations, from the first on, that one world has agreed with.
    furthest: usize,
}

impl Pilot<'_> {
    fn run(&mut self, work: u64, limits: &Limits) -> Result<(), Error> {
        while self.blocks < (work / self.size).max(LEAST_BLOCKS) && self.agreeing < ENOUGH_AGREEING
        {
            limits.check_time()?;
            let mut open = Lanes::ALL;
            let observations = self.worlds.block(self.blocks, limits)?.queries.into_iter();
            let passed = observations.take_while(|&lanes| {
                open &= lanes;
                !open.is_empty()
            });
            self.furthest = self.furthest.max(passed.count());
            self.agreeing += open.count();
            self.blocks += 1;
        }
        Ok(())
    }

    fn work_per_sample(&self) -> f64 {
        (self.blocks * self.size) as f64 / self.agreeing as f64
    }
}

/// How to draw the choices that the evidence depends on; `None` for rejection.
pub(super) fn posterior(task: &mut Task, ground: &Ground) -> Result<Option<Posterior>, Error> {
    if let Some(position) = ground.evidence.iter().position(|&seen| seen == Literal::FALSE) {
        return Err(task.impossible(position));
    }
    if ground.evidence.is_empty() {
        return Ok(None);
    }
    let evidence =
        Restriction::new(&ground.plan.program, &ground.evidence).map_err(negative_cycle)?;
    let plan = Plan::new(evidence.program.clone(), &[], &evidence.roots);
    let worlds = Worlds::unweighted(&plan, ground.random.branch(0));
    // Starting a block costs something too.
    let size = plan.size() as u64 + 8;
    let mut pilot = Pilot { worlds, size, blocks: 0, agreeing: 0, furthest: 0 };
    let (mut compiled, mut is_checked) = (None::<Posterior>, false);
    for (work, bytes) in ROUNDS {
        pilot.run(work, &task.solver.limits)?;
        if pilot.agreeing >= AMPLE_AGREEING * pilot.blocks {
            return Ok(None);
        }
        if pilot.agreeing == 0 && !std::mem::replace(&mut is_checked, true) {
            task.find_conflict(&evidence.program, &evidence.roots).map_or(Ok(()), Err)?;
        }
        if compiled.is_none() {
            compiled = compile(task, &evidence, bytes, true)?;
        }
        // A circuit that subtracts is slow to draw from, so one that does not is tried for too.
        if compiled.as_ref().is_some_and(Posterior::is_stepwise) {
            let other = compile(task, &evidence, bytes, false)?;
            compiled = other.filter(|other| !other.is_stepwise()).or(compiled);
        }
        let is_affordable = |found: &Posterior| !found.is_stepwise() || found.work <= work as f64;
        if pilot.agreeing >= ENOUGH_AGREEING || compiled.as_ref().is_some_and(is_affordable) {
            break;
        }
    }
    if compiled.is_none() && pilot.agreeing == 0 {
        let worlds = pilot.blocks * LANES as u64;
        return Err(out_of_reach(task.evidence, pilot.furthest, worlds)
            .with_help("it is impossible or very unlikely, and too complex to compile"));
    }
    Ok(compiled.filter(|posterior| posterior.work < pilot.work_per_sample()))
}

/// `None` if it takes more than `bytes`.
fn compile(
    task: &mut Task,
    evidence: &Restriction,
    bytes: usize,
    may_subtract: bool,
) -> Result<Option<Posterior>, Error> {
    let compiled = task.with_diagrams(bytes, |_, backend, limits| {
        let compiler = Compiler::new(backend, limits);
        let compiler = if may_subtract { compiler } else { compiler.without_subtraction() };
        Ok(compiler.compile(&evidence.program, &[], &evidence.roots, &[]))
    })?;
    let posterior = compiled.and_then(|model| {
        let model = model.limits(time_limit(&task.solver.limits));
        let probability = model.evaluate(Setting::new(model.probabilities()))?.evidence;
        Posterior::new(model, probability, evidence)
    });
    match posterior {
        Ok(posterior) => Ok(Some(posterior)),
        Err(CircuitError::InconsistentEvidence) => {
            Err(task.conflict(&evidence.program, &evidence.roots))
        }
        Err(CircuitError::Diagram(BddError::OutOfMemory | BddError::TooManyVariables { .. })) => {
            Ok(None)
        }
        Err(cause) => Err(task.circuit_error(cause)),
    }
}

/// The error for when no sampled world has got past the observation at `position`.
pub(super) fn out_of_reach(evidence: &[Evidence], position: usize, worlds: u64) -> Error {
    let Evidence { goal, holds, .. } = &evidence[position];
    let given = if position > 0 { ", together with the evidence before it" } else { "" };
    let message = format!("{} is {holds} in none of {worlds} sampled worlds{given}", goal.term());
    Error::new(ErrorKind::InconsistentEvidence, message).at(goal.location())
}
