//! Compiling one clause: where its variables are, its head, its neck and its frame.

use super::body::{BodyReader, Goal, Variables};
use super::code::NO_SITE;
use super::instruction::{Address, Instruction, REGISTERS, Register, Scope};
use crate::program::{Clause, Definitions};
use crate::term::{Cell, Pool};

/// What is known at one point of a clause. Each branch goes on from its own copy.
#[derive(Clone)]
pub(super) struct State {
    /// The register that holds each variable, if one does.
    pub registers: Vec<Option<Register>>,
    /// Whether each variable is in the frame.
    pub stored: Vec<bool>,
    pub has_frame: bool,
    pub next_register: usize,
}

/// What follows a goal.
#[derive(Clone, Copy)]
pub(super) struct Sequel<'a> {
    pub live: &'a Variables,
    /// Nothing does: the goal's code must leave the clause.
    pub last: bool,
    /// `Free`, unless a cut or another construct depends on the goal's solutions.
    pub scope: Scope,
}

pub(super) struct ClauseCompiler<'a> {
    pub definitions: &'a mut Definitions,
    pub pool: &'a mut Pool,
    pub clause: &'a Clause,
    pub in_library: bool,
    pub state: State,
    /// The site of the goal being compiled.
    pub site: u32,
    /// The variable for the level that the clause's cuts go back to.
    pub cut_level: usize,
    /// The variable whose slot keeps the scope around a guarded call.
    pub outer_scope: usize,
    /// Whether a later clause may still need the argument registers.
    pub has_alternative: bool,
    pub before_neck: bool,
    /// The first register that no call of this clause uses for an argument.
    first_temporary: usize,
    /// The frame slot of each variable that has one.
    slots: Vec<Option<u16>>,
    slot_count: u16,
    out_of_registers: bool,
}

/// Gives `None`, having emitted nothing, for a clause that is too large.
pub(super) fn compile_clause(
    definitions: &mut Definitions,
    pool: &mut Pool,
    clause: &Clause,
    in_library: bool,
    has_alternative: bool,
) -> Option<Address> {
    let redefined = |functor| !in_library && definitions.is_user_defined(functor);
    let variable_count = clause.variable_count(pool);
    let mut reader = BodyReader { pool, clause, redefined: &redefined, variable_count, parts: 0 };
    clause.arguments.iter().try_for_each(|&argument| reader.measure(argument))?;
    let cut_level = reader.fresh_variable();
    let body = reader.goal(clause.body, cut_level, 0)?;
    let outer_scope = reader.fresh_variable();
    let variable_count = reader.variable_count;

    let first_temporary = widest_call(&body, pool).max(clause.arguments.len());
    let start = definitions.code.here();
    let mut compiler = ClauseCompiler {
        definitions,
        pool,
        clause,
        in_library,
        state: State {
            registers: vec![None; variable_count],
            stored: vec![false; variable_count],
            has_frame: false,
            next_register: first_temporary,
        },
        site: clause.site,
        cut_level,
        outer_scope,
        has_alternative,
        before_neck: true,
        first_temporary,
        slots: vec![None; variable_count],
        slot_count: 0,
        out_of_registers: false,
    };
    compiler.head();
    compiler.goal(&body, Sequel { live: &Variables::new(), last: true, scope: Scope::Free });
    compiler.finish(start)
}

fn widest_call(goal: &Goal, pool: &Pool) -> usize {
    let widest = |goals: &mut dyn Iterator<Item = &Goal>| {
        goals.map(|goal| widest_call(goal, pool)).max().unwrap_or(0)
    };
    match goal {
        Goal::Call { term, .. } => pool.arguments(*term).len(),
        Goal::Level(_) | Goal::Cut { .. } => 0,
        Goal::And(goals) | Goal::Or(goals) => widest(&mut goals.iter()),
        Goal::If(parts) => {
            widest(&mut [&parts.condition, &parts.then, &parts.otherwise].into_iter())
        }
        Goal::Guarded(_, goal) => widest_call(goal, pool),
    }
}

