//! Choosing between the ground program and the machine of one world.
//!
//! The choice does not depend on how many samples are wanted, so a longer run starts as a shorter.

use problog_engine::{Error, ErrorKind, Goal, Grounder};

use super::Request;
use super::conditioning::{out_of_reach, posterior};
use super::ground::{Ground, GroundStream};
use super::machine::{MachineStream, Patience, Pilot};
use super::recorder::Recorded;
use super::sample::Sample;
use super::world::Script;
use crate::monte_carlo::MOST_REJECTIONS;
use crate::sampling::may_not_recur;
use crate::tabled::Grounded;
use crate::task::Task;
use crate::{Solver, Strategy};

/// The calls and rules that grounding gets at first.
const FIRST_WORK: u64 = 1 << 20;
/// The same for a program whose text suggests that its grounding has no end.
const FIRST_WORK_IF_DOUBTFUL: u64 = 1 << 15;
/// Only a ground program reaches rare evidence. So whenever rejection runs out of patience,
/// grounding gets another try with this much work.
const ROUNDS: [(Patience, u64); 2] = [
    (Patience { agreeing: 4, worlds: 1 << 13, calls: 1 << 22 }, 1 << 21),
    (Patience { agreeing: 1, worlds: MOST_REJECTIONS, calls: 1 << 28 }, 1 << 23),
];

pub(super) enum Route {
    Ground(Box<GroundStream>),
    Machine(Box<MachineStream>),
}

impl Route {
    pub(super) fn choose(task: &mut Task, goals: &[Goal], request: Request) -> Result<Self, Error> {
        let (program, evidence, strategy) = (task.program, task.evidence, task.solver.strategy);
        let all: Vec<&Goal> = goals.iter().chain(evidence.iter().map(|seen| &seen.goal)).collect();
        let is_doubtful = strategy == Strategy::Auto && program.suits_proof_search(&all, true);
        let has_tables = !is_doubtful && strategy != Strategy::Sld;

        let may_ground = strategy != Strategy::Sld;
        let mut attempts = Attempts { goals, request, may_ground, is_first: true };
        let work = if is_doubtful { FIRST_WORK_IF_DOUBTFUL } else { FIRST_WORK };
        if let Some(route) = attempts.ground(task, work)? {
            return Ok(route);
        }
        let script = |goals: &[Goal], request| Script {
            evidence: evidence.to_vec(),
            goals: goals.to_vec(),
            has_tables,
            request,
        };
        let machine =
            || Self::Machine(Box::new(MachineStream::new(program, script(goals, request))));
        if evidence.is_empty() {
            return Ok(machine());
        }
        let bare = Request { lists_facts: false, has_probability: false, ..request };
        let mut pilot = Pilot::new(program, script(&[], bare));
        for (patience, work) in ROUNDS {
            if pilot.succeeds(task.solver, patience)? {
                return Ok(machine());
            }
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

struct Attempts<'a> {
    goals: &'a [Goal],
    request: Request,
    /// Whether more work could give a ground program.
    may_ground: bool,
    is_first: bool,
}

impl Attempts<'_> {
    fn ground(&mut self, task: &mut Task, work: u64) -> Result<Option<Route>, Error> {
        if !self.may_ground {
            return Ok(None);
        }
        let recorded = Recorded::new(task.program);
        let mut grounded =
            Grounded::new(Grounder::within(&recorded.program, &task.solver.limits, work));
        let ended = grounded.ground(task, self.goals);
        let written = recorded.take();
        // A program that writes should do so in each sample, unless its evidence is too rare.
        if std::mem::take(&mut self.is_first) && !written.is_empty() {
            return Ok(None);
        }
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
