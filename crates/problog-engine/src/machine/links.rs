//! Calling a table of two columns with one argument known, which is how a network is walked.

use std::ops::Range;

use super::Machine;
use super::stacks::Marks;
use crate::compile::{Instruction, Register, stubs};
use crate::exception::Outcome;
use crate::observer::{Choice, Decision, Observer};
use crate::program::{Link, Pattern};
use crate::term::Cell;

/// A call like `link(a, X)`. Every row of its bucket matches, so `X` is bound only once one holds.
#[derive(Clone, Copy)]
pub(super) struct LinkCall<'a> {
    pub number: u32,
    pub pattern: Pattern,
    /// Those of the whole index.
    pub links: &'a [Link],
    pub free: Cell,
    pub retry: u32,
}

impl<'p, O: Observer> Machine<'p, O> {
    /// The call that the registers hold, whose arguments have been dereferenced.
    #[inline(always)]
    pub(super) fn link_call(
        &self,
        number: u32,
        pattern: Pattern,
        retry: u32,
    ) -> Option<LinkCall<'p>> {
        let table = &*self.definitions.tables[number as usize];
        let free = self.registers[pattern as Register & 1];
        (table.columns.len() == 2 && matches!(pattern, 1 | 2) && free.is_variable()).then(|| {
            LinkCall { number, pattern, links: table.index(pattern).links(table), free, retry }
        })
    }

    #[inline(always)]
    pub(super) fn scan_links(&mut self, call: LinkCall, mut places: Range<u32>) -> Outcome<u32> {
        if O::ONE_WORLD
            && let Instruction::ExpectsUnrecorded { slot, key } =
                self.definitions.code.instructions[self.continuation as usize]
            && self.context.heap.deref(self.frames[self.place_of(slot)]) == call.free
        {
            return self.scan_unrecorded(call, places, key);
        }
        let first_choice = self.definitions.first_choices[call.number as usize];
        let marks = self.marks();
        while let Some(place) = places.next() {
            let link = &call.links[place as usize];
            match self.choose_link(first_choice, link)? {
                Decision::Holds => {
                    self.take_link(call, link, places, marks);
                    return Ok(self.continuation);
                }
                Decision::Abandon => break,
                _ => {}
            }
        }
        Ok(stubs::FAIL)
    }

    /// Passes over the links that the caller's next goal would refuse, as their node is recorded.
    #[inline(always)]
    fn scan_unrecorded(&mut self, call: LinkCall, places: Range<u32>, key: Cell) -> Outcome<u32> {
        let first_choice = self.definitions.first_choices[call.number as usize];
        let marks = self.marks();
        let mut links = call.links[places.start as usize..places.end as usize].iter();
        let list = self.context.database.records.list_number(key);
        loop {
            let recorded = self.context.database.records.terms(list);
            let Some(link) = links.find(|link| !recorded.contains(link.other)) else {
                return Ok(stubs::FAIL);
            };
            match self.choose_link(first_choice, link)? {
                Decision::Holds => {
                    self.take_link(call, link, places.end - links.len() as u32..places.end, marks);
                    return Ok(self.continuation + 1);
                }
                Decision::Abandon => return Ok(stubs::FAIL),
                _ => {}
            }
        }
    }

    #[inline(always)]
    pub(super) fn choose_link(&mut self, first_choice: u32, link: &Link) -> Outcome<Decision> {
        if link.probability.is_infinite() {
            return Ok(Decision::Holds);
        }
        self.choose(Choice::of_row(first_choice + link.row, link.probability))
    }

    #[inline(always)]
    pub(super) fn take_link(
        &mut self,
        call: LinkCall,
        link: &Link,
        rest: Range<u32>,
        marks: Marks,
    ) {
        self.context.heap.bind(call.free, link.other);
        self.save_scan(2, call.pattern, rest, marks, call.retry);
    }
}
