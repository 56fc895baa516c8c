//! A clause as the program stores it.

use std::sync::Arc;

use problog_syntax::Span;

use crate::term::{Cell, Functor, Heap, Pool, names};

/// The arguments of a head and a body, frozen together so that they share their slots.
#[derive(Debug)]
pub(crate) struct Clause {
    pub arguments: Box<[Cell]>,
    pub body: Cell,
    pub site: u32,
    /// Where the goals of the body stand in the text.
    pub spans: Arc<[(Cell, Span)]>,
}

/// The goal `'$choice'/4` that ends a probabilistic clause.
pub(crate) struct ChoiceGoal {
    /// The number of the clause.
    pub clause: Cell,
    /// The list of its labelled heads.
    pub heads: Cell,
    /// Whether other goals come first.
    pub has_body: bool,
}

impl Clause {
    pub(crate) fn new(arguments: impl Into<Box<[Cell]>>, body: Cell, site: u32) -> Self {
        Self { arguments: arguments.into(), body, site, spans: Arc::default() }
    }

    pub(crate) fn variable_count(&self, pool: &Pool) -> usize {
        let terms = self.arguments.iter().chain([&self.body]);
        terms.map(|&term| pool.variable_count(term)).max().unwrap_or(0)
    }

    pub(crate) fn has_ground_head(&self) -> bool {
        self.arguments.iter().all(|argument| argument.is_constant())
    }

    pub(crate) fn choice(&self, heap: &Heap) -> Option<ChoiceGoal> {
        let last = heap.unpack(self.body, names::COMMA).map_or(self.body, |[_, last]| last);
        let [clause, _, heads, _] = heap.unpack(last, names::CHOICE)?;
        Some(ChoiceGoal { clause, heads, has_body: last != self.body })
    }

    /// The constant or functor of an argument, as `Heap::key` gives it; `None` for a variable.
    pub(crate) fn key(&self, index: usize, pool: &Pool) -> Option<Cell> {
        let argument = self.arguments[index];
        if argument.is_compound() {
            pool.functor(argument).map(Functor::header)
        } else {
            argument.is_atomic().then_some(argument)
        }
    }
}
