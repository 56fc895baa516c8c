//! Compiled arithmetic: plain machine integers first, and the general numbers if that fails.

use super::Machine;
use crate::arithmetic::{Binary, Number, evaluate};
use crate::compile::{Comparison, Operation};
use crate::exception::{Exception, Outcome};
use crate::observer::Observer;
use crate::term::Cell;

impl<O: Observer> Machine<'_, O> {
    #[inline(always)]
    fn small(&self, term: Cell) -> Option<i64> {
        self.context.heap.deref(term).as_small()
    }

    #[inline(always)]
    pub(super) fn compare(&mut self, comparison: Comparison, left: Cell, right: Cell) -> Outcome {
        match (self.small(left), self.small(right)) {
            (Some(left), Some(right)) => Ok(comparison.accepts(Some(left.cmp(&right)))),
            _ => self.compare_numbers(comparison, left, right),
        }
    }

    #[inline(never)]
    fn compare_numbers(&mut self, comparison: Comparison, left: Cell, right: Cell) -> Outcome {
        let heap = &mut self.context.heap;
        let (left, right) = (evaluate(heap, left)?, evaluate(heap, right)?);
        Ok(comparison.accepts(left.compare(&right)))
    }

    #[inline(always)]
    pub(super) fn add(&mut self, term: Cell, amount: i32) -> Outcome<Cell> {
        match self.small(term).and_then(|value| Cell::small(value + i64::from(amount))) {
            Some(sum) => Ok(sum),
            None => self.add_numbers(term, amount),
        }
    }

    #[inline(never)]
    fn add_numbers(&mut self, term: Cell, amount: i32) -> Outcome<Cell> {
        let heap = &mut self.context.heap;
        let value = evaluate(heap, term)?;
        Ok(Binary::Add.apply(heap, value, Number::Integer(amount.into()))?.into_cell(heap))
    }

    #[inline(never)]
    pub(super) fn evaluate(&mut self, operations: &[Operation]) -> Outcome<Cell> {
        if let Some(value) = self.evaluate_integers(operations) {
            return Ok(self.context.heap.pool.integer(value));
        }
        let heap = &mut self.context.heap;
        let mut stack = Vec::with_capacity(operations.len());
        let pop = |stack: &mut Vec<Number>| stack.pop().ok_or_else(Exception::instantiation);
        for &operation in operations {
            let value = match operation {
                Operation::Register(register) => evaluate(heap, self.registers[register])?,
                Operation::Constant(constant) => evaluate(heap, constant)?,
                Operation::Unary(function) => function.apply(heap, pop(&mut stack)?)?,
                Operation::Binary(function) => {
                    let right = pop(&mut stack)?;
                    function.apply(heap, pop(&mut stack)?, right)?
                }
            };
            stack.push(value);
        }
        Ok(pop(&mut stack)?.into_cell(heap))
    }

    #[inline]
    fn evaluate_integers(&self, operations: &[Operation]) -> Option<i64> {
        let mut stack = [0; 8];
        let mut depth = 0;
        for &operation in operations {
            let value = match operation {
                Operation::Register(register) => self.small(self.registers[register])?,
                Operation::Constant(constant) => constant.as_small()?,
                Operation::Unary(_) => return None,
                Operation::Binary(function) => {
                    depth -= 2;
                    function.apply_integers(stack[depth], stack[depth + 1])?
                }
            };
            *stack.get_mut(depth)? = value;
            depth += 1;
        }
        Some(stack[0])
    }
}
