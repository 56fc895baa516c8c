//! Compiling one goal that is no control construct: a test, a builtin or a call.

use super::body::Goal;
use super::clause::{ClauseCompiler, Sequel};
use super::instruction::{Address, Comparison, Instruction, MAX_ARITY, Scope};
use super::stubs::FAIL;
use crate::builtins::BUILTINS;
use crate::term::{Cell, Functor, names};

/// Builtins that bind nothing, so that a condition made of them needs no choice point.
const TESTS: &[&str] = &[
    "==", "\\==", "var", "nonvar", "atom", "number", "atomic", "compound", "callable", "integer",
    "float", "is_list", "string", "ground", "\\=", "@<", "@>", "@=<", "@>=",
];

impl ClauseCompiler<'_> {
    fn is_redefined(&self, functor: Functor) -> bool {
        !self.in_library && self.definitions.is_user_defined(functor)
    }

    fn builtin(&self, functor: Functor) -> Option<u16> {
        let predicate = self.definitions.find_library(functor)?;
        self.definitions.predicates[predicate as usize].builtin
    }

    /// Whether [`Self::in_place`] compiles the goal to tests alone.
    pub(super) fn is_test(&self, goal: &Goal) -> bool {
        match goal {
            Goal::Call { term, .. } => self.pool.functor(*term).is_some_and(|functor| {
                let name = self.pool.text(functor.name);
                let is_known = match (name, functor.arity) {
                    ("==" | "\\==", 2) | ("var" | "nonvar", 1) => true,
                    (_, 2) if Comparison::named(name).is_some() => true,
                    _ => TESTS.contains(&name) && self.builtin(functor).is_some(),
                };
                is_known && !self.is_redefined(functor)
            }),
            Goal::And(goals) => goals.iter().all(|goal| self.is_test(goal)),
            Goal::Guarded(_, goal) => self.is_test(goal),
            _ => false,
        }
    }

    /// Compiles tests, and adds the instructions that leave when one fails to `exits`.
    pub(super) fn tests(&mut self, goal: &Goal, exits: &mut Vec<Address>) {
        match goal {
            Goal::Call { term, source } => {
                self.locate(*source);
                self.in_place(*term);
                exits.push(self.definitions.code.here() - 1);
            }
            Goal::And(goals) => goals.iter().for_each(|goal| self.tests(goal, exits)),
            Goal::Guarded(_, goal) => self.tests(goal, exits),
            _ => {}
        }
    }

    pub(super) fn call(&mut self, term: Cell, sequel: Sequel) {
        if self.in_place(term) {
            return self.proceed(sequel);
        }
        let (functor, arguments) = match self.pool.functor(term) {
            Some(functor) if functor.arity() <= MAX_ARITY => {
                (functor, self.pool.arguments(term).to_vec())
            }
            _ => (Functor::new(names::CALL, 1), vec![term]),
        };
        let predicate = if self.in_library {
            self.definitions.library_predicate(functor)
        } else {
            self.definitions.user_predicate(functor)
        };
        let mut needed = sequel.live.clone();
        self.pool.visit_slots(term, |variable| {
            needed.insert(variable);
        });
        self.neck(&needed);
        self.pass(&arguments, &needed, sequel.live);
        if !self.definitions.has_plain_clauses(predicate) {
            self.announce_site();
        }
        if sequel.last && sequel.scope == Scope::Free {
            self.deallocate();
            self.emit(Instruction::Execute { predicate });
            return;
        }
        self.allocate();
        let call = Instruction::Call { predicate, slots: 0, live: self.live_slots(sequel.live) };
        if sequel.scope == Scope::Free {
            self.emit(call);
        } else {
            let slot = self.slot(self.outer_scope);
            self.emit(Instruction::EnterScope { scope: sequel.scope, slot });
            self.emit(call);
            self.emit(Instruction::LeaveScope { slot });
        }
        self.forget_registers();
        self.proceed(sequel);
    }

    /// Compiles a goal that needs no call, and tells whether this is one.
    fn in_place(&mut self, term: Cell) -> bool {
        let Some(functor) = self.pool.functor(term).filter(|&functor| !self.is_redefined(functor))
        else {
            return false;
        };
        let arguments = self.pool.arguments(term).to_vec();
        let name = self.pool.text(functor.name);
        let otherwise = FAIL;
        let instruction = match (name, Comparison::named(name), arguments.as_slice()) {
            (_, Some(comparison), &[left, right]) => self.comparison(comparison, left, right),
            ("fail" | "false", _, []) => Instruction::Fail,
            ("=", _, &[left, right]) => {
                self.unification(left, right);
                return true;
            }
            ("is", _, &[result, expression]) => {
                let value = self.value(expression);
                self.match_term(result, value, true);
                return true;
            }
            ("==", _, &[left, right]) => {
                let (left, right) = (self.operand(left), self.operand(right));
                Instruction::Identical { left, right, otherwise }
            }
            ("\\==", _, &[left, right]) => {
                let (left, right) = (self.operand(left), self.operand(right));
                Instruction::NotIdentical { left, right, otherwise }
            }
            ("var" | "nonvar", _, &[argument]) => {
                let expected = name == "var";
                Instruction::IsVariable { from: self.operand(argument), expected, otherwise }
            }
            ("$cut", _, &[level]) => Instruction::Cut { level: self.operand(level) },
            ("$mark_proof" | "$level", _, &[mark]) => {
                let is_level = name == "$level";
                let to = self.temporaries(1);
                self.emit(if is_level {
                    Instruction::Level { to }
                } else {
                    Instruction::MarkProof { to }
                });
                self.match_term(mark, to, true);
                return true;
            }
            ("$condition", _, &[mark, condition]) => {
                let (mark, to) = (self.operand(mark), self.temporaries(1));
                self.emit(Instruction::Condition { to, mark });
                self.match_term(condition, to, true);
                return true;
            }
            _ => return self.in_place_builtin(functor, &arguments),
        };
        self.emit(instruction);
        true
    }

    fn in_place_builtin(&mut self, functor: Functor, arguments: &[Cell]) -> bool {
        let Some(index) = self.builtin(functor) else { return false };
        let builtin = BUILTINS[usize::from(index)];
        if let ("recordzifnot" | "recordaifnot", &[key, term, _]) = (builtin.name, arguments) {
            self.expect_unrecorded(key, term);
        }
        if builtin.changes_state {
            self.emit(Instruction::BeforeSideEffect);
        }
        let first = self.operands(arguments);
        self.emit(Instruction::Builtin { index, first, otherwise: FAIL });
        true
    }

    fn expect_unrecorded(&mut self, key: Cell, term: Cell) {
        let follows_call =
            matches!(self.definitions.code.instructions.last(), Some(Instruction::Call { .. }));
        let stored = term.as_slot().filter(|&variable| self.state.stored[variable]);
        if let Some(variable) = stored.filter(|_| follows_call && key.is_atomic()) {
            let slot = self.slot(variable);
            self.emit(Instruction::ExpectsUnrecorded { slot, key });
        }
    }

    fn comparison(&mut self, comparison: Comparison, left: Cell, right: Cell) -> Instruction {
        let left = self.comparand(left);
        let otherwise = FAIL;
        match right.as_small().and_then(|value| i32::try_from(value).ok()) {
            Some(right) => Instruction::CompareInteger { comparison, left, right, otherwise },
            None => {
                Instruction::Compare { comparison, left, right: self.comparand(right), otherwise }
            }
        }
    }

    fn unification(&mut self, left: Cell, right: Cell) {
        // Whichever side already exists is matched against the other.
        let build_right = self.is_new_variable(left)
            || (right.as_slot().is_some() && !self.is_new_variable(right));
        let (built, matched) = if build_right { (right, left) } else { (left, right) };
        let register = self.operand(built);
        self.match_term(matched, register, false);
    }
}