impl ClauseCompiler<'_> {
    fn head(&mut self) {
        // Plain variables first, so that a compound that holds one finds it in its register.
        let arguments = || (0..).zip(self.clause.arguments.iter().copied());
        let (variables, others): (Vec<_>, Vec<_>) =
            arguments().partition(|(_, argument)| argument.as_slot().is_some());
        for (register, argument) in variables.into_iter().chain(others) {
            self.match_term(argument, register, !self.has_alternative);
        }
    }

    fn finish(self, start: Address) -> Option<Address> {
        let code = &mut self.definitions.code;
        if self.out_of_registers || u32::from(self.slot_count) > u64::BITS {
            code.truncate(start);
            return None;
        }
        for instruction in &mut code.instructions[start as usize..] {
            if let Instruction::Allocate { slots } | Instruction::Call { slots, .. } = instruction {
                *slots = self.slot_count;
            }
        }
        Some(start)
    }

    pub(super) fn emit(&mut self, instruction: Instruction) -> Address {
        self.definitions.code.emit_at(instruction, self.site)
    }

    /// Makes `source` the place of the instructions that follow.
    pub(super) fn locate(&mut self, source: Cell) {
        let code = &mut self.definitions.code;
        let span = self.clause.spans.iter().find(|(term, _)| *term == source);
        self.site = match (span, code.sites.get(self.clause.site as usize)) {
            (Some(&(_, span)), Some(location)) => code.add_site(location.narrow(span)),
            _ => self.clause.site,
        };
    }

    pub(super) fn announce_site(&mut self) {
        if self.site != NO_SITE {
            self.emit(Instruction::Site { site: self.site });
        }
    }

    /// The first of `count` neighbouring registers that nothing uses.
    pub(super) fn temporaries(&mut self, count: usize) -> Register {
        let first = self.state.next_register;
        if first + count > REGISTERS {
            self.out_of_registers = true;
            return 0;
        }
        self.state.next_register += count;
        first as Register
    }

    pub(super) fn is_seen(&self, variable: usize) -> bool {
        self.state.registers[variable].is_some() || self.state.stored[variable]
    }

    pub(super) fn slot(&mut self, variable: usize) -> u16 {
        *self.slots[variable].get_or_insert_with(|| {
            self.slot_count += 1;
            self.slot_count - 1
        })
    }

    /// Ends the part of the clause that runs without a choice point.
    pub(super) fn neck(&mut self, live: &Variables) {
        if std::mem::take(&mut self.before_neck) {
            if live.contains(&self.cut_level) {
                self.level(self.cut_level);
            }
            if self.has_alternative {
                self.emit(Instruction::Neck { arity: self.clause.arguments.len() as u16 });
            }
        }
    }

    pub(super) fn level(&mut self, variable: usize) {
        let to = self.temporaries(1);
        self.emit(Instruction::Level { to });
        self.state.registers[variable] = Some(to);
    }

    pub(super) fn allocate(&mut self) {
        if !std::mem::replace(&mut self.state.has_frame, true) {
            self.emit(Instruction::Allocate { slots: 0 });
        }
    }

    /// Puts in the frame those of the `live` variables that exist so far.
    pub(super) fn save(&mut self, live: &Variables) {
        for &variable in live {
            if let (Some(from), false) =
                (self.state.registers[variable], self.state.stored[variable])
            {
                self.allocate();
                let slot = self.slot(variable);
                self.emit(Instruction::Store { slot, from });
                self.state.stored[variable] = true;
            }
        }
    }

    /// A bit for the slot of each of the `live` variables that is in the frame.
    pub(super) fn live_slots(&self, live: &Variables) -> u64 {
        let slots = live
            .iter()
            .filter(|&&variable| self.state.stored[variable])
            .filter_map(|&v| self.slots[v]);
        slots.fold(0, |bits, slot| bits | 1_u64.checked_shl(slot.into()).unwrap_or(0))
    }

    pub(super) fn forget_registers(&mut self) {
        self.state.registers.fill(None);
        self.state.next_register = self.first_temporary;
    }

    pub(super) fn deallocate(&mut self) {
        if self.state.has_frame {
            self.emit(Instruction::Deallocate);
        }
    }

    /// Leaves the clause, if nothing follows.
    pub(super) fn proceed(&mut self, sequel: Sequel) {
        if sequel.last {
            self.neck(sequel.live);
            self.deallocate();
            self.emit(Instruction::Proceed);
        }
    }
}
