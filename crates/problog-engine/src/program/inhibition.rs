//! Negative heads. Once a predicate has one, its clauses move to two hidden predicates, and it is
//! defined as `p(X) :- '$holds p'(X), \+ '$inhibited p'(X)`.

use std::sync::Arc;

use super::Clause;
use super::load::Loader;
use crate::term::{Cell, Functor, names};

impl Loader<'_> {
    fn hidden(&mut self, role: &str, functor: Functor) -> Functor {
        let name = format!("${role} {}", self.heap.text(functor.name));
        Functor { name: self.heap.pool.atom(&name), ..functor }
    }

    /// The predicate that takes the negative clauses of `functor`.
    pub(super) fn inhibitor(&mut self, functor: Functor, site: u32) -> Functor {
        let (positive, negative) =
            (self.hidden("holds", functor), self.hidden("inhibited", functor));
        let database = &mut self.program.database;
        if database.positive_parts.insert(functor, positive).is_some() {
            return negative;
        }
        if let Some(asserted) = database.predicates.remove(&functor) {
            database.predicates.insert(positive, asserted);
        }
        let pool = &mut self.heap.pool;
        let arguments: Vec<Cell> = (0..functor.arity()).map(Cell::slot).collect();
        let [holds, inhibited] =
            [positive, negative].map(|part| pool.compound(part.name, &arguments));
        let is_free = pool.compound(names::NOT, &[inhibited]);
        let body = pool.compound(names::COMMA, &[holds, is_free]);

        let definitions = self.definitions();
        let (whole, positive) =
            (definitions.user_predicate(functor), definitions.user_predicate(positive));
        definitions.define(positive);
        definitions.predicates[positive as usize].parts =
            std::mem::take(&mut definitions.predicates[whole as usize].parts);
        definitions.add_rule(whole, Arc::new(Clause::new(arguments, body, site)));
        negative
    }
}
