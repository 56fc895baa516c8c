//! The machine that runs a program by SLD resolution and tabling, on stacks of its own.

mod arithmetic;
mod blame;
mod calls;
mod choices;
mod continuations;
mod cuts;
mod cycles;
mod distances;
mod dynamic;
mod exceptions;
mod facts;
mod fork;
mod garbage;
mod groundings;
mod guided;
mod limits;
mod links;
mod proof;
mod ranking;
mod run;
mod stacks;
mod tabled;
mod terms;
mod trace;
mod walks;

pub use self::terms::Instance;
use cuts::Guards;
pub use fork::Fork;
use groundings::Groundings;
use guided::Shortlists;
use limits::Ledger;
use problog_ground::Literal;
use proof::Proof;
use ranking::Rankings;
use stacks::{ChoicePoint, Registers, Shallow};
use trace::Log;
pub use trace::{Reason, Step, Tracer};
use walks::{Aim, Destinations};

use crate::analysis::{Analysis, Effects, Traits};
use crate::builtins::Context;
use crate::compile::{NO_SITE, Scope, stubs};
use crate::database::Database;
use crate::error::Error;
use crate::ground::GroundBuilder;
use crate::limits::Limits;
use crate::observer::{ChoiceId, Observer};
use crate::program::{Clause, Definitions, Goal, Program};
use crate::tables::{NO_TABLE, TableId, Tables};
use crate::term::{Cell, Functor, Pool, names};

/// One answer of the current goal. Two are equal when they are the same up to variable names.
///
/// It means something only to the machine that gave it, and does so for that machine's whole life.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Answer(Cell);

/// Runs goals against a program, telling an [`Observer`] of each probabilistic choice.
///
/// [`start`](Self::start) a goal, then call [`next_answer`](Self::next_answer) until it gives
/// `None` or an error. Starting a goal undoes whatever the last one asserted or recorded.
pub struct Machine<'p, O> {
    program: &'p Program,
    definitions: &'p Definitions,
    context: Context,
    observer: O,
    /// Absent only for a goal that calls none of the user's code.
    analysis: Option<&'p Analysis>,
    traits: &'p [Traits],
    proof: Proof,
    groundings: Groundings,
    guards: Guards,
    rankings: Rankings,
    destinations: Destinations<'p>,
    shortlists: Shortlists,
    tables: Tables,
    /// Empty unless a tracer runs the machine.
    log: Log,

    registers: Registers,
    /// Frames lie end to end: the slots, and above them one word for the way back.
    frames: Vec<Cell>,
    /// The end of the current frame.
    frame: usize,
    continuation: u32,
    choice_points: Vec<ChoicePoint>,
    saved_registers: Vec<Cell>,
    shallow: Shallow,
    scope: Scope,
    aim: Aim,
    /// The table that the current derivation is for, and where its part of the proof starts.
    table: TableId,
    rule_start: u32,
    /// The length of the proof, and the table, when the outermost capture of output began.
    capture_start: (usize, TableId),
    /// The size of the heap at which to collect garbage.
    next_collection: usize,
    calls: u64,
    ledger: Ledger,
    /// How many calls and ground rules it may make.
    pub(crate) most_work: u64,
    /// Where the next call of `next_answer` goes on.
    resume: u32,

    goal: Started,
}

/// The goal that is being run.
struct Started {
    frozen: Cell,
    /// The goal with the variables that it does not report left out of the search.
    template: Cell,
    /// The frozen `template`, if no answer can differ from it.
    only_answer: Option<Answer>,
    source: Option<Goal>,
    may_prune: bool,
    may_change_state: bool,
    /// Whether side effects or the caller could tell how often each solution is found.
    sees_every_solution: bool,
}

impl Started {
    const NOTHING: Self = Self {
        frozen: Cell::NIL,
        template: Cell::NIL,
        only_answer: None,
        source: None,
        may_prune: false,
        may_change_state: false,
        sees_every_solution: false,
    };
}

impl<'p, O: Observer> Machine<'p, O> {
    /// A machine with no goal yet. It tables only deterministic predicates that need it.
    pub fn new(program: &'p Program, observer: O, limits: &Limits) -> Self {
        let mut machine = Self::unanalysed(program, observer, limits);
        machine.analysis = Some(program.analysis());
        machine.traits = &program.analysis().traits;
        machine.table_where(|traits| traits.is_always_tabled);
        for &id in program.analysis().walks.keys().filter(|_| O::LIKELIEST_FIRST) {
            machine.context.entries[id as usize] =
                program.definitions.predicates[id as usize].walk_entry();
        }
        machine
    }

