//! The owned term and its flat storage.

use std::hash::{Hash, Hasher};

use num_bigint::BigInt;

use crate::{Kind, Span, TermBuilder, TermRef};

/// The name of a list cell.
pub(crate) const CONS: &str = ".";
/// The empty list.
pub(crate) const NIL: &str = "[]";
/// The name of a curly term.
pub(crate) const CURLY: &str = "{}";

/// An owned Prolog term.
///
/// Its nodes lie in one vector, children before parents, so a term of any depth is cloned,
/// compared, hashed, printed and dropped without recursion.
///
/// Equality is structural. It ignores spans and the names of variables, and compares variables by
/// number and floats by their bits.
///
/// ```
/// use problog_syntax::Term;
///
/// let edge = Term::compound("edge", &[Term::atom("a"), Term::integer(1)]);
/// assert_eq!(edge.root().functor(), Some(("edge", 2)));
/// ```
#[derive(Clone)]
pub struct Term {
    /// In post-order. Empty only inside a builder.
    pub(crate) nodes: Vec<Node>,
    /// The node index of each argument; those of one compound are adjacent.
    pub(crate) arguments: Vec<usize>,
    pub(crate) names: String,
    pub(crate) big_integers: Vec<BigInt>,
    /// The variables that have a name, sorted by number.
    pub(crate) variable_names: Vec<(usize, Name)>,
    pub(crate) variable_count: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(crate) value: Value,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum Value {
    Variable(usize),
    Atom(Name),
    Integer(i64),
    /// An index into [`Term::big_integers`].
    BigInteger(usize),
    Float(f64),
    String(Name),
    Compound {
        name: Name,
        arity: usize,
        /// Where its arguments start in [`Term::arguments`].
        arguments: usize,
        /// The index of the first node of this subterm.
        first: usize,
    },
}

/// A range of [`Term::names`].
#[derive(Clone, Copy)]
pub(crate) struct Name {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Term {
    /// An atom.
    pub fn atom(name: &str) -> Term {
        Term::build(|builder| builder.atom(name))
    }

    /// An integer.
    pub fn integer(value: i64) -> Term {
        Term::build(|builder| builder.integer(value))
    }

    /// A float.
    pub fn float(value: f64) -> Term {
        Term::build(|builder| builder.float(value))
    }

    /// A string, which is written `"text"` and is neither an atom nor a list.
    pub fn string(text: &str) -> Term {
        Term::build(|builder| builder.string(text))
    }

    /// A compound term, or an atom if there are no arguments.
    ///
    /// Variable *n* in one argument is variable *n* in the others.
    pub fn compound(name: &str, arguments: &[Term]) -> Term {
        Term::build(|builder| {
            for argument in arguments {
                builder.term(argument.root());
            }
            builder.compound(name, arguments.len());
        })
    }

    /// A proper list. Variable *n* in one item is variable *n* in the others.
    pub fn list(items: &[Term]) -> Term {
        Term::build(|builder| {
            for item in items {
                builder.term(item.root());
            }
            builder.atom(NIL);
            for _ in items {
                builder.compound(CONS, 2);
            }
        })
    }

    /// The whole term, as a reference that can be taken apart.
    pub fn root(&self) -> TermRef<'_> {
        TermRef::new(self, self.nodes.len() - 1)
    }

    /// Every subterm: children before parents, left to right, the root last.
    pub fn post_order(&self) -> impl DoubleEndedIterator<Item = TermRef<'_>> + ExactSizeIterator {
        self.root().post_order()
    }

    /// One more than the highest number of a variable, or 0 for a ground term.
    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    /// The name of a variable, if it has one. Each `_` is a variable of its own, named `_`.
    pub fn variable_name(&self, index: usize) -> Option<&str> {
        let names = &self.variable_names;
        let place = names.binary_search_by_key(&index, |entry| entry.0).ok()?;
        Some(self.text(names[place].1))
    }

    pub(crate) fn text(&self, name: Name) -> &str {
        &self.names[name.start..name.end]
    }

    pub(crate) fn build(fill: impl FnOnce(&mut TermBuilder)) -> Term {
        let mut builder = TermBuilder::default();
        fill(&mut builder);
        builder.finish()
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        // A post-order sequence with arities determines its tree.
        self.nodes.len() == other.nodes.len()
            && self.post_order().zip(other.post_order()).all(|(left, right)| {
                match (left.kind(), right.kind()) {
                    (Kind::Float(left), Kind::Float(right)) => left.to_bits() == right.to_bits(),
                    (left, right) => left == right,
                }
            })
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.nodes.len().hash(state);
        for node in self.post_order() {
            let kind = node.kind();
            std::mem::discriminant(&kind).hash(state);
            match kind {
                Kind::Variable(index) => index.hash(state),
                Kind::Atom(text) | Kind::String(text) => text.hash(state),
                Kind::Integer(value) => value.hash(state),
                Kind::BigInteger(value) => value.hash(state),
                Kind::Float(value) => value.to_bits().hash(state),
                Kind::Compound(name, arity) => (name, arity).hash(state),
            }
        }
    }
}
