//! Which terms can stand for themselves in a ground program.

use std::collections::HashSet;

use problog_engine::{Error, Program};
use problog_ground::{Literal, Name, Query, QueryForm};
use problog_syntax::{Kind, Operators, Term, TermBuilder, TermRef, WriteOptions, write_term};

use super::builtins::{Builtin, builtin};
use crate::answer::name_variables;

pub(super) struct Names<'a> {
    /// What each query asks about, without its negations.
    asked: Vec<TermRef<'a>>,
    /// The predicates that are asked with variables, to which any other atom would add an answer.
    open: HashSet<(&'a str, usize)>,
    /// Those with the name of a builtin that the program has defined for itself.
    redefined: HashSet<(&'a str, usize)>,
    /// The program's own operators are not written out.
    operators: Operators,
}

/// The term under any negations, and their number.
fn without_negations(mut term: TermRef) -> (TermRef, usize) {
    let mut count = 0;
    while let (Some(("\\+" | "not", 1)), Some(negated)) = (term.functor(), term.argument(0)) {
        (term, count) = (negated, count + 1);
    }
    (term, count)
}

fn some_instance(term: TermRef) -> Term {
    let mut builder = TermBuilder::default();
    for node in term.post_order() {
        match node.kind() {
            Kind::Variable(_) => builder.atom("$some"),
            Kind::Compound(name, arity) => builder.compound(name, arity),
            _ => builder.term(node),
        }
    }
    builder.finish()
}

/// Takes every occurrence of a variable for a new one, so it errs towards yes.
fn may_unify(left: TermRef, right: TermRef) -> bool {
    let mut pending = vec![(left, right)];
    while let Some((left, right)) = pending.pop() {
        match (left.kind(), right.kind()) {
            (Kind::Variable(_), _) | (_, Kind::Variable(_)) => {}
            (one, other) if one == other => pending.extend(left.arguments().zip(right.arguments())),
            _ => return false,
        }
    }
    true
}

impl<'a> Names<'a> {
    pub(super) fn new(program: &Program, answers: &'a [(Term, Literal)]) -> Result<Self, Error> {
        let asked: Vec<TermRef> =
            answers.iter().map(|(answer, _)| without_negations(answer.root()).0).collect();
        let open = asked.iter().filter(|term| !term.is_ground()).filter_map(|term| term.functor());
        let mut redefined: HashSet<_> = asked.iter().filter_map(|term| term.functor()).collect();
        redefined.retain(|&(name, arity)| builtin(name, arity).is_some());
        for (name, arity) in redefined.clone() {
            let goal = format!("current_predicate(({})/{arity})", Term::atom(name));
            if matches!(name, "query" | "evidence") || program.solve(&goal)?.is_empty() {
                redefined.remove(&(name, arity));
            }
        }
        Ok(Self { open: open.collect(), asked, redefined, operators: Operators::default() })
    }

    pub(super) fn atom(&self, term: &Term) -> Name {
        let is_free = |functor @ (name, arity)| {
            builtin(name, arity).is_none() && !self.open.contains(&functor)
        };
        let can_be_head = term.root().is_ground() && term.root().functor().is_some_and(is_free);
        Name { text: self.text(term.root()), can_be_head }
    }

    pub(super) fn query(&self, answer: &Term, literal: Literal) -> Query {
        let (term, negations) = without_negations(answer.root());
        let functor = term.functor().filter(|functor| !self.redefined.contains(functor));
        let form = match functor.and_then(|(name, arity)| builtin(name, arity)) {
            Some(Builtin::Test) => QueryForm::Builtin,
            Some(Builtin::Other) => QueryForm::Wrapped,
            None if negations > 0 => {
                // A head with variables would make every instance hold; one is enough.
                let head = self.write(&some_instance(term));
                if negations % 2 == 0 {
                    QueryForm::Head(head)
                } else {
                    QueryForm::NegatedHead(head)
                }
            }
            None if !term.is_ground() && self.overlaps_another(term, literal) => QueryForm::Wrapped,
            None => QueryForm::Head(self.text(term)),
        };
        let text = match (answer.root().functor(), negations) {
            (Some(("not", 1)), 1) => format!("not({})", self.text(term)),
            (_, 1) => format!("\\+{}", self.text(term)),
            _ => self.text(answer.root()),
        };
        Query { text, literal, form }
    }

    /// Whether the clause for an answer with variables would also answer another query.
    fn overlaps_another(&self, term: TermRef, literal: Literal) -> bool {
        let mut overlapping = self.asked.iter().filter(|&&other| may_unify(term, other));
        literal != Literal::FALSE && overlapping.nth(1).is_some()
    }

    fn text(&self, term: TermRef) -> String {
        self.write(&name_variables(term, |number| format!("X{}", number + 1)))
    }

    /// Text that can be a head, a goal or an argument.
    fn write(&self, term: &Term) -> String {
        let mut text = String::new();
        let options = WriteOptions::writeq().number_variables(false);
        write_term(&mut text, term.root(), &self.operators, options);
        let is_operator =
            |(name, arity)| arity <= 2 && self.operators.iter().any(|op| op.0 == name);
        if term.root().functor().is_some_and(is_operator) { format!("({text})") } else { text }
    }
}
