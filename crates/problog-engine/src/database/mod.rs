//! Everything that a running program can change and that backtracking leaves alone.

mod dynamic;
mod records;

use std::sync::Arc;

pub(crate) use dynamic::{Cursor, DynamicPredicate, Erased};
use problog_syntax::Operators;
pub(crate) use records::Records;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Atom, Cell, DoubleQuotes, Functor};

/// A machine starts from a clone of its program's, which is cheap: the large parts are shared until
/// they change.
#[derive(Clone, Default)]
pub(crate) struct Database {
    /// The predicates that were changed while running. Each hides its compiled clauses.
    pub predicates: FxHashMap<Functor, Arc<DynamicPredicate>>,
    pub records: Records,
    pub globals: FxHashMap<Atom, Cell>,
    pub operators: Arc<Operators>,
    /// The names of the texts that have been loaded.
    pub loaded: Arc<FxHashSet<String>>,
    pub unknown_fails: bool,
    pub double_quotes: DoubleQuotes,
    /// The number of probabilistic clauses so far, so that two equal ones make two choices.
    pub labelled_clauses: usize,
    /// Whether `Head:Label` is a probabilistic head.
    pub in_lpad: bool,
    /// Where the positive clauses of each predicate with negative heads go.
    pub positive_parts: FxHashMap<Functor, Functor>,
    /// Whether `?` and `t(_)` get a stand-in for their probability, rather than an error.
    pub has_open_labels: bool,
    /// How many other programs are waiting for this one's answer.
    pub nesting: usize,
}

impl Database {
    /// The predicate that holds the positive clauses written for `functor`.
    pub(crate) fn home_of(&self, functor: Functor) -> Functor {
        self.positive_parts.get(&functor).copied().unwrap_or(functor)
    }

    /// Becomes a clone of `original`, keeping the memory of the records for the next sample.
    pub(crate) fn reset(&mut self, original: &Self) {
        self.predicates.clone_from(&original.predicates);
        self.records.reset(&original.records);
        self.globals.clone_from(&original.globals);
        // Threads would contend for the reference counts.
        if !Arc::ptr_eq(&self.operators, &original.operators) {
            self.operators = Arc::clone(&original.operators);
        }
        if !Arc::ptr_eq(&self.loaded, &original.loaded) {
            self.loaded = Arc::clone(&original.loaded);
        }
        self.unknown_fails = original.unknown_fails;
        self.double_quotes = original.double_quotes;
        self.labelled_clauses = original.labelled_clauses;
        self.in_lpad = original.in_lpad;
    }
}
