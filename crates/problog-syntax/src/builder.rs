//! Building a term bottom-up.

use num_bigint::BigInt;

use crate::term::{NIL, Name, Node, Value};
use crate::{Kind, Span, Term, TermRef};

/// A stack machine that builds a [`Term`]: push the arguments, then name their parent.
///
/// ```
/// use problog_syntax::TermBuilder;
///
/// let mut builder = TermBuilder::default();
/// builder.atom("a");
/// builder.variable(0, Some("X"));
/// builder.compound("edge", 2);
/// assert_eq!(builder.finish().root().functor(), Some(("edge", 2)));
/// ```
pub struct TermBuilder {
    term: Term,
    /// The root node of each term that has no parent yet.
    stack: Vec<usize>,
}

impl Default for TermBuilder {
    fn default() -> Self {
        let term = Term {
            nodes: Vec::new(),
            arguments: Vec::new(),
            names: String::new(),
            big_integers: Vec::new(),
            variable_names: Vec::new(),
            variable_count: 0,
        };
        TermBuilder { term, stack: Vec::new() }
    }
}

impl TermBuilder {
    /// Pushes a variable. One that is given several names keeps the first.
    pub fn variable(&mut self, index: usize, name: Option<&str>) {
        if let Some(name) = name {
            let name = self.store(name);
            self.term.variable_names.push((index, name));
        }
        self.term.variable_count = self.term.variable_count.max(index.saturating_add(1));
        self.push(Value::Variable(index));
    }

    /// Pushes an atom.
    pub fn atom(&mut self, name: &str) {
        let name = self.store(name);
        self.push(Value::Atom(name));
    }

    /// Pushes an integer.
    pub fn integer(&mut self, value: i64) {
        self.push(Value::Integer(value));
    }

    /// Pushes an integer of any size. One that fits an `i64` becomes a [`Kind::Integer`].
    pub fn big_integer(&mut self, value: BigInt) {
        match i64::try_from(&value) {
            Ok(small) => self.integer(small),
            Err(_) => {
                self.push(Value::BigInteger(self.term.big_integers.len()));
                self.term.big_integers.push(value);
            }
        }
    }

    /// Pushes a float.
    pub fn float(&mut self, value: f64) {
        self.push(Value::Float(value));
    }

    /// Pushes a string.
    pub fn string(&mut self, text: &str) {
        let text = self.store(text);
        self.push(Value::String(text));
    }

    /// Pushes a copy of a term, with its spans and the numbers and names of its variables.
    pub fn term(&mut self, term: TermRef<'_>) {
        self.copy(term, |index| index);
    }

    /// Replaces the last `arity` terms by the compound term that has them as arguments.
    ///
    /// If there are fewer, it takes them all. With no arguments it pushes an atom.
    pub fn compound(&mut self, name: &str, arity: usize) {
        let base = self.stack.len().saturating_sub(arity);
        let Some(&leftmost) = self.stack.get(base) else {
            return self.atom(name);
        };
        let value = Value::Compound {
            name: self.store(name),
            arity: self.stack.len() - base,
            arguments: self.term.arguments.len(),
            first: TermRef::new(&self.term, leftmost).first_node(),
        };
        self.term.arguments.extend(self.stack.drain(base..));
        self.push(value);
    }

    /// The term that was built.
    ///
    /// If several terms are left on the stack this is the last of them; if none is, the atom `[]`.
    pub fn finish(mut self) -> Term {
        if self.stack.is_empty() {
            self.atom(NIL);
        }
        // The sort is stable, so each variable keeps the name that came first.
        self.term.variable_names.sort_by_key(|entry| entry.0);
        self.term.variable_names.dedup_by_key(|entry| entry.0);
        if self.stack.len() == 1 {
            return self.term;
        }
        Term::build(|builder| builder.term(self.term.root()))
    }

    pub(crate) fn copy(&mut self, term: TermRef<'_>, mut renumber: impl FnMut(usize) -> usize) {
        for node in term.post_order() {
            match node.kind() {
                Kind::Variable(index) => self.variable(renumber(index), node.variable_name()),
                Kind::Atom(name) => self.atom(name),
                Kind::Integer(value) => self.integer(value),
                Kind::BigInteger(value) => self.big_integer(value.clone()),
                Kind::Float(value) => self.float(value),
                Kind::String(text) => self.string(text),
                Kind::Compound(name, arity) => self.compound(name, arity),
            }
            self.locate(node.span());
        }
    }

    /// Sets the span of the last term.
    pub(crate) fn locate(&mut self, span: Span) {
        if let Some(node) = self.term.nodes.last_mut() {
            node.span = span;
        }
    }

    /// The last term, for a caller that has pushed one and named its variables once, in order.
    pub(crate) fn current(&self) -> &Term {
        &self.term
    }

    /// Starts again, keeping the buffers.
    pub(crate) fn clear(&mut self) {
        self.stack.clear();
        self.term.nodes.clear();
        self.term.arguments.clear();
        self.term.names.clear();
        self.term.big_integers.clear();
        self.term.variable_names.clear();
        self.term.variable_count = 0;
    }

    fn store(&mut self, text: &str) -> Name {
        let start = self.term.names.len();
        self.term.names.push_str(text);
        Name { start, end: self.term.names.len() }
    }

    fn push(&mut self, value: Value) {
        self.stack.push(self.term.nodes.len());
        self.term.nodes.push(Node { value, span: Span::default() });
    }
}
