//! A clause with labels to learn, as the user wrote it.

use problog_engine::{Error, Location, Program, internal};
use problog_syntax::{Kind, Term, TermBuilder, TermRef, read_term};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub(crate) struct Clause {
    /// The engine's number for it.
    pub number: usize,
    /// With a location, its spans count from the start of that. Without one, only its heads.
    pub term: Term,
    pub location: Option<Location>,
    /// The value or the start value of each label, if the text gives it.
    pub written: Vec<Option<f64>>,
    pub has_body: bool,
}

/// The values of some of a clause's variables, by their numbers.
pub(crate) type Bindings<'a> = FxHashMap<usize, TermRef<'a>>;

/// The label and the atom of each head.
fn heads(clause: TermRef<'_>) -> Vec<(TermRef<'_>, TermRef<'_>)> {
    let (mut found, mut pending) = (Vec::new(), vec![head_of(clause)]);
    while let Some(head) = pending.pop() {
        match (head.functor(), head.argument(0), head.argument(1)) {
            (Some((";", 2)), Some(first), Some(rest)) => pending.extend([rest, first]),
            (Some(("::", 2)), Some(label), Some(atom)) => found.push((label, head_of(atom))),
            (Some((":", 2)), Some(atom), Some(label)) => found.push((label, atom)),
            _ => {}
        }
    }
    found
}

fn head_of(clause: TermRef<'_>) -> TermRef<'_> {
    let is_rule = matches!(clause.functor(), Some((":-" | "<-" | "<--", 2)));
    clause.argument(0).filter(|_| is_rule).unwrap_or(clause)
}

impl Clause {
    /// Those of a program, in the order in which they were loaded.
    pub(crate) fn all_of(program: &Program) -> Result<Vec<Self>, Error> {
        let clauses = internal::tunable_clauses(program)?.into_iter().map(|stored| {
            let read = |at: &Location| read_term(&at.excerpt()[at.range()], program.operators());
            let as_written = stored.location.as_ref().and_then(|at| read(at).ok());
            let as_written = as_written.filter(|t| heads(t.root()).len() == stored.written.len());
            Self {
                number: stored.number,
                location: stored.location.filter(|_| as_written.is_some()),
                term: as_written.unwrap_or(stored.heads),
                written: stored.written,
                has_body: stored.has_body,
            }
        });
        Ok(clauses.collect())
    }

    pub(crate) fn heads(&self) -> Vec<(TermRef<'_>, TermRef<'_>)> {
        heads(self.term.root())
    }

    /// What makes the clause's labels into those of an instance.
    pub(crate) fn bindings<'a>(&self, labels: &'a [Term]) -> Bindings<'a> {
        let patterns = self.heads().into_iter().map(|(label, _)| label);
        let mut pending: Vec<_> = patterns.zip(labels.iter().map(Term::root)).collect();
        let mut bindings = Bindings::default();
        while let Some((pattern, value)) = pending.pop() {
            match pattern.kind() {
                Kind::Variable(number) if value.is_ground() => _ = bindings.insert(number, value),
                _ => pending.extend(pattern.arguments().zip(value.arguments())),
            }
        }
        bindings
    }
}

pub(crate) fn substitute(term: TermRef, bindings: &Bindings) -> Term {
    let mut builder = TermBuilder::default();
    for node in term.post_order() {
        match node.kind() {
            Kind::Variable(number) => match bindings.get(&number) {
                Some(&value) => builder.term(value),
                None => builder.variable(number, node.variable_name().or(Some("_"))),
            },
            Kind::Compound(name, arity) => builder.compound(name, arity),
            _ => builder.term(node),
        }
    }
    builder.finish().root().to_term()
}
