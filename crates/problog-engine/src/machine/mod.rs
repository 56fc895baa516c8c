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
mod goal;
mod groundings;
mod guided;
mod instances;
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

use cuts::Guards;
pub use fork::Fork;
pub use goal::Answer;
use goal::Started;
use groundings::Groundings;
use guided::Shortlists;
pub use instances::{Instance, instances};
use limits::Ledger;
use problog_ground::Literal;
use proof::Proof;
use ranking::Rankings;
use stacks::{ChoicePoint, Registers, Shallow};
use trace::Log;
pub use trace::{Reason, Step, Tracer};
use walks::{Aim, Destinations};

use crate::analysis::{Analysis, Traits};
use crate::builtins::Context;
use crate::compile::{Scope, stubs};
use crate::database::Database;
use crate::ground::GroundBuilder;
use crate::limits::Limits;
use crate::observer::{ChoiceId, Observer};
use crate::program::{Definitions, Program};
use crate::tables::{NO_TABLE, TableId, Tables};
use crate::term::{Cell, Pool};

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
    most_work: u64,
    /// Where the next call of `next_answer` goes on.
    resume: u32,

    goal: Started,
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
