//! Clauses to instructions.
//!
//! The machine has registers, frames and choice points as the WAM has, with three departures.
//! Every variable lives on the heap, so none is unsafe. There is no write mode: a head that meets
//! a variable binds it to a compound of fresh variables and reads on. And a clause's head and
//! leading tests run before its choice point is pushed, so one that fails there costs none.

mod body;
mod clause;
mod code;
mod control;
mod fuse;
mod goals;
mod instruction;
mod list_search;
mod operands;
mod predicate;
mod rewrites;
pub(crate) mod stubs;

pub(crate) use code::{Code, NO_SITE, Operation};
pub(crate) use instruction::{
    Comparison, Instruction, MAX_ARITY, REGISTERS, Register, Scope, Transfers,
};
pub(crate) use predicate::{MOST_FACTS_AS_CLAUSES, compile_predicate};
