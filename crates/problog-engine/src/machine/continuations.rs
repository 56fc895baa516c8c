//! Copying the rest of a derivation off the stacks, and putting it back for each answer.

use super::Machine;
use crate::compile::{Instruction, stubs};
use crate::exception::Outcome;
use crate::observer::Observer;
use crate::tables::{Consumer, TableAnswer, TableId};
use crate::term::{Cell, names};

pub(super) fn live_slots(live: u64) -> impl Iterator<Item = u16> {
    (0..(u64::BITS - live.leading_zeros()) as u16).filter(move |slot| live >> slot & 1 == 1)
}

impl<O: Observer> Machine<'_, O> {
    /// The size and the live slots of the frame that a return address belongs to.
    pub(super) fn frame_shape(&self, address: u32) -> Option<(u16, u64)> {
        match self.definitions.code.instructions[address as usize - 1] {
            Instruction::Call { slots, live, .. } => Some((slots, live)),
            _ => None,
        }
    }

    /// Makes the derivation up to its table a consumer of `source`. The caller then backtracks.
    pub(super) fn suspend(&mut self, source: TableId, variables: Cell) -> Outcome<()> {
        let mut values = vec![variables];
        let mut returns = Vec::new();
        while let Some((_, live)) = self.frame_shape(self.continuation) {
            returns.push(self.continuation);
            values.extend(live_slots(live).map(|slot| *self.slot(slot)));
            self.deallocate();
        }
        values.push(*self.slot(0));
        let heap = &mut self.context.heap;
        let values = heap.compound(names::VARIABLES, &values);
        self.tables.wait(Consumer {
            source,
            owner: self.table,
            values: heap.freeze(values)?,
            returns: returns.into(),
            body: self.proof.as_slice()[self.rule_start as usize..].into(),
            answers_seen: 0,
            has_work: false,
        });
        Ok(())
    }

    pub(super) fn resume_consumer(&mut self, number: usize, answer: TableAnswer) -> Outcome<u32> {
        self.tick()?;
        let Consumer { owner, values, .. } = self.tables.consumers[number];
        let values = self.context.heap.thaw(values);
        let mut unread = self.context.heap.arguments(values).len() - 1;
        self.enter_table(owner, self.context.heap.argument(values, unread));
        for depth in (0..self.tables.consumers[number].returns.len()).rev() {
            let address = self.tables.consumers[number].returns[depth];
            let (slots, live) = self.frame_shape(address).unwrap_or_default();
            self.allocate(slots.into());
            unread -= live.count_ones() as usize;
            for (position, slot) in (unread..).zip(live_slots(live)) {
                *self.slot(slot) = self.context.heap.argument(values, position);
            }
            self.continuation = address;
        }
        self.guards.forget_from(self.proof.len());
        for &code in &self.tables.consumers[number].body {
            self.proof.push(code);
        }
        let heap = &mut self.context.heap;
        let bindings = heap.thaw(answer.bindings);
        let holds = heap.unify(heap.argument(values, 0), bindings)? && self.assume(answer.literal);
        Ok(if holds { self.continuation } else { stubs::FAIL })
    }
}
