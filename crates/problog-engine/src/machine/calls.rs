//! Calls that are resolved while running: closures, and builtins.

use super::Machine;
use crate::builtins::{self, BUILTINS};
use crate::compile::{MAX_ARITY, NO_SITE, Register};
use crate::exception::{Exception, Outcome};
use crate::observer::Observer;
use crate::term::{Cell, Functor};

impl<O: Observer> Machine<'_, O> {
    /// Loads the arguments of the closure in register 0, and gives the code to run.
    #[inline(never)]
    pub(super) fn call_closure(&mut self, extra: u16) -> Outcome<u32> {
        self.tick()?;
        let heap = &self.context.heap;
        let closure = heap.deref(self.registers[0]);
        let Some(Functor { name, arity }) = heap.functor(closure) else {
            return Err(Exception::expected("callable", closure));
        };
        let functor = Functor::new(name, arity as usize + usize::from(extra));
        if functor.arity() > MAX_ARITY {
            return Err(Exception::representation("max_procedure_arity"));
        }
        self.registers.shift(1, extra.into(), arity as Register);
        self.registers.fill(0, heap.arguments(closure));

        let definitions = self.definitions;
        let library = || {
            let is_hidden = self.context.database.predicates.contains_key(&functor);
            definitions.find_library(functor).filter(|_| !is_hidden)
        };
        match definitions.find_user(functor).or_else(library) {
            Some(predicate) => Ok(self.context.entries[predicate as usize]),
            None => self.call_dynamic(functor),
        }
    }

    #[inline(never)]
    pub(super) fn call_builtin(&mut self, index: u16, first: Register, address: u32) -> Outcome {
        let builtin = BUILTINS[usize::from(index)];
        let mut arguments = [Cell::NIL; builtins::MAX_ARITY];
        for (register, argument) in (first..).zip(&mut arguments[..builtin.arity]) {
            *argument = self.context.heap.deref(self.registers[register]);
        }
        if builtin.changes_state {
            self.context.has_changed = true;
            let site = self.definitions.code.instruction_sites[address as usize];
            if site != NO_SITE {
                self.context.site = site;
            }
        }
        if self.context.captures.is_empty() {
            self.capture_start = (self.proof.len(), self.table);
        } else {
            self.require_capture_in_all_worlds()?;
        }
        (builtin.run)(&mut self.context, &arguments[..builtin.arity])
    }

    /// Captured output can be read back, so it must not depend on the world.
    #[cold]
    fn require_capture_in_all_worlds(&mut self) -> Outcome<()> {
        const CONSTRUCT: &str = "captured output";
        let (length, table) = self.capture_start;
        self.require_proof_length(length, CONSTRUCT)?;
        let inner = self.tables.tables.get(self.table as usize).filter(|_| self.table != table);
        match inner.map(|inner| self.traits[inner.predicate as usize]) {
            Some(traits) if traits.is_uncertain && !O::ONE_WORLD => {
                Err(self.refusal(CONSTRUCT, 0).into())
            }
            _ => Ok(()),
        }
    }
}
