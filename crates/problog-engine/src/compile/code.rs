//! The compiled program: one array of instructions, and the tables that they refer to.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::instruction::{Address, Instruction, Register};
use crate::arithmetic::{Binary, Unary};
use crate::location::Location;
use crate::program::Clause;
use crate::roomy::Roomy;
use crate::term::Cell;

/// The site of library code, whose errors belong to its caller.
pub(crate) const NO_SITE: u32 = u32::MAX;

/// One step of an expression in postfix order.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    Register(Register),
    Constant(Cell),
    Unary(Unary),
    Binary(Binary),
}

/// Where to go for each key of an argument.
#[derive(Clone, Debug)]
pub(crate) struct SwitchTable {
    pub cases: FxHashMap<Cell, Address>,
    pub otherwise: Address,
}

#[derive(Clone, Default)]
pub(crate) struct Code {
    pub instructions: Roomy<Instruction>,
    /// The site of each instruction.
    pub instruction_sites: Roomy<u32>,
    pub sites: Vec<Location>,
    pub switches: Roomy<SwitchTable>,
    pub expressions: Vec<Arc<[Operation]>>,
    pub interpreted: Vec<Arc<Clause>>,
}

impl Code {
    pub(crate) fn here(&self) -> Address {
        self.instructions.len() as Address
    }

    pub(crate) fn emit(&mut self, instruction: Instruction) -> Address {
        self.emit_at(instruction, NO_SITE)
    }

    pub(super) fn emit_at(&mut self, instruction: Instruction, site: u32) -> Address {
        self.instructions.push(instruction);
        self.instruction_sites.push(site);
        self.here() - 1
    }

    /// Makes the instruction at `address` go to the next one emitted.
    pub(super) fn land(&mut self, address: Address) {
        let here = self.here();
        if let Some(target) = self.instructions[address as usize].target() {
            *target = here;
        }
    }

    pub(super) fn truncate(&mut self, address: Address) {
        self.instructions.truncate(address as usize);
        self.instruction_sites.truncate(address as usize);
    }

    pub(crate) fn add_site(&mut self, location: Location) -> u32 {
        self.sites.push(location);
        self.sites.len() as u32 - 1
    }
}
