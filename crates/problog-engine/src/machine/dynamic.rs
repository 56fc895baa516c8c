//! Running clauses from their terms: those in the database, and those too large to compile.

use std::sync::Arc;

use super::Machine;
use crate::compile::{NO_SITE, Register, stubs};
use crate::database::Cursor;
use crate::exception::{Exception, Outcome};
use crate::observer::Observer;
use crate::program::Clause;
use crate::term::{Cell, Functor};

/// A clause whose head has been unified with a goal.
struct Match {
    serial: i64,
    clause: Arc<Clause>,
    variables: Vec<Cell>,
}

impl<O: Observer> Machine<'_, O> {
    /// Runs a clause whose cut level is in the register after the arguments.
    #[inline(never)]
    pub(super) fn interpret(&mut self, clause: &Clause) -> Outcome<u32> {
        let arity = clause.arguments.len();
        let arguments = self.registers.range(0, arity).to_vec();
        let level = self.registers[arity as Register];
        Ok(match self.match_head(clause, &arguments)? {
            Some(mut variables) => self.enter_body(clause, &mut variables, level),
            None => stubs::FAIL,
        })
    }

    fn match_head(&mut self, clause: &Clause, arguments: &[Cell]) -> Outcome<Option<Vec<Cell>>> {
        let heap = &mut self.context.heap;
        let mut variables = Vec::new();
        for (&pattern, &argument) in clause.arguments.iter().zip(arguments) {
            let pattern = heap.thaw_with(pattern, &mut variables);
            if !heap.unify(pattern, argument)? {
                return Ok(None);
            }
        }
        Ok(Some(variables))
    }

    fn enter_body(&mut self, clause: &Clause, variables: &mut Vec<Cell>, level: Cell) -> u32 {
        if clause.body == Cell::TRUE {
            return self.continuation;
        }
        let site = if clause.site == NO_SITE { self.context.site } else { clause.site };
        let body = self.context.heap.thaw_with(clause.body, variables);
        self.registers.fill(0, &[body, level, Cell::count(site as usize)]);
        self.context.entries[self.definitions.run_body as usize]
    }

    #[inline(never)]
    pub(super) fn call_dynamic(&mut self, functor: Functor) -> Outcome<u32> {
        let arguments = self.registers.range(0, functor.arity()).to_vec();
        match self.context.open_cursor(functor, &arguments)? {
            Some(cursor) => self.run_next(cursor, &arguments),
            None if self.context.database.unknown_fails => Ok(stubs::FAIL),
            None => Err(Exception::existence("procedure", self.context.heap.indicator(functor))),
        }
    }

    pub(super) fn next_dynamic(&mut self) -> Outcome<u32> {
        let Some(cursor) = self.context.resume_cursor() else { return Ok(stubs::FAIL) };
        let arguments = self.registers.range(0, cursor.functor.arity()).to_vec();
        self.run_next(cursor, &arguments)
    }

    fn run_next(&mut self, cursor: Cursor, arguments: &[Cell]) -> Outcome<u32> {
        let level = Cell::count(self.choice_points.len());
        Ok(match self.next_match(cursor, arguments, stubs::NEXT_DYNAMIC, arguments.len())? {
            Some(mut found) => self.enter_body(&found.clause, &mut found.variables, level),
            None => stubs::FAIL,
        })
    }

    /// `'$clause'(Head, Body, Serial)`.
    pub(super) fn first_clause(&mut self) -> Outcome<u32> {
        let head = self.context.heap.deref(self.registers[0]);
        let functor =
            self.context.heap.functor(head).ok_or_else(|| Exception::expected("callable", head))?;
        let arguments = self.context.heap.arguments(head).to_vec();
        match self.context.open_cursor(self.context.database.home_of(functor), &arguments)? {
            Some(cursor) => self.give_next(cursor, &arguments),
            None => Ok(stubs::FAIL),
        }
    }

    pub(super) fn next_clause(&mut self) -> Outcome<u32> {
        let Some(cursor) = self.context.resume_cursor() else { return Ok(stubs::FAIL) };
        let heap = &self.context.heap;
        let arguments = heap.arguments(heap.deref(self.registers[0])).to_vec();
        self.give_next(cursor, &arguments)
    }

    fn give_next(&mut self, cursor: Cursor, arguments: &[Cell]) -> Outcome<u32> {
        let Some(mut found) = self.next_match(cursor, arguments, stubs::NEXT_CLAUSE, 3)? else {
            return Ok(stubs::FAIL);
        };
        let heap = &mut self.context.heap;
        let body = heap.thaw_with(found.clause.body, &mut found.variables);
        let serial = heap.pool.integer(found.serial);
        let unified =
            heap.unify(self.registers[1], body)? && heap.unify(self.registers[2], serial)?;
        Ok(if unified { self.continuation } else { stubs::FAIL })
    }

    /// Unifies the arguments with the next head that takes them. If clauses remain, it leaves a
    /// choice point that saves `saved` registers.
    fn next_match(
        &mut self,
        mut cursor: Cursor,
        arguments: &[Cell],
        retry: u32,
        saved: usize,
    ) -> Outcome<Option<Match>> {
        let marks = self.marks();
        while let Some((serial, clause)) = self.context.peek(&cursor) {
            self.tick()?;
            cursor.move_past(serial);
            if let Some(variables) = self.match_head(&clause, arguments)? {
                if self.context.peek(&cursor).is_some() {
                    cursor.level = self.choice_points.len();
                    self.context.suspend_cursor(cursor);
                    self.push_choice_point_at(marks, retry, saved);
                }
                return Ok(Some(Match { serial, clause, variables }));
            }
            self.undo(marks);
        }
        Ok(None)
    }
}
