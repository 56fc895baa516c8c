//! `catch/3`, and unwinding to it.
//!
//! A catch is a choice point that saves its three arguments and a variable. Leaving the goal binds
//! that variable, and backtracking into the goal unbinds it, so it tells whether the catch is active.

use super::Machine;
use crate::builtins::BUILTINS;
use crate::compile::{Instruction, NO_SITE, stubs};
use crate::error::{Error, ErrorKind};
use crate::exception::Exception;
use crate::observer::Observer;
use crate::term::{Cell, Functor};

const CATCHER: u16 = 1;
const RECOVERY: u16 = 2;
const HAS_LEFT: u16 = 3;

impl<O: Observer> Machine<'_, O> {
    pub(super) fn enter_catch(&mut self) {
        self.push_choice_point(stubs::CATCH_MARK, usize::from(HAS_LEFT) + 1);
    }

    pub(super) fn leave_catch(&mut self) {
        let has_left = self.context.heap.deref(self.registers[HAS_LEFT]);
        let top = self.choice_points.len().saturating_sub(1);
        if self.active_catch(top) == Some(has_left) {
            self.discard(top);
        } else if has_left.is_variable() {
            self.context.heap.bind(has_left, Cell::TRUE);
        }
    }

    /// The variable of the choice point at `level`, if that is an active catch.
    fn active_catch(&self, level: usize) -> Option<Cell> {
        let point = self.choice_points.get(level).filter(|p| p.alternative == stubs::CATCH_MARK)?;
        let has_left = self.saved_registers[point.saved_from as usize + usize::from(HAS_LEFT)];
        Some(self.context.heap.deref(has_left)).filter(|cell| cell.is_variable())
    }

    /// Gives the address of the recovery for an exception raised at `address`.
    #[cold]
    pub(super) fn throw(&mut self, exception: Exception, address: u32) -> Result<u32, Error> {
        let site = self.definitions.code.instruction_sites[address as usize];
        if site != NO_SITE {
            self.context.site = site;
        }
        let culprit = self.builtin_at(address);
        let is_gradual = matches!(&exception, Exception::Fatal(error)
            if error.kind().is_limit() && error.location().is_none());
        let ball = exception.into_ball(&mut self.context.heap, culprit);
        ball.and_then(|ball| self.unwind(ball)).map_err(|mut error| {
            if is_gradual {
                error = self.blame(error, address);
            }
            if error.kind() == ErrorKind::Halted && O::EXPECTS_CHOICES {
                error = Error::new(ErrorKind::Access, "a query cannot halt the program")
                    .with_help("call halt from a directive");
            }
            error.at(self.context.location())
        })
    }

    fn builtin_at(&mut self, address: u32) -> Option<Functor> {
        let Instruction::Builtin { index, .. } =
            self.definitions.code.instructions[address as usize]
        else {
            return None;
        };
        let builtin = BUILTINS[usize::from(index)];
        let name = self.context.heap.pool.atom(builtin.name);
        (!builtin.name.starts_with('$')).then_some(Functor::new(name, builtin.arity))
    }

    fn unwind(&mut self, ball: Cell) -> Result<u32, Error> {
        self.shallow.alternative = stubs::FAIL;
        let proof = self.proof.as_slice().to_vec();
        for level in (0..self.choice_points.len()).rev() {
            if self.active_catch(level).is_none() {
                continue;
            }
            self.discard(level + 1);
            self.tables.unwind(level);
            self.backtrack();
            let heap = &mut self.context.heap;
            let thawed = heap.thaw(ball);
            let unified = heap.unify(self.registers[CATCHER], thawed);
            if unified.map_err(|exception| exception.into_error(heap))? {
                if let Some(&assumed) = proof.get(self.proof.len()) {
                    return Err(self.refusal("a caught exception", assumed));
                }
                self.registers[0] = self.registers[RECOVERY];
                return Ok(stubs::CALL);
            }
        }
        Err(self.context.uncaught(ball))
    }
}
