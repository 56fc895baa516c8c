//! The predicates written in Rust. Each succeeds at most once; those with several solutions are
//! written in Prolog, under `library/`, over the ones here.

mod arguments;
mod atoms;
mod characters;
mod clauses;
mod collections;
mod comparison;
mod concatenation;
mod context;
mod control;
mod counting;
mod format;
mod lists;
mod messages;
mod output;
mod predicates;
mod records;
mod selection;
mod solutions;
mod sorting;
mod streams;
mod substrings;
mod term_text;
mod terms;
mod text;
mod type_tests;

use std::sync::LazyLock;

pub(crate) use context::Context;

use crate::exception::Outcome;
use crate::term::Cell;

/// The most arguments that a builtin takes.
pub(crate) const MAX_ARITY: usize = 9;

/// Gets its arguments dereferenced. It may leave bindings behind when it fails.
type Function = fn(&mut Context, &[Cell]) -> Outcome;

pub(crate) struct Builtin {
    pub name: &'static str,
    pub arity: usize,
    pub run: Function,
    /// Whether it changes something that backtracking does not restore and a later goal can read.
    pub changes_state: bool,
}

impl Builtin {
    const fn new(name: &'static str, arity: usize, run: Function) -> Self {
        Self { name, arity, run, changes_state: false }
    }

    const fn stateful(name: &'static str, arity: usize, run: Function) -> Self {
        Self { name, arity, run, changes_state: true }
    }
}

/// Every builtin. Code refers to one by its position here.
pub(crate) static BUILTINS: LazyLock<Vec<&'static Builtin>> = LazyLock::new(|| {
    let groups: &[&[Builtin]] = &[
        arguments::BUILTINS,
        atoms::BUILTINS,
        characters::BUILTINS,
        clauses::BUILTINS,
        comparison::BUILTINS,
        concatenation::BUILTINS,
        collections::BUILTINS,
        control::BUILTINS,
        counting::BUILTINS,
        format::BUILTINS,
        lists::BUILTINS,
        messages::BUILTINS,
        output::BUILTINS,
        predicates::BUILTINS,
        records::BUILTINS,
        selection::BUILTINS,
        solutions::BUILTINS,
        sorting::BUILTINS,
        streams::BUILTINS,
        substrings::BUILTINS,
        term_text::BUILTINS,
        terms::BUILTINS,
        type_tests::BUILTINS,
    ];
    groups.iter().copied().flatten().collect()
});
