//! Cells to and from the portable terms of `problog-syntax`.

use problog_syntax::{Kind, Term, TermBuilder, TermRef};
use rustc_hash::FxHashMap;

use super::{Cell, Heap, Pool, View, names};
use crate::exception::Outcome;

/// A portable term shares nothing, and takes about this much for each of its parts.
const BYTES_PER_NODE: usize = 64;
const NODES_BETWEEN_CHECKS: usize = 1 << 16;

/// What `"text"` stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum DoubleQuotes {
    #[default]
    String,
    Atom,
    Codes,
    Chars,
}

impl Pool {
    /// The frozen form of a term. Its variables keep their numbers.
    pub(crate) fn import(&mut self, term: TermRef) -> Cell {
        self.import_with(term, DoubleQuotes::String, |_, _| {})
    }

    /// As [`Self::import`], for a term read from a program, showing each part to `imported`.
    pub(crate) fn import_with(
        &mut self,
        term: TermRef,
        double_quotes: DoubleQuotes,
        mut imported: impl FnMut(Cell, TermRef),
    ) -> Cell {
        let mut values = Vec::new();
        let mut import = |node: TermRef, values: &mut Vec<Cell>| {
            let value = match node.kind() {
                Kind::String(text) => self.import_string(text, double_quotes),
                kind => self.import_node(kind, values),
            };
            imported(value, node);
            value
        };
        // Most arguments of facts are atomic, and need no stack.
        if !matches!(term.kind(), Kind::Compound(..)) {
            return import(term, &mut values);
        }
        for node in term.post_order() {
            let value = import(node, &mut values);
            values.push(value);
        }
        values[0]
    }

    fn import_string(&mut self, text: &str, double_quotes: DoubleQuotes) -> Cell {
        match double_quotes {
            DoubleQuotes::String => Cell::string(self.atom(text)),
            DoubleQuotes::Atom => self.atom(text).cell(),
            DoubleQuotes::Codes | DoubleQuotes::Chars => {
                text.chars().rfold(Cell::NIL, |tail, c| {
                    let head = match double_quotes {
                        DoubleQuotes::Codes => Cell::count(c as usize),
                        _ => self.atom(c.encode_utf8(&mut [0; 4])).cell(),
                    };
                    self.compound(names::DOT, &[head, tail])
                })
            }
        }
    }

    /// A compound takes its arguments from the end of `values`.
    fn import_node(&mut self, kind: Kind, values: &mut Vec<Cell>) -> Cell {
        match kind {
            Kind::Variable(number) => Cell::slot(number),
            Kind::Atom(text) => self.atom(text).cell(),
            Kind::Integer(value) => self.integer(value),
            Kind::BigInteger(value) => self.big_integer(value.clone()),
            Kind::Float(value) => Cell::float(value),
            Kind::String(text) => Cell::string(self.atom(text)),
            Kind::Compound(name, arity) => {
                let name = self.atom(name);
                let first = values.len() - arity;
                let compound = self.compound(name, &values[first..]);
                values.truncate(first);
                compound
            }
        }
    }
}

impl Heap {
    /// A term on the heap, with fresh variables.
    pub(crate) fn import(&mut self, term: TermRef) -> Cell {
        let frozen = self.pool.import(term);
        self.thaw(frozen)
    }

    /// The portable form of a term on the heap, or of a frozen one. Its variables have no names.
    pub(crate) fn export(&self, root: Cell) -> Outcome<Term> {
        self.export_naming(root, |_| None)
    }

    /// As [`Self::export`], writing each part that `name` has a name for as that variable.
    pub(crate) fn export_naming(
        &self,
        root: Cell,
        name: impl Fn(Cell) -> Option<String>,
    ) -> Outcome<Term> {
        let mut builder = TermBuilder::default();
        let mut numbers = FxHashMap::default();
        let mut pending = vec![(root, false)];
        let (mut steps, mut nodes, mut next_check) = (0, 0, NODES_BETWEEN_CHECKS);
        while let Some((cell, leaving)) = pending.pop() {
            let cell = self.deref(cell);
            let name = name(cell);
            match if name.is_some() { View::Variable } else { self.view(cell) } {
                View::Variable => {
                    let next = numbers.len();
                    builder.variable(*numbers.entry(cell).or_insert(next), name.as_deref());
                }
                View::Atom(atom) => builder.atom(self.text(atom)),
                View::Integer(value) => builder.integer(value),
                View::Big(value) => builder.big_integer(value.clone()),
                View::Float(value) => builder.float(value),
                View::String(text) => builder.string(self.text(text)),
                View::Compound(functor) if leaving => {
                    builder.compound(self.text(functor.name), functor.arity());
                }
                View::Compound(_) => {
                    self.step(&mut steps, &[root])?;
                    nodes += self.arguments(cell).len();
                    if nodes > next_check {
                        next_check = nodes + NODES_BETWEEN_CHECKS;
                        self.watch.check(0)?;
                        let fits = self.watch.check_value(BYTES_PER_NODE * nodes);
                        fits.map_err(|error| self.too_large(error, &[root]))?;
                    }
                    pending.push((cell, true));
                    pending.extend(self.arguments(cell).iter().rev().map(|&a| (a, false)));
                }
            }
        }
        Ok(builder.finish())
    }

    /// A term as a message quotes it: cut short, and with `_` for its variables.
    pub(crate) fn quote(&self, term: Cell) -> String {
        const LONGEST: usize = 200;
        let name = |cell| matches!(self.view(cell), View::Variable).then(|| "_".to_owned());
        let Ok(term) = self.export_naming(term, name) else {
            return "a term too large to show".to_owned();
        };
        let text = term.to_string();
        match text.char_indices().nth(LONGEST) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None => text,
        }
    }
}
