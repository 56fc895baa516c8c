//! The hand-written routines that every program's code starts with.

use super::code::Code;
pub(crate) use super::instruction::Routine;
use super::instruction::{Address, Instruction, Scope};
use crate::builtins::BUILTINS;
use crate::program::Definitions;
use crate::term::{Functor, Pool, names};

pub(crate) const FAIL: Address = 0;
pub(crate) const SOLUTION: Address = 1;
pub(crate) const EXHAUSTED: Address = 2;
/// The alternative of a `catch/3`'s choice point, by which an exception finds it.
pub(crate) const CATCH_MARK: Address = 3;
pub(crate) const NEXT_DYNAMIC: Address = 4;
pub(crate) const NEXT_CLAUSE: Address = 5;
pub(crate) const NEW_ANSWER: Address = 6;
pub(crate) const COMPLETE: Address = 7;
pub(crate) const NEXT_ANSWER: Address = 8;
pub(crate) const UNLESS_CUT: Address = 9;
/// `call/1`.
pub(crate) const CALL: Address = 10;

const MOST_CLOSURE_ARGUMENTS: u16 = 15;

fn emit_all(code: &mut Code, instructions: &[Instruction]) -> Address {
    let start = code.here();
    for &instruction in instructions {
        code.emit(instruction);
    }
    start
}

/// Emits the routines, and enters them and the builtins as library predicates.
pub(crate) fn install(definitions: &mut Definitions, pool: &mut Pool) {
    use self::Routine::*;
    use Instruction::*;

    let fixed = [
        Fail,
        Routine(Solution),
        Routine(Exhausted),
        Fail,
        Routine(NextDynamic),
        Routine(NextClause),
        Routine(NewAnswer),
        Routine(Complete),
        Routine(NextAnswer),
        Routine(UnlessCut),
        CallClosure { extra: 0 },
    ];
    emit_all(&mut definitions.code, &fixed);

    let mut define = |name: &str, arity: usize, instructions: &[Instruction]| {
        let functor = Functor::new(pool.atom(name), arity);
        let id = definitions.library_predicate(functor);
        definitions.entries[id as usize] = emit_all(&mut definitions.code, instructions);
        id
    };
    let call = define("call", 1, &[CallClosure { extra: 0 }]);
    for extra in 1..=MOST_CLOSURE_ARGUMENTS {
        define("call", usize::from(extra) + 1, &[CallClosure { extra }]);
    }
    // Register 3 is a variable that is bound for as long as the goal has been left.
    let catch = [
        PutVariable { to: 3 },
        Routine(EnterCatch),
        Allocate { slots: 2 },
        Store { slot: 0, from: 3 },
        EnterScope { scope: Scope::Watched, slot: 1 },
        Call { predicate: call, slots: 2, live: 1 },
        LeaveScope { slot: 1 },
        Load { to: 3, slot: 0 },
        Routine(LeaveCatch),
        Deallocate,
        Proceed,
    ];
    define("catch", 3, &catch);
    define("$fact", 2, &[Routine(ChooseFact), Proceed]);
    define("$assume", 1, &[Routine(Assume), Proceed]);
    define("$note", 3, &[Routine(Note), Proceed]);
    define("$derived", 3, &[Routine(NoteDerived), Proceed]);
    define("$choice", 4, &[Routine(ChooseInstance), Proceed]);
    define("$clause", 3, &[Routine(FirstClause)]);

    let mut builtins = Vec::new();
    for (index, builtin) in (0..).zip(BUILTINS.iter()) {
        let run = [BeforeSideEffect, Builtin { index, first: 0, otherwise: FAIL }, Proceed];
        let run = &run[usize::from(!builtin.changes_state)..];
        builtins.push((define(builtin.name, builtin.arity, run), index));
    }
    for (id, index) in builtins {
        definitions.predicates[id as usize].builtin = Some(index);
    }
    definitions.run_body = definitions.library_predicate(Functor::new(names::CONTROL, 3));
}
