//! Starting a goal, and taking its answers one by one.

use super::Machine;
use super::stacks::Shallow;
use super::walks::Aim;
use crate::analysis::Effects;
use crate::compile::{NO_SITE, Scope, stubs};
use crate::error::Error;
use crate::observer::Observer;
use crate::program::{Clause, Goal};
use crate::tables::NO_TABLE;
use crate::term::{Cell, Functor, names};

/// One answer of the current goal. Two are equal when they are the same up to variable names.
///
/// It means something only to the machine that gave it, and does so for that machine's whole life.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Answer(pub(super) Cell);

/// The goal that is being run.
pub(super) struct Started {
    pub frozen: Cell,
    /// The goal with the variables that it does not report left out of the search.
    pub template: Cell,
    /// The frozen `template`, if no answer can differ from it.
    pub only_answer: Option<Answer>,
    pub source: Option<Goal>,
    pub may_prune: bool,
    pub may_change_state: bool,
    /// Whether side effects or the caller could tell how often each solution is found.
    pub sees_every_solution: bool,
}

impl Started {
    pub(super) const NOTHING: Self = Self {
        frozen: Cell::NIL,
        template: Cell::NIL,
        only_answer: None,
        source: None,
        may_prune: false,
        may_change_state: false,
        sees_every_solution: false,
    };
}

impl<O: Observer> Machine<'_, O> {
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
}
