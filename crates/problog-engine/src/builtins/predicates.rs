//! Which predicates exist.

use super::{Builtin, Context};
use crate::error::{Error, ErrorKind};
use crate::exception::{Exception, Outcome, uncaught};
use crate::lint::advice_on_unknown;
use crate::term::{Cell, Functor, names};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("$predicate_kind", 2, predicate_kind),
    Builtin::new("$fact_probability", 3, fact_probability),
];

impl Context {
    fn kind_of(&self, functor: Functor) -> Option<&'static str> {
        if self.database.predicates.contains_key(&functor)
            || self.definitions.is_user_defined(functor)
        {
            return Some("user");
        }
        self.definitions.find_library(functor).map(|_| "library")
    }

    /// The error for a frozen ball that nothing caught, with advice if a predicate was unknown.
    pub(crate) fn uncaught(&self, ball: Cell) -> Error {
        let error = uncaught(&self.heap, ball);
        match (error.kind(), self.advice(ball)) {
            (ErrorKind::UnknownClause, Some(advice)) => error.with_help(advice),
            _ => error,
        }
    }

    fn advice(&self, ball: Cell) -> Option<String> {
        let heap = &self.heap;
        let [formal, _] = heap.unpack(ball, names::ERROR)?;
        let [name, arity] = heap.unpack(*heap.arguments(formal).get(1)?, names::SLASH)?;
        let arity = u16::try_from(arity.as_small()?).ok()?;
        let unknown = Functor::new(name.as_atom()?, arity.into());
        let asserted: Vec<Functor> = self.database.predicates.keys().copied().collect();
        advice_on_unknown(&self.definitions, &heap.pool, &asserted, unknown)
    }
}

/// `'$predicate_kind'(Head, Kind)`: `user`, `library` or `unknown`.
fn predicate_kind(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let functor = context.heap.functor(arguments[0]);
    let functor = functor.ok_or_else(|| Exception::expected("callable", arguments[0]))?;
    let kind = context.kind_of(functor).unwrap_or("unknown");
    let kind = context.heap.atom(kind);
    context.heap.unify(arguments[1], kind)
}

/// `'$fact_probability'(Table, Row, Probability)`.
fn fact_probability(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let row = context.definitions.row_of_goal(arguments[0], arguments[1]);
    let probability = row.and_then(|(table, row)| table.probability(row));
    probability.map_or(Ok(false), |value| context.heap.unify(arguments[2], Cell::float(value)))
}
