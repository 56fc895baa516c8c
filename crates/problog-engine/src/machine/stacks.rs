//! Registers, frames and choice points.

use std::ops::{Index, IndexMut};

use super::Machine;
use super::walks::Aim;
use crate::compile::{REGISTERS, Register, Scope, stubs};
use crate::observer::Observer;
use crate::tables::TableId;
use crate::term::Cell;

const COPIED_AT_ONCE: usize = 4;

pub(super) struct Registers([Cell; REGISTERS]);

impl Registers {
    pub(super) fn new() -> Self {
        Self([Cell::NIL; REGISTERS])
    }

    #[inline(always)]
    pub(super) fn range(&self, first: Register, count: usize) -> &[Cell] {
        &self.0[usize::from(first)..][..count]
    }

    /// Moves `count` registers, which may overlap their new place.
    pub(super) fn shift(&mut self, from: usize, count: usize, to: Register) {
        self.0.copy_within(from..from + count, to.into());
    }

    /// Copies word by word, which beats a call to `memcpy` for the few that a goal has.
    #[inline(always)]
    pub(super) fn fill(&mut self, first: Register, words: &[Cell]) {
        for (register, &word) in (first..).zip(words) {
            self[register] = word;
        }
    }
}

impl Index<Register> for Registers {
    type Output = Cell;

    #[inline(always)]
    fn index(&self, register: Register) -> &Cell {
        &self.0[usize::from(register) % REGISTERS]
    }
}

impl IndexMut<Register> for Registers {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut Cell {
        &mut self.0[usize::from(register) % REGISTERS]
    }
}

/// How far the stacks that backtracking undoes had grown.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    pub heap: u32,
    pub trail: u32,
    pub proof: u32,
}

/// The clause to try next if the current one fails before its neck.
#[derive(Clone, Copy, Default)]
pub(super) struct Shallow {
    /// `FAIL`, which is 0, if there is none.
    pub alternative: u32,
    pub marks: Marks,
}

#[derive(Clone, Copy)]
pub(super) struct ChoicePoint {
    pub alternative: u32,
    pub marks: Marks,
    pub frame: u32,
    pub continuation: u32,
    /// No frame below this may be overwritten.
    frames_kept: u32,
    pub saved_from: u32,
    pub scope: Scope,
    aim: Aim,
    pub table: TableId,
    rule_start: u32,
}

impl<O: Observer> Machine<'_, O> {
    #[inline(always)]
    pub(super) fn marks(&self) -> Marks {
        let heap = &self.context.heap;
        let proof = self.proof.len() as u32;
        Marks { heap: heap.top() as u32, trail: heap.trail_top() as u32, proof }
    }

    #[inline(always)]
    pub(super) fn undo(&mut self, marks: Marks) {
        self.context.heap.restore(marks.heap as usize, marks.trail as usize);
        self.proof.truncate(marks.proof as usize);
    }

    #[inline(always)]
    pub(super) fn frames_in_use(&self) -> usize {
        self.choice_points.last().map_or(0, |top| top.frames_kept as usize).max(self.frame)
    }

    #[inline(always)]
    pub(super) fn allocate(&mut self, slots: usize) {
        let end = self.frames_in_use() + slots + 1;
        if end > self.frames.len() {
            self.frames.resize(end + 1024, Cell::NIL);
        }
        self.frames[end - 1] =
            Cell::from_bits((self.frame as u64) << 32 | u64::from(self.continuation));
        self.frame = end;
    }

    #[inline(always)]
    pub(super) fn deallocate(&mut self) {
        let way_back = self.frames[self.frame - 1].bits();
        self.continuation = way_back as u32;
        self.frame = (way_back >> 32) as usize;
    }

    /// The frame and the address that `frame` goes back to.
    pub(super) fn way_back(&self, frame: usize) -> (usize, u32) {
        let word = self.frames[frame - 1].bits();
        ((word >> 32) as usize, word as u32)
    }

    /// Where `frame` and each frame below it go back to.
    pub(super) fn return_addresses(&self, mut frame: usize) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || {
            let (below, address) = (frame > 0).then(|| self.way_back(frame))?;
            frame = below;
            Some(address)
        })
    }

    #[inline(always)]
    pub(super) fn slot(&mut self, slot: u16) -> &mut Cell {
        let place = self.place_of(slot);
        &mut self.frames[place]
    }

    #[inline(always)]
    pub(super) fn place_of(&self, slot: u16) -> usize {
        self.frame - 2 - usize::from(slot)
    }

    pub(super) fn push_choice_point(&mut self, alternative: u32, registers: usize) {
        self.push_choice_point_at(self.marks(), alternative, registers);
    }

    /// Pushes a choice point as if that had been done when the stacks stood at `marks`.
    #[inline(always)]
    pub(super) fn push_choice_point_at(
        &mut self,
        marks: Marks,
        alternative: u32,
        registers: usize,
    ) {
        self.choice_points.push(ChoicePoint {
            alternative,
            marks,
            frame: self.frame as u32,
            continuation: self.continuation,
            frames_kept: self.frames_in_use() as u32,
            saved_from: self.saved_registers.len() as u32,
            scope: self.scope,
            aim: self.aim,
            table: self.table,
            rule_start: self.rule_start,
        });
        // A copy of fixed length needs no loop.
        let end = self.saved_registers.len() + registers;
        for first in (0..registers).step_by(COPIED_AT_ONCE) {
            self.saved_registers
                .extend_from_slice(self.registers.range(first as Register, COPIED_AT_ONCE));
        }
        self.saved_registers.truncate(end);
    }

    /// Goes back to the newest alternative, and gives its address.
    #[inline(always)]
    pub(super) fn backtrack(&mut self) -> u32 {
        if self.shallow.alternative != stubs::FAIL {
            self.undo(self.shallow.marks);
            return std::mem::take(&mut self.shallow.alternative);
        }
        let Some(point) = self.choice_points.pop() else { return stubs::EXHAUSTED };
        self.undo(point.marks);
        self.frame = point.frame as usize;
        self.continuation = point.continuation;
        (self.scope, self.table, self.rule_start) = (point.scope, point.table, point.rule_start);
        self.aim = point.aim;
        self.registers.fill(0, &self.saved_registers[point.saved_from as usize..]);
        self.saved_registers.truncate(point.saved_from as usize);
        point.alternative
    }

    /// The number of choice points that a register holds. The query's own is never cut.
    pub(super) fn level(&self, register: Register) -> usize {
        let level = self.context.heap.deref(self.registers[register]).as_small();
        level.map_or(usize::MAX, |level| (level as usize).max(1))
    }

    /// Drops the choice points from `level` on.
    #[inline]
    pub(super) fn discard(&mut self, level: usize) {
        if let Some(oldest) = self.choice_points.get(level) {
            self.saved_registers.truncate(oldest.saved_from as usize);
            self.choice_points.truncate(level);
            self.context.close_cursors(level);
        }
    }

    /// Drops the choice points that can only lead to the current proof, or to longer ones.
    pub(super) fn discard_extensions(&mut self) {
        let length = self.proof.len() as u32;
        let shorter = self.choice_points.iter().rposition(|point| point.marks.proof < length);
        self.discard(shorter.unwrap_or(0) + 1);
    }
}
