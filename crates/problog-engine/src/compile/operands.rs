//! Compiling terms: matching them, building them, evaluating them, and passing them to a call.

use super::body::Variables;
use super::clause::ClauseCompiler;
use super::code::Operation;
use super::instruction::{Instruction, Register};
use crate::arithmetic::{Binary, Unary};
use crate::term::{Cell, Functor};

impl ClauseCompiler<'_> {
    /// The functor and arguments of a compound that holds variables.
    fn open_parts(&self, term: Cell) -> Option<(Functor, Vec<Cell>)> {
        let functor = self.pool.functor(term).filter(|_| term.is_open_compound())?;
        Some((functor, self.pool.arguments(term).to_vec()))
    }

    pub(super) fn is_new_variable(&self, term: Cell) -> bool {
        term.as_slot().is_some_and(|variable| !self.is_seen(variable))
    }

    /// Unifies `term` with the register `from`, which may be overwritten if it is `spare`.
    pub(super) fn match_term(&mut self, term: Cell, from: Register, spare: bool) {
        if let Some(variable) = term.as_slot() {
            if self.is_seen(variable) {
                let left = self.operand(term);
                self.emit(Instruction::Unify { left, right: from });
            } else {
                self.state.registers[variable] = Some(from);
            }
            return;
        }
        let Some((functor, arguments)) = self.open_parts(term) else {
            self.emit(Instruction::GetConstant { from, constant: term });
            return;
        };
        if functor == Functor::LIST {
            // A recursion over a list then finds the tail where its next call wants it.
            let tail = if spare { from } else { self.temporaries(1) };
            if arguments[0].as_slot().is_some_and(|variable| self.is_seen(variable)) {
                let head = self.operand(arguments[0]);
                self.emit(Instruction::GetListWith { from, head, tail });
            } else {
                let head = self.temporaries(1);
                self.emit(Instruction::GetList { from, head, tail });
                self.match_term(arguments[0], head, true);
            }
            self.match_term(arguments[1], tail, true);
        } else {
            let first = self.temporaries(arguments.len());
            self.emit(Instruction::GetStructure { from, first, functor });
            for (register, argument) in (first..).zip(arguments) {
                self.match_term(argument, register, true);
            }
        }
    }

    /// A register that holds `term`.
    pub(super) fn operand(&mut self, term: Cell) -> Register {
        self.register_of(term).unwrap_or_else(|| {
            let to = self.temporaries(1);
            self.build(term, to);
            to
        })
    }

    fn register_of(&self, term: Cell) -> Option<Register> {
        self.state.registers[term.as_slot()?]
    }

    /// The first of neighbouring registers that hold `terms`.
    pub(super) fn operands(&mut self, terms: &[Cell]) -> Register {
        if let [only] = terms {
            return self.operand(*only);
        }
        let first = self.temporaries(terms.len());
        for (to, &term) in (first..).zip(terms) {
            self.build(term, to);
        }
        first
    }

    fn build(&mut self, term: Cell, to: Register) {
        let instruction = if let Some(from) = self.register_of(term) {
            Instruction::Move { to, from }
        } else if let Some(variable) = term.as_slot() {
            self.state.registers[variable] = Some(to);
            if self.state.stored[variable] {
                Instruction::Load { to, slot: self.slot(variable) }
            } else {
                Instruction::PutVariable { to }
            }
        } else {
            match self.open_parts(term) {
                None => Instruction::PutConstant { to, constant: term },
                Some((Functor::LIST, parts)) => {
                    let (head, tail) = (self.operand(parts[0]), self.operand(parts[1]));
                    Instruction::PutList { to, head, tail }
                }
                Some((functor, parts)) => {
                    Instruction::PutStructure { to, first: self.operands(&parts), functor }
                }
            }
        };
        self.emit(instruction);
    }

    /// Puts `arguments` in the first registers, and the variables that are `live` after the call in
    /// the frame. `needed` holds the variables of both.
    pub(super) fn pass(&mut self, arguments: &[Cell], needed: &Variables, live: &Variables) {
        for (variable, register) in self.state.registers.iter_mut().enumerate() {
            if !needed.contains(&variable) {
                *register = None;
            }
        }
        let (variables, others): (Vec<_>, Vec<_>) =
            (0..).zip(arguments).partition(|(_, argument)| argument.as_slot().is_some());
        let mut moves = Vec::new();
        for (to, &argument) in variables.into_iter().chain(others) {
            let occupied = self.state.registers.contains(&Some(to));
            if occupied || self.register_of(argument).is_some() {
                moves.push((to, self.operand(argument)));
            } else {
                self.build(argument, to);
            }
        }
        self.save(live);
        self.move_at_once(moves);
    }

    /// Carries out `(to, from)` moves so that none overwrites the source of another.
    fn move_at_once(&mut self, mut moves: Vec<(Register, Register)>) {
        moves.retain(|(to, from)| to != from);
        let scratch = self.temporaries(1);
        while let Some(&(blocked, _)) = moves.first() {
            match moves.iter().position(|(to, _)| moves.iter().all(|(_, from)| from != to)) {
                Some(free) => {
                    let (to, from) = moves.swap_remove(free);
                    self.emit(Instruction::Move { to, from });
                }
                None if blocked == scratch => return,
                None => {
                    self.emit(Instruction::Move { to: scratch, from: blocked });
                    for (_, from) in moves.iter_mut().filter(|(_, from)| *from == blocked) {
                        *from = scratch;
                    }
                }
            }
        }
    }

    /// A register that holds the value of `expression`.
    pub(super) fn value(&mut self, expression: Cell) -> Register {
        let mut operations = Vec::new();
        self.postfix(expression, &mut operations);
        let to = self.temporaries(1);
        let instruction = as_addition(&operations, to).unwrap_or_else(|| {
            let expressions = &mut self.definitions.code.expressions;
            expressions.push(operations.into());
            Instruction::Evaluate { to, expression: expressions.len() as u32 - 1 }
        });
        self.emit(instruction);
        to
    }

    /// A register that holds `expression` or its value.
    pub(super) fn comparand(&mut self, expression: Cell) -> Register {
        if expression.is_open_compound() {
            self.value(expression)
        } else {
            self.operand(expression)
        }
    }

    fn postfix(&mut self, expression: Cell, operations: &mut Vec<Operation>) {
        let function = self.open_parts(expression).and_then(|(functor, arguments)| {
            let name = self.pool.text(functor.name);
            let operation = match arguments.len() {
                1 => Operation::Unary(Unary::named(name)?),
                2 => Operation::Binary(Binary::named(name)?),
                _ => return None,
            };
            Some((operation, arguments))
        });
        let operation = match function {
            Some((operation, arguments)) => {
                arguments.into_iter().for_each(|argument| self.postfix(argument, operations));
                operation
            }
            None if expression.is_constant() => Operation::Constant(expression),
            None => Operation::Register(self.operand(expression)),
        };
        operations.push(operation);
    }
}

/// The one instruction for `X + 1` and its like.
fn as_addition(operations: &[Operation], to: Register) -> Option<Instruction> {
    let [Operation::Register(from), Operation::Constant(constant), Operation::Binary(operator)] =
        *operations
    else {
        return None;
    };
    let amount = match operator {
        Binary::Add => constant.as_small()?,
        Binary::Subtract => -constant.as_small().filter(|&amount| amount != 0)?,
        _ => return None,
    };
    Some(Instruction::AddInteger { to, from, amount: amount.try_into().ok()? })
}
