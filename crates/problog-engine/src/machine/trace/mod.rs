//! Finding the derivation behind a proof.
//!
//! The uncertain clauses are [rewritten](rewrite) to [log](log) each instance that succeeds, with the
//! literals that it has assumed, and the goal is grounded again. So cuts, negation and tables mean
//! what they always do. A proof gives a [valuation] of the literals, and the instances that hold
//! under it are the [ways] from which a [tree] is put together.

mod log;
mod rewrite;
mod tree;
mod valuation;
mod ways;

use std::sync::Arc;

pub(super) use log::Log;
use log::NoteId;
use problog_syntax::Term;
use rustc_hash::FxHashMap;
pub use tree::{Reason, Step};
use valuation::Valuation;
use ways::Ways;

use super::{Fork, Machine};
use crate::error::Error;
use crate::ground::GroundBuilder;
use crate::host::Sealed;
use crate::limits::Limits;
use crate::observer::{AssumeAll, ChoiceId};
use crate::program::Goal;
use crate::term::names;

/// Gives proofs their derivations.
///
/// ```
/// use problog_engine::internal::{Fork, Tracer};
/// use problog_engine::{AssumeAll, Limits, Machine, Program};
///
/// let mut program = Program::new();
/// program.load("wet.pl", "0.3::rain.\nwet :- rain.")?;
/// let (goal, limits) = (program.goal("wet")?, Limits::default());
/// let mut machine = Machine::new(&program, AssumeAll, &limits);
/// machine.start(&goal);
/// machine.next_answer()?;
///
/// let mut fork = Fork::of(&machine);
/// let mut tracer = Tracer::new(&mut fork, &limits);
/// tracer.run(&goal)?;
/// let tree = tracer.tree(goal.term(), &[(machine.proof()[0], true)])?;
/// assert_eq!(tree[0].source.as_ref().unwrap().to_string(), "wet.pl:2");
/// assert_eq!(tree[1].goal.to_string(), "rain");
/// # Ok::<(), problog_engine::Error>(())
/// ```
pub struct Tracer<'p> {
    machine: Machine<'p, AssumeAll>,
    /// The last note of each solution of each answer.
    solutions: FxHashMap<Term, Vec<NoteId>>,
}

impl<'p> Tracer<'p> {
    /// Makes the fork fit for tracing and for nothing else. What its goals write goes nowhere.
    pub fn new(fork: &'p mut Fork, limits: &Limits) -> Self {
        rewrite::add_notes(&mut fork.program);
        fork.program.set_host(Arc::new(Sealed));
        let mut machine = Machine::grounding(&fork.program, limits);
        machine.groundings = fork.groundings.clone();
        Self { machine, solutions: FxHashMap::default() }
    }

    /// Forgets all runs, and lets only these choices hold in those to come. That suits a proof that
    /// needs nothing to be false.
    pub fn restrict(&mut self, choices: &[ChoiceId]) {
        self.machine.context.ground = Some(GroundBuilder::default());
        self.machine.tables.clear();
        self.machine.log = Log::allowing(choices);
        self.solutions.clear();
    }

    /// Records the derivations of a goal.
    pub fn run(&mut self, goal: &Goal) -> Result<(), Error> {
        let machine = &mut self.machine;
        machine.start(goal);
        let heap = &mut machine.context.heap;
        let noted = rewrite::noted_goal(machine.definitions, &mut heap.pool, machine.goal.frozen);
        let both = heap.pool.compound(names::NECK, &[machine.goal.frozen, noted]);
        let both = heap.thaw(both);
        let [plain, noted] = [0, 1].map(|position| heap.argument(both, position));
        heap.unify(plain, machine.registers[0]).map_err(|cause| machine.report(*cause))?;
        machine.registers[0] = noted;
        let mut found = FxHashMap::<_, Vec<NoteId>>::default();
        while let Some(answer) = machine.next_answer()? {
            found.entry(answer).or_default().extend(machine.log.last_note());
            machine.skip_longer_proofs();
        }
        for (answer, notes) in found {
            self.solutions.insert(machine.answer_term(answer)?, notes);
        }
        Ok(())
    }

    /// A derivation of an answer that needs only that these choices hold or fail, or no step at all if
    /// the runs have none. A [`Reason::Fact`] is a position in `facts`.
    pub fn tree(&mut self, answer: &Term, facts: &[(ChoiceId, bool)]) -> Result<Vec<Step>, Error> {
        let machine = &mut self.machine;
        let (Some(solutions), Some(ground)) = (self.solutions.get(answer), machine.ground()) else {
            return Ok(Vec::new());
        };
        let assumed = facts.iter().filter_map(|&(choice, holds)| {
            ground.outcome(choice).map(|literal| literal.being(holds))
        });
        let valuation = Valuation::new(&ground.program, &machine.log.literals(solutions), assumed);
        let steps = tree::build(&mut Ways::new(machine, valuation, facts), solutions);
        steps.map_err(|cause| machine.report(*cause))
    }
}
