//! The machine that runs a program by SLD resolution, on stacks of its own.

mod arithmetic;
mod calls;
mod choices;
mod dynamic;
mod exceptions;
mod facts;
mod run;
mod stacks;

use choices::Choices;
use problog_syntax::Term;
use stacks::{ChoicePoint, Registers, Shallow};

use crate::builtins::Context;
use crate::compile::{NO_SITE, stubs};
use crate::database::Database;
use crate::error::{Error, ErrorKind};
use crate::limits::Limits;
use crate::observer::{ChoiceId, Observer};
use crate::program::{Clause, Definitions, Goal, Program};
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
    choices: Choices,

    registers: Registers,
    /// Frames lie end to end: the slots, and above them one word for the way back.
    frames: Vec<Cell>,
    /// The end of the current frame.
    frame: usize,
    continuation: u32,
    choice_points: Vec<ChoicePoint>,
    saved_registers: Vec<Cell>,
    shallow: Shallow,
    /// How many constructs under way depend on the failure of the current goal.
    guards: u32,
    calls: u64,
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
    guards: u32,
}

impl<'p, O: Observer> Machine<'p, O> {
    /// A machine with no goal yet.
    pub fn new(program: &'p Program, observer: O, limits: &Limits) -> Self {
        let definitions = &*program.definitions;
        let goal = Started {
            frozen: Cell::NIL,
            template: Cell::NIL,
            only_answer: None,
            source: None,
            guards: 0,
        };
        Self {
            program,
            definitions,
            context: Context::new(program, limits),
            observer,
            choices: Choices::new(definitions),
            registers: Registers::new(),
            frames: Vec::new(),
            frame: 0,
            continuation: stubs::SOLUTION,
            choice_points: Vec::new(),
            saved_registers: Vec::new(),
            shallow: Shallow::default(),
            guards: 0,
            calls: 0,
            resume: stubs::EXHAUSTED,
            goal,
        }
    }

    /// Abandons the last goal, and sets out to prove this one.
    pub fn start(&mut self, goal: &Goal) {
        let pool = &mut self.context.heap.pool;
        let frozen =
            pool.import_with(goal.term().root(), self.program.database.double_quotes, |_, _| {});
        let unprunable =
            !O::PRUNES || self.program.analysis().may_change_state(self.definitions, pool, frozen);
        self.context.goal_location = goal.location().cloned();
        self.goal = Started {
            frozen,
            template: Cell::NIL,
            only_answer: goal.has_one_answer().then_some(Answer(frozen)),
            source: Some(goal.clone()),
            guards: unprunable.into(),
        };
        self.restart();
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
        self.goal = Started { frozen: head, template, only_answer: None, source: None, guards: 1 };
        self.begin(clause.site);
    }

    fn clear(&mut self) {
        self.context.reset(self.program);
        self.choices.truncate(0);
        self.choice_points.clear();
        self.saved_registers.clear();
        self.shallow = Shallow::default();
        self.frame = 0;
        self.continuation = stubs::SOLUTION;
    }

    fn begin(&mut self, site: u32) {
        self.context.site = site;
        self.guards = self.goal.guards;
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
            None => {
                let frozen = self.context.heap.freeze(self.goal.template);
                Answer(frozen.map_err(|exception| self.report(*exception))?)
            }
        };
        self.resume = stubs::FAIL;
        Ok(Some(answer))
    }

    /// After a solution of a goal with one answer, skips the derivations that could only extend its
    /// proof. They would add no world.
    pub fn skip_longer_proofs(&mut self) {
        if self.goal.only_answer.is_some() {
            self.discard_extensions();
        }
    }

    fn report(&mut self, exception: crate::exception::Exception) -> Error {
        exception.into_error(&mut self.context.heap).at(self.context.goal_location.as_ref())
    }

    /// The choices that the last solution assumed, in order of first use.
    pub fn proof(&self) -> &[ChoiceId] {
        self.choices.proof()
    }

    /// The instance of the goal that an answer stands for. Variables that the goal does not report
    /// keep their names.
    pub fn answer_term(&mut self, answer: Answer) -> Result<Term, Error> {
        match &self.goal.source {
            Some(goal) if self.goal.only_answer == Some(answer) => Ok(goal.term().clone()),
            source => {
                let heap = &self.context.heap;
                let name = |cell: Cell| {
                    let [number] = heap.unpack(cell, names::UNREPORTED)?;
                    let number = usize::try_from(number.as_small()?).ok()?;
                    Some(source.as_ref()?.term().variable_name(number).unwrap_or("_").to_owned())
                };
                heap.export_naming(answer.0, name).map_err(|exception| self.report(*exception))
            }
        }
    }

    /// The ground fact that a choice stands for.
    pub fn choice_term(&mut self, choice: ChoiceId) -> Result<Term, Error> {
        let fact = self.choice_fact(choice)?;
        self.context.heap.export(fact).map_err(|exception| self.report(*exception))
    }

    fn choice_fact(&mut self, choice: ChoiceId) -> Result<Cell, Error> {
        let fact = self.choices.fact(choice, self.definitions, &mut self.context.heap.pool);
        fact.ok_or_else(|| {
            Error::new(ErrorKind::InvalidValue, format!("there is no choice {choice}"))
        })
    }

    /// The probability of a choice that this machine has met; 0 for any other number.
    pub fn choice_probability(&self, choice: ChoiceId) -> f64 {
        self.choices.probability(choice, self.definitions).unwrap_or(0.0)
    }

    /// The observer.
    pub fn observer(&mut self) -> &mut O {
        &mut self.observer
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
