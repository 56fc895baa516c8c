//! The instruction loop.

use super::Machine;
use super::stacks::Shallow;
use crate::compile::stubs::{self, Routine};
use crate::compile::{Instruction, Register, Scope, Transfers};
use crate::exception::{Exception, Outcome};
use crate::observer::Observer;
use crate::term::{Cell, Functor};

impl<O: Observer> Machine<'_, O> {
    /// Runs to the next solution, or until there is none. An exception comes with its address.
    pub(super) fn run(&mut self, mut address: u32) -> Result<bool, (Box<Exception>, u32)> {
        let code = &self.definitions.code;
        let instructions = code.instructions.as_slice();
        loop {
            let here = address;
            address += 1;
            macro_rules! attempt {
                ($outcome:expr) => {
                    match $outcome {
                        Ok(value) => value,
                        Err(exception) => return Err((exception, here)),
                    }
                };
            }
            macro_rules! require {
                ($holds:expr) => {
                    require!($holds, stubs::FAIL)
                };
                ($holds:expr, $otherwise:expr) => {
                    if !attempt!($holds) {
                        address = $otherwise;
                    }
                };
            }
            let heap = &mut self.context.heap;
            let registers = &mut self.registers;
            match instructions[here as usize] {
                Instruction::GetConstant { from, constant } => {
                    require!(heap.unify(registers[from], constant));
                }
                Instruction::GetList { from, head, tail } => {
                    let term = heap.deref(registers[from]);
                    if term.is_list() {
                        let pair = heap.words(term.address(), 2);
                        (registers[head], registers[tail]) = (pair[0], pair[1]);
                    } else if term.is_variable() {
                        heap.bind(term, Cell::list(heap.top()));
                        (registers[head], registers[tail]) = (heap.variable(), heap.variable());
                    } else {
                        address = stubs::FAIL;
                    }
                }
                Instruction::GetListWith { from, head, tail } => {
                    let term = heap.deref(registers[from]);
                    if term.is_variable() {
                        heap.bind(term, Cell::list(heap.top()));
                        heap.push(registers[head]);
                        registers[tail] = heap.variable();
                    } else if term.is_list() {
                        require!(heap.unify(registers[head], heap.word(term.address())));
                        registers[tail] = heap.word(term.address() + 1);
                    } else {
                        address = stubs::FAIL;
                    }
                }
                Instruction::GetStructure { from, first, functor } => {
                    if !self.get_structure(from, first, functor) {
                        address = stubs::FAIL;
                    }
                }
                Instruction::Unify { left, right } => {
                    require!(heap.unify(registers[left], registers[right]));
                }

                Instruction::PutConstant { to, constant } => registers[to] = constant,
                Instruction::PutVariable { to } => registers[to] = heap.variable(),
                Instruction::PutList { to, head, tail } => {
                    registers[to] = heap.pair(registers[head], registers[tail]);
                }
                Instruction::PutStructure { to, first, functor } => {
                    registers[to] =
                        heap.compound(functor.name, registers.range(first, functor.arity()));
                }
                Instruction::Move { to, from } => registers[to] = registers[from],
                Instruction::Load { to, slot } => self.registers[to] = *self.slot(slot),
                Instruction::Store { slot, from } => *self.slot(slot) = self.registers[from],

                Instruction::Identical { left, right, otherwise } => {
                    require!(heap.identical(registers[left], registers[right]), otherwise);
                }
                Instruction::NotIdentical { left, right, otherwise } => {
                    if attempt!(heap.identical(registers[left], registers[right])) {
                        address = otherwise;
                    }
                }
                Instruction::IsVariable { from, expected, otherwise } => {
                    if heap.deref(registers[from]).is_variable() != expected {
                        address = otherwise;
                    }
                }
                Instruction::Compare { comparison, left, right, otherwise } => {
                    let (left, right) = (registers[left], registers[right]);
                    require!(self.compare(comparison, left, right), otherwise);
                }
                Instruction::CompareInteger { comparison, left, right, otherwise } => {
                    let (left, right) = (registers[left], Cell::from(right));
                    require!(self.compare(comparison, left, right), otherwise);
                }
                Instruction::AddInteger { to, from, amount } => {
                    self.registers[to] = attempt!(self.add(self.registers[from], amount));
                }
                Instruction::Evaluate { to, expression } => {
                    self.registers[to] =
                        attempt!(self.evaluate(&code.expressions[expression as usize]));
                }
                Instruction::Builtin { index, first, otherwise } => {
                    require!(self.call_builtin(index, first, here), otherwise);
                }
                Instruction::ExpectsUnrecorded { .. } => {}

                Instruction::Allocate { slots } => self.allocate(slots.into()),
                Instruction::Deallocate => self.deallocate(),
                Instruction::Call { predicate, .. } => {
                    self.continuation = address;
                    attempt!(self.tick_call(predicate));
                    address = self.context.entries[predicate as usize];
                }
                Instruction::Execute { predicate } => {
                    attempt!(self.tick_call(predicate));
                    address = self.context.entries[predicate as usize];
                }
                Instruction::Proceed => address = self.continuation,
                Instruction::Jump { to } => address = to,
                Instruction::CallClosure { extra } => address = attempt!(self.call_closure(extra)),
                Instruction::Site { site } => self.context.site = site,

                Instruction::Switch { on, variable, list, table } => {
                    let term = heap.deref(registers[on]);
                    address = if term.is_list() {
                        list
                    } else if term.is_variable() {
                        variable
                    } else {
                        let table = &code.switches[table as usize];
                        table.cases.get(&heap.key(term)).copied().unwrap_or(table.otherwise)
                    };
                }
                Instruction::SkipOthers { sought, list } => {
                    registers[list] = heap.skip_others(registers[sought], registers[list]);
                }
                Instruction::Try { clause } => {
                    self.shallow = Shallow { alternative: address, marks: self.marks() };
                    address = clause;
                }
                Instruction::Neck { arity } => {
                    let alternative = std::mem::take(&mut self.shallow.alternative);
                    if alternative != stubs::FAIL {
                        self.push_choice_point_at(self.shallow.marks, alternative, arity.into());
                    }
                }
                Instruction::Commit => self.shallow.alternative = stubs::FAIL,
                Instruction::FirstFact { table } => {
                    let next = attempt!(self.first_fact(table, address));
                    address = if next == stubs::FAIL { self.backtrack() } else { next };
                }
                Instruction::NextFact { table } => {
                    let next = attempt!(self.next_fact(table, here));
                    address = if next == stubs::FAIL { self.backtrack() } else { next };
                }
                Instruction::CallDynamic { functor } => {
                    address = attempt!(self.call_dynamic(functor))
                }
                Instruction::CallTabled { predicate } => {
                    address = attempt!(self.call_tabled(predicate))
                }
                Instruction::CallWalk { predicate } => {
                    address = attempt!(self.call_walk(predicate))
                }
                Instruction::Interpret { clause } => {
                    address = attempt!(self.interpret(&code.interpreted[clause as usize]));
                }

                Instruction::Fail => address = self.backtrack(),
                Instruction::PushChoice { alternative } => self.push_choice_point(alternative, 0),
                Instruction::Level { to } => registers[to] = Cell::count(self.choice_points.len()),
                Instruction::Cut { level } => attempt!(self.cut(self.level(level))),
                Instruction::SoftCut { level } => attempt!(self.soft_cut(self.level(level))),
                Instruction::EnterScope { scope, slot } => {
                    *self.slot(slot) = Cell::count(self.scope as usize);
                    self.scope = self.scope.entering(scope);
                }
                Instruction::LeaveScope { slot } => {
                    self.scope = Scope::ALL[self.slot(slot).address()]
                }
                Instruction::MarkProof { to } => registers[to] = Cell::count(self.proof.len()),
                Instruction::Condition { to, mark } => {
                    let mark = heap.deref(registers[mark]).as_small().unwrap_or(0);
                    self.registers[to] =
                        Cell::count(attempt!(self.condition_since(mark as usize)) as usize);
                }
                Instruction::BeforeSideEffect => attempt!(self.before_side_effect()),

                Instruction::Moves(moves) => {
                    for [to, from] in moves.pairs {
                        registers[to.into()] = registers[from.into()];
                    }
                    address = here + u32::from(moves.count);
                }
                Instruction::Loads(loads) => {
                    for [to, slot] in loads.pairs {
                        self.registers[to.into()] = *self.slot(slot.into());
                    }
                    address = here + u32::from(loads.count);
                }
                Instruction::Stores(stores) => address = here + self.store(stores),
                Instruction::AllocateAndStore { slots, stores } => {
                    self.allocate(slots.into());
                    address += self.store(stores);
                }
                Instruction::DeallocateAndExecute { predicate } => {
                    self.deallocate();
                    attempt!(self.tick_call(predicate));
                    address = self.context.entries[predicate as usize];
                }
                Instruction::TryAtOnce { arity, body, alternative } => {
                    self.push_choice_point_at(self.marks(), alternative, arity.into());
                    address = body;
                }
                Instruction::TryUnlessApart { left, right, clause, alternative } => {
                    let (left, right) = (heap.deref(registers[left]), heap.deref(registers[right]));
                    address = alternative;
                    if left == right || !left.is_atomic() || !right.is_atomic() {
                        self.shallow = Shallow { alternative, marks: self.marks() };
                        address = clause;
                    }
                }

                Instruction::Routine(Routine::Solution) => return Ok(true),
                Instruction::Routine(Routine::Exhausted) => return Ok(false),
                Instruction::Routine(routine) => address = attempt!(self.routine(routine, address)),
            }
        }
    }

    /// Gives the number of instructions that this stood for.
    #[inline(always)]
    fn store(&mut self, stores: Transfers) -> u32 {
        for [slot, from] in stores.pairs {
            *self.slot(slot.into()) = self.registers[from.into()];
        }
        stores.count.into()
    }

    #[inline]
    fn get_structure(&mut self, from: Register, first: Register, functor: Functor) -> bool {
        let heap = &mut self.context.heap;
        let term = heap.deref(self.registers[from]);
        if term.is_variable() {
            let structure = heap.begin_compound(functor);
            heap.bind(term, structure);
            for register in (first..).take(functor.arity()) {
                self.registers[register] = heap.variable();
            }
        } else if term.is_structure() && heap.word(term.address()) == functor.header() {
            self.registers.fill(first, heap.words(term.address() + 1, functor.arity()));
        } else {
            return false;
        }
        true
    }

    /// Gives the address to go on at, which is `next` unless the routine fails or calls.
    #[inline(never)]
    fn routine(&mut self, routine: Routine, next: u32) -> Outcome<u32> {
        let unless_failed = |succeeded: bool| if succeeded { next } else { stubs::FAIL };
        match routine {
            Routine::EnterCatch => self.enter_catch(),
            Routine::LeaveCatch => self.leave_catch(),
            Routine::ChooseFact => return self.choose_fact().map(unless_failed),
            Routine::ChooseInstance => return self.choose_instance().map(unless_failed),
            Routine::NextDynamic => return self.next_dynamic(),
            Routine::FirstClause => return self.first_clause(),
            Routine::NextClause => return self.next_clause(),
            Routine::Assume => return Ok(unless_failed(self.assume_condition())),
            Routine::Note => return self.note().map(unless_failed),
            Routine::NoteDerived => return self.note_derived().map(unless_failed),
            Routine::NewAnswer => return self.new_answer(),
            Routine::Complete => return self.complete(),
            Routine::NextAnswer => return self.next_table_answer(),
            Routine::UnlessCut => return Ok(self.unless_cut()),
            Routine::Solution | Routine::Exhausted => {}
        }
        Ok(next)
    }
}
