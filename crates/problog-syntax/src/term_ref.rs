//! Looking into a term.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::term::Value;
use crate::{Span, Term};

/// What a term is at its top.
///
/// A list is made of `'.'/2` and the atom `[]`; a curly term is `'{}'/1`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind<'a> {
    /// A variable. In a term that was read, they are numbered from 0 by first occurrence.
    Variable(usize),
    /// An atom.
    Atom(&'a str),
    /// An integer that fits 64 bits.
    Integer(i64),
    /// An integer that does not fit an `i64`.
    BigInteger(&'a BigInt),
    /// A float.
    Float(f64),
    /// Text in double quotes.
    String(&'a str),
    /// A compound term's name and arity, which is at least 1.
    Compound(&'a str, usize),
}

/// A subterm of a [`Term`].
#[derive(Clone, Copy)]
pub struct TermRef<'a> {
    term: &'a Term,
    index: usize,
}

impl<'a> TermRef<'a> {
    pub(crate) fn new(term: &'a Term, index: usize) -> Self {
        TermRef { term, index }
    }

    /// What this term is at its top.
    #[inline]
    pub fn kind(self) -> Kind<'a> {
        let term = self.term;
        match term.nodes[self.index].value {
            Value::Variable(index) => Kind::Variable(index),
            Value::Atom(name) => Kind::Atom(term.text(name)),
            Value::Integer(value) => Kind::Integer(value),
            Value::BigInteger(index) => Kind::BigInteger(&term.big_integers[index]),
            Value::Float(value) => Kind::Float(value),
            Value::String(text) => Kind::String(term.text(text)),
            Value::Compound { name, arity, .. } => Kind::Compound(term.text(name), arity),
        }
    }

    /// Where this term was read, without any parentheses around it.
    #[inline]
    pub fn span(self) -> Span {
        self.term.nodes[self.index].span
    }

    /// The name and arity of a compound term, or of an atom, whose arity is 0.
    #[inline]
    pub fn functor(self) -> Option<(&'a str, usize)> {
        match self.kind() {
            Kind::Atom(name) => Some((name, 0)),
            Kind::Compound(name, arity) => Some((name, arity)),
            _ => None,
        }
    }

    /// An argument, counting from 0, in constant time.
    #[inline]
    pub fn argument(self, index: usize) -> Option<TermRef<'a>> {
        let node = *self.argument_nodes().get(index)?;
        Some(TermRef::new(self.term, node))
    }

    /// The arguments, left to right. Only a compound term has any.
    #[inline]
    pub fn arguments(
        self,
    ) -> impl ExactSizeIterator<Item = TermRef<'a>> + DoubleEndedIterator + Clone {
        self.argument_nodes().iter().map(move |&node| TermRef::new(self.term, node))
    }

    /// Every subterm: children before parents, left to right, this term last.
    #[inline]
    pub fn post_order(
        self,
    ) -> impl ExactSizeIterator<Item = TermRef<'a>> + DoubleEndedIterator + Clone {
        (self.first_node()..self.index + 1).map(move |node| TermRef::new(self.term, node))
    }

    /// The name of this term, if it is a variable that has one.
    pub fn variable_name(self) -> Option<&'a str> {
        match self.kind() {
            Kind::Variable(index) => self.term.variable_name(index),
            _ => None,
        }
    }

    /// Whether no variable occurs in this term.
    pub fn is_ground(self) -> bool {
        self.term.variable_count == 0
            || !self.post_order().any(|node| matches!(node.kind(), Kind::Variable(_)))
    }

    /// An owned copy with the same spans and names, its variables numbered anew from 0.
    pub fn to_term(self) -> Term {
        let mut numbers = FxHashMap::default();
        Term::build(|builder| {
            builder.copy(self, |old| {
                let next = numbers.len();
                *numbers.entry(old).or_insert(next)
            });
        })
    }

    pub(crate) fn first_node(self) -> usize {
        match self.term.nodes[self.index].value {
            Value::Compound { first, .. } => first,
            _ => self.index,
        }
    }

    #[inline]
    fn argument_nodes(self) -> &'a [usize] {
        match self.term.nodes[self.index].value {
            Value::Compound { arity, arguments, .. } => {
                &self.term.arguments[arguments..arguments + arity]
            }
            _ => &[],
        }
    }
}