    /// Tables probabilistic predicates too, so that cyclic programs end. That has no effect unless
    /// the observer runs [one world](Observer::ONE_WORLD).
    #[must_use]
    pub fn with_tables(mut self) -> Self {
        self.table_where(|traits| O::ONE_WORLD && traits.is_tabled_when_grounding);
        self
    }

    pub(crate) fn grounding(program: &'p Program, limits: &Limits) -> Self
    where
        O: Default,
    {
        let mut machine = Self::new(program, O::default(), limits);
        machine.context.ground = Some(GroundBuilder::default());
        machine.table_where(|traits| traits.is_tabled_when_grounding || traits.may_repeat);
        machine
    }

    fn table_where(&mut self, is_tabled: impl Fn(&Traits) -> bool) {
        for (id, _) in self.traits.iter().enumerate().filter(|(_, traits)| is_tabled(traits)) {
            self.context.entries[id] = self.definitions.predicates[id].tabled_entry();
        }
    }

    pub(crate) fn unanalysed(program: &'p Program, observer: O, limits: &Limits) -> Self {
        let definitions = &*program.definitions;
        Self {
            program,
            definitions,
            context: Context::new(program, limits),
            observer,
            analysis: None,
            traits: &[],
            proof: Proof::default(),
            groundings: Groundings::new(definitions),
            guards: Guards::default(),
            rankings: Rankings::default(),
            destinations: Destinations::default(),
            shortlists: Shortlists::default(),
            tables: Tables::default(),
            log: Log::default(),
            registers: Registers::new(),
            frames: Vec::new(),
            frame: 0,
            continuation: stubs::SOLUTION,
            choice_points: Vec::new(),
            saved_registers: Vec::new(),
            shallow: Shallow::default(),
            scope: Scope::Free,
            aim: Aim::NONE,
            table: NO_TABLE,
            rule_start: 0,
            capture_start: (0, NO_TABLE),
            next_collection: 0,
            calls: 0,
            ledger: Ledger::default(),
            most_work: u64::MAX,
            resume: stubs::EXHAUSTED,
            goal: Started::NOTHING,
        }
    }

    /// Abandons the last goal, and sets out to prove this one.
    pub fn start(&mut self, goal: &Goal) {
        let pool = &mut self.context.heap.pool;
        let frozen =
            pool.import_with(goal.term().root(), self.program.database.double_quotes, |_, _| {});
        let effects =
            self.analysis.map_or(Effects::default(), |a| a.effects(self.definitions, pool, frozen));
        self.context.goal_location = goal.location().cloned();
        self.goal = Started {
            frozen,
            template: Cell::NIL,
            only_answer: goal.has_one_answer().then_some(Answer(frozen)),
            source: Some(goal.clone()),
            may_prune: O::PRUNES && !effects.may_change_state,
            may_change_state: effects.may_change_state,
            sees_every_solution: effects.likely_change_state,
        };
        self.restart();
    }

    /// As [`Self::start`], with each solution as often as Prolog would give it.
    pub(crate) fn start_as_prolog(&mut self, goal: &Goal) {
        self.start(goal);
        self.goal.sees_every_solution = true;
    }

    /// Starts the current goal again, as for the next sample or the next round.
    pub fn restart(&mut self) {
        self.clear();
        let heap = &mut self.context.heap;
        let mut variables = Vec::new();
        self.registers[0] = heap.thaw_with(self.goal.frozen, &mut variables);
        if let (None, Some(goal)) = (self.goal.only_answer, &self.goal.source) {
            for (number, variable) in variables.iter_mut().enumerate() {
                if !goal.reports(number) {
                    // This marks the place for `answer_term`, which gives it its name back.
                    *variable = heap.pool.compound(names::UNREPORTED, &[Cell::count(number)]);
                }
            }
            self.goal.template = heap.thaw_with(self.goal.frozen, &mut variables);
        }
        self.begin(NO_SITE);
    }

    /// Starts the body of a clause, whose answers are the instances of its head.
    pub(crate) fn start_clause(&mut self, functor: Functor, clause: &Clause) {
        self.clear();
        let heap = &mut self.context.heap;
        let head = heap.pool.compound(functor.name, &clause.arguments);
        let mut variables = Vec::new();
        let template = heap.thaw_with(head, &mut variables);
        self.registers[0] = heap.thaw_with(clause.body, &mut variables);
        self.goal = Started { frozen: head, template, ..Started::NOTHING };
        self.begin(clause.site);
    }

    fn clear(&mut self) {
        // A ground program keeps its tables, which hold in every world, for the goals to come.
        if self.context.ground.is_none() {
            self.tables.clear();
            self.ledger.answer_parts = 0;
        } else {
            self.tables.unwind(0);
            if self.context.has_changed {
                self.tables.forget_calls();
            }
        }
        self.context.reset(self.program);
        (self.ledger.answers, self.ledger.frames_searched) = (0, 0);
        self.proof.truncate(0);
        (self.scope, self.table, self.rule_start) = (Scope::Free, NO_TABLE, 0);
        self.aim = Aim::NONE;
        self.shortlists.clear();
        self.choice_points.clear();
        self.saved_registers.clear();
        self.shallow = Shallow::default();
        self.frame = 0;
        self.continuation = stubs::SOLUTION;
    }

    fn begin(&mut self, site: u32) {
        self.context.site = site;
        self.push_choice_point(stubs::EXHAUSTED, 0);
        self.resume = stubs::CALL;
    }

    /// Finds the next solution. One answer may come many times, each with its own proof.
    pub fn next_answer(&mut self) -> Result<Option<Answer>, Error> {
        let mut address = std::mem::replace(&mut self.resume, stubs::EXHAUSTED);
        let found = loop {
            match self.run(address) {
                Ok(found) => break found,
                Err((exception, at)) => address = self.throw(*exception, at)?,
            }
        };
        if !found {
            return Ok(None);
        }
        let answer = match self.goal.only_answer {
            Some(answer) => answer,
            None => self.freeze_answer()?,
        };
        self.resume = stubs::FAIL;
        Ok(Some(answer))
    }

    fn freeze_answer(&mut self) -> Result<Answer, Error> {
        /// A portable term takes at least this many times the room of one on the heap.
        const PORTABLE_SIZE: usize = 4;
        let before = self.retained_bytes();
        let frozen = self.context.heap.freeze(self.goal.template);
        let frozen = frozen.map_err(|exception| self.report(*exception))?;
        // An answer that came before is in the pool already.
        if self.retained_bytes() > before {
            self.ledger.answers += 1;
            self.count_answer_parts(PORTABLE_SIZE)
                .map_err(|error| self.blame(error, stubs::SOLUTION).at(self.context.location()))?;
        }
        Ok(Answer(frozen))
    }

    /// After a solution of a goal with one answer, skips the derivations that could only extend its
    /// proof. They would add no world.
    pub fn skip_longer_proofs(&mut self) {
        if self.goal.only_answer.is_some() {
            self.discard_extensions();
        }
    }

    /// The choices that the last solution assumed, in order of first use.
    pub fn proof(&self) -> &[ChoiceId] {
        self.proof.as_slice()
    }

    /// While grounding, the literal for all that the last solution assumed.
    pub(crate) fn proof_literal(&mut self) -> Literal {
        self.context
            .ground
            .as_mut()
            .map_or(Literal::TRUE, |ground| ground.conjunction(self.proof.as_slice()))
    }

    pub(crate) fn ground(&self) -> Option<&GroundBuilder> {
        self.context.ground.as_ref()
    }

    pub(crate) fn ground_mut(&mut self) -> Option<&mut GroundBuilder> {
        self.context.ground.as_mut()
    }

    /// The observer.
    pub fn observer(&mut self) -> &mut O {
        &mut self.observer
    }

    /// Ends with [`OutOfMemory`](crate::ErrorKind::OutOfMemory) soon after this many calls in all.
    pub fn limit_work(&mut self, calls: u64) {
        self.most_work = calls;
    }

    /// The number of predicates called so far, builtins aside.
    pub fn calls(&self) -> u64 {
        self.calls
    }

    /// Roughly the bytes that the machine keeps from goal to goal: the atoms and the stored terms
    /// that they made. Only a new machine is without them.
    pub fn retained_bytes(&self) -> usize {
        self.context.heap.pool.own_bytes()
    }

    pub(crate) fn set_site(&mut self, site: u32) {
        self.context.site = site;
    }

    pub(crate) fn pool_mut(&mut self) -> &mut Pool {
        &mut self.context.heap.pool
    }

    pub(crate) fn into_state(self) -> (Pool, Database) {
        (self.context.heap.pool, self.context.database)
    }
}
