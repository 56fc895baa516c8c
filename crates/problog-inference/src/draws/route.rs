//! Choosing between the ground program and the machine of one world.
//!
//! The choice does not depend on how many samples are wanted, so a longer run starts as a shorter.

use problog_engine::{Error, ErrorKind, Goal, Grounder, Limits, internal};

use super::Request;
use super::conditioning::{out_of_reach, posterior};
use super::ground::{Ground, GroundStream};
use super::machine::{MachineStream, Patience, Pilot};
use super::sample::Sample;
use super::world::Script;
use crate::grounding::Grounded;
use crate::recorder::Recorded;
use crate::sampling::{MOST_REJECTIONS, may_not_recur};
use crate::task::Task;
use crate::{Solver, Strategy};

/// The steps that grounding gets at first, and then unless single worlds are small.
const FIRST_WORK: u64 = 1 << 15;
const SECOND_WORK: u64 = 1 << 21;
/// A step may take this much of the stacks. It ends a grounding whose answers grow ever longer.
const BYTES_PER_WORK: u64 = 256;
/// Worlds are small if this many of them take fewer calls, and none makes more decisions.
const SMALL_WORLDS: Patience = Patience { agreeing: 32, worlds: 32, calls: FIRST_WORK };
const DECISIONS_OF_SMALL_WORLD: u64 = 1 << 12;
/// Only a ground program reaches rare evidence. So whenever rejection runs out of patience,
/// grounding gets another try with this much work.
const ROUNDS: [(Patience, u64); 2] = [
    (Patience { agreeing: 4, worlds: 1 << 13, calls: 1 << 22 }, SECOND_WORK),
    (Patience { agreeing: 1, worlds: MOST_REJECTIONS, calls: 1 << 28 }, 1 << 23),
];

pub(super) enum Route {
    Ground(Box<GroundStream>),
    Machine(Box<MachineStream>),
}

impl Route {
    pub(super) fn choose(task: &mut Task, goals: &[Goal], request: Request) -> Result<Self, Error> {
        let (program, evidence, strategy) = (task.program, task.evidence, task.strategy(goals));
        let may_ground = strategy != Strategy::Sld;
        let mut attempts = Attempts { goals, request, may_ground, work: 0, may_write: false };
        if let Some(route) = attempts.ground(task, FIRST_WORK)? {
            return Ok(route);
        }
        let all = task.with_observed(goals);
        let is_search =
            strategy == Strategy::Auto && internal::suits_proof_search(program, &all, true);
        let mut has_tables = may_ground && !is_search;
        if may_ground && !has_small_worlds(task, &all, has_tables, request)? {
            if let Some(route) = attempts.ground(task, SECOND_WORK)? {
                return Ok(route);
            }
            has_tables = true;
        }

        let script = |goals: &[Goal], request| Script {
            evidence: evidence.to_vec(),
            goals: goals.to_vec(),
            has_tables,
            most_decisions: u64::MAX,
            request,
        };
        let machine =
            || Self::Machine(Box::new(MachineStream::new(program, script(goals, request))));
        if evidence.is_empty() {
            return Ok(machine());
        }
        attempts.may_write = true;
        let mut pilot = Pilot::new(program, script(&[], request.bare()));
        for (patience, work) in ROUNDS {
            if pilot.succeeds(task.solver, patience)? {
                return Ok(machine());
            }
            // Even if the queries have no ground program, the evidence may, and prove impossible.
            task.ground_conflict().map_or(Ok(()), Err)?;
            if let Some(route) = attempts.ground(task, work)? {
                return Ok(route);
            }
        }
        Err(out_of_reach(evidence, pilot.furthest, pilot.worlds).with_help(
            "it is impossible or very unlikely, and rare evidence needs a program that can be grounded",
        ))
    }

    /// The samples that can be taken.
    pub(super) fn ready(&self) -> u64 {
        match self {
            Self::Ground(stream) => stream.ready,
            Self::Machine(stream) => stream.ready(),
        }
    }

    /// Draws some more worlds, towards the `wanted` samples. All of them may be rejected.
    pub(super) fn draw_ahead(&mut self, solver: &Solver, wanted: u64) -> Result<(), Error> {
        match self {
            Self::Ground(stream) => stream.draw_ahead(solver, wanted),
            Self::Machine(stream) => stream.draw_ahead(solver, wanted),
        }
    }

    pub(super) fn take(&mut self) -> Option<Sample> {
        match self {
            Self::Ground(stream) => stream.take(),
            Self::Machine(stream) => stream.take(),
        }
    }
}

fn with_stacks_for(limits: &Limits, work: u64) -> Limits {
    limits.clone().max_stack((BYTES_PER_WORK * work) as usize)
}

fn has_small_worlds(
    task: &Task,
    goals: &[&Goal],
    has_tables: bool,
    request: Request,
) -> Result<bool, Error> {
    let script = Script {
        evidence: Vec::new(),
        goals: goals.iter().copied().cloned().collect(),
        has_tables,
        most_decisions: DECISIONS_OF_SMALL_WORLD,
        request: request.bare(),
    };
    let solver = task.solver.clone().limits(with_stacks_for(&task.solver.limits, FIRST_WORK));
    match Pilot::new(task.program, script).succeeds(&solver, SMALL_WORLDS) {
        Err(error) if may_not_recur(&error) || error.kind() == ErrorKind::Halted => Ok(false),
        ended => ended,
    }
}

struct Attempts<'a> {
    goals: &'a [Goal],
    request: Request,
    /// Whether more work could give a ground program.
    may_ground: bool,
    /// What the last attempt had.
    work: u64,
    /// A program that writes should do so in each sample, unless its evidence is too rare for that.
    may_write: bool,
}

impl Attempts<'_> {
    fn ground(&mut self, task: &mut Task, work: u64) -> Result<Option<Route>, Error> {
        if !self.may_ground || work <= self.work {
            return Ok(None);
        }
        let recorded = Recorded::new(task.program);
        let limits = with_stacks_for(&task.solver.limits, work);
        let mut grounded = Grounded::new(Grounder::within(&recorded.program, &limits, work));
        let ended = grounded.ground(task, self.goals);
        let written = recorded.take();
        if !self.may_write && !written.is_empty() {
            return Ok(None);
        }
        self.work = work;
        let mut ground = match ended.and_then(|()| Ground::new(grounded, self.request)) {
            Ok(ground) => ground,
            Err(error) if may_not_recur(&error) => {
                self.may_ground = error.kind() == ErrorKind::OutOfMemory;
                return Ok(None);
            }
            Err(error) => return written.pass_on(task.program.host()).and(Err(error)),
        };
        written.pass_on(task.program.host())?;
        ground.posterior = posterior(task, &ground)?;
        Ok(Some(Route::Ground(Box::new(GroundStream::new(ground)))))
    }
}
