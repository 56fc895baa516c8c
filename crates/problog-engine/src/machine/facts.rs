//! Calling a table of facts.

use std::ops::Range;

use super::Machine;
use super::links::LinkCall;
use super::ranking::{RANKED, SMALLEST_RANKED};
use super::stacks::Marks;
use super::walks::Aim;
use crate::compile::{Register, stubs};
use crate::exception::Outcome;
use crate::observer::{Choice, Decision, Observer};
use crate::program::{FactTable, Pattern, extend_key};
use crate::term::Cell;

/// Smaller tables are scanned.
const SMALLEST_INDEXED: usize = 3;

impl<O: Observer> Machine<'_, O> {
    /// Finds the rows that may match the arguments, and tries them. `retry` holds `NextFact`.
    #[inline(never)]
    pub(super) fn first_fact(&mut self, number: u32, retry: u32) -> Outcome<u32> {
        let table = &*self.definitions.tables[number as usize];
        if table.columns.len() != 2 || table.len() < SMALLEST_INDEXED {
            return self.first_row(number, retry);
        }
        let [first, second] = [0, 1].map(|at| self.context.heap.deref(self.registers[at]));
        // Variables sort below all else.
        let (free, known) = (first.min(second), first.max(second));
        if !(free.is_variable() && known.is_atomic()) {
            return self.first_row(number, retry);
        }
        (self.registers[0], self.registers[1]) = (first, second);
        let pattern = 1 + Pattern::from(first == free);
        let index = table.index(pattern);
        let call = LinkCall { number, pattern, links: index.links(table), free, retry };
        self.start_scan(number, pattern, index.bucket(extend_key(0, known)), Some(call), retry)
    }

    #[inline(never)]
    fn first_row(&mut self, number: u32, retry: u32) -> Outcome<u32> {
        let table = &*self.definitions.tables[number as usize];
        let heap = &mut self.context.heap;
        let (mut pattern, mut key): (Pattern, u64) = (0, 0);
        let indexable = if table.len() < SMALLEST_INDEXED { 0 } else { table.columns.len() };
        for position in 0..indexable.min(Pattern::BITS as usize) {
            let mut argument = heap.deref(self.registers[position as Register]);
            if argument.is_compound() {
                if table.compound_columns >> position & 1 == 0 {
                    return Ok(stubs::FAIL);
                }
                if heap.is_ground(argument)? {
                    argument = heap.freeze(argument)?;
                }
            }
            self.registers[position as Register] = argument;
            if argument.is_constant() {
                pattern |= 1 << position;
                key = extend_key(key, argument);
            }
        }
        let candidates =
            if pattern == 0 { 0..table.len() as u32 } else { table.index(pattern).bucket(key) };
        self.start_scan(number, pattern, candidates, self.link_call(number, pattern, retry), retry)
    }

    #[inline(always)]
    fn start_scan(
        &mut self,
        number: u32,
        pattern: Pattern,
        candidates: Range<u32>,
        call: Option<LinkCall>,
        retry: u32,
    ) -> Outcome<u32> {
        let table = &*self.definitions.tables[number as usize];
        if O::LIKELIEST_FIRST {
            match (self.aim.before_step(), call) {
                (Some(end), Some(call)) => return self.first_step(end, call, candidates),
                (Some(_), None) => self.aim = Aim::NONE,
                (None, _) => {}
            }
            if candidates.len() >= SMALLEST_RANKED
                && table.choice_count() > 0
                && self.may_prune()
                && let Some(ranked) = self.rankings.rank(number, table, pattern, candidates.clone())
            {
                return self.scan_ranked(number, table, pattern, ranked, retry);
            }
        }
        match call {
            Some(call) => self.scan_links(call, candidates),
            None => self.scan(number, table, pattern, candidates, retry),
        }
    }

    /// Goes on with the scan that the two registers after the arguments describe.
    #[inline(never)]
    pub(super) fn next_fact(&mut self, number: u32, retry: u32) -> Outcome<u32> {
        let table = &*self.definitions.tables[number as usize];
        let arity = table.columns.len() as Register;
        let (pattern, range) = (self.registers[arity].bits(), self.registers[arity + 1].bits());
        self.tick()?;
        let (start, end) = ((range >> 32) as u32, range as u32);
        let call = self.link_call(number, pattern, retry);
        if O::LIKELIEST_FIRST {
            if let (Some(destination), Some(call)) = (self.aim.before_step(), call) {
                return self.next_step(destination, call, start..end, self.floor());
            }
            if end & RANKED != 0 {
                let ranked = start & !RANKED..end & !RANKED;
                return self.scan_ranked(number, table, pattern, ranked, retry);
            }
        }
        match call {
            Some(call) => self.scan_links(call, start..end),
            None => self.scan(number, table, pattern, start..end, retry),
        }
    }

    #[inline(never)]
    fn scan(
        &mut self,
        number: u32,
        table: &FactTable,
        pattern: Pattern,
        mut candidates: Range<u32>,
        retry: u32,
    ) -> Outcome<u32> {
        let rows = table.rows(pattern);
        let marks = self.marks();
        while let Some(candidate) = candidates.next() {
            let row = rows.map_or(candidate, |rows| rows[candidate as usize]);
            let matches = self.match_row(table, row as usize, pattern)?;
            match if matches { self.choose_row(number, table, row)? } else { Decision::Fails } {
                Decision::Holds => {
                    self.save_scan(table.columns.len(), pattern, candidates, marks, retry);
                    return Ok(self.continuation);
                }
                Decision::Abandon => break,
                _ => self.context.heap.unbind(marks.trail as usize),
            }
        }
        Ok(stubs::FAIL)
    }

    /// Leaves a choice point for the rest of a scan, if there is any.
    #[inline(always)]
    pub(super) fn save_scan(
        &mut self,
        arity: usize,
        pattern: Pattern,
        rest: Range<u32>,
        marks: Marks,
        retry: u32,
    ) {
        if !rest.is_empty() {
            let arity = arity as Register;
            self.registers[arity] = Cell::from_bits(pattern);
            self.registers[arity + 1] =
                Cell::from_bits(u64::from(rest.start) << 32 | u64::from(rest.end));
            self.push_choice_point_at(marks, retry, usize::from(arity) + 2);
        }
    }

    /// Unifies the arguments with a row of the bucket for `pattern`.
    #[inline(always)]
    pub(super) fn match_row(&mut self, table: &FactTable, row: usize, pattern: Pattern) -> Outcome {
        // An index on one column is exact, so that column need not be read.
        let known =
            if pattern.is_power_of_two() { pattern.trailing_zeros() as usize } else { usize::MAX };
        for (position, column) in table.columns.iter().enumerate() {
            let argument = self.registers[position as Register];
            if position != known && !self.context.heap.unify(argument, column[row])? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn choose_row(&mut self, number: u32, table: &FactTable, row: u32) -> Outcome<Decision> {
        let Some(probability) = table.probability(row as usize) else { return Ok(Decision::Holds) };
        let id = self.definitions.first_choices[number as usize] + row;
        self.choose(Choice::of_row(id, probability))
    }

    /// `'$fact'(Table, Row)`: the choice of a row that is run as a clause.
    pub(super) fn choose_fact(&mut self) -> Outcome {
        let [number, row] = [0, 1].map(|at| self.context.heap.deref(self.registers[at]));
        match (number.as_small(), self.definitions.row_of_goal(number, row)) {
            (Some(number), Some((table, row))) => {
                Ok(self.choose_row(number as u32, table, row as u32)? == Decision::Holds)
            }
            _ => Ok(false),
        }
    }
}
