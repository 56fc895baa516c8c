//! Reading and changing the clauses of predicates.

use std::sync::Arc;

use super::{Builtin, Context};
use crate::database::{Cursor, DynamicPredicate, Erased};
use crate::error::{Error, ErrorKind};
use crate::exception::{Exception, Outcome};
use crate::program::Clause;
use crate::program::expand::{Expanded, expand, head_functor};
use crate::term::{Cell, Functor};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::stateful("assert", 1, |context, arguments| assert(context, arguments[0], false)),
    Builtin::stateful("assertz", 1, |context, arguments| assert(context, arguments[0], false)),
    Builtin::stateful("asserta", 1, |context, arguments| assert(context, arguments[0], true)),
    Builtin::stateful("$erase_clause", 2, erase_clause),
    Builtin::stateful("$declare", 1, declare),
    Builtin::new("$user_predicates", 2, user_predicates),
];

impl Context {
    /// The clauses of a user's predicate, if it exists.
    fn predicate(&self, functor: Functor) -> Option<&Arc<DynamicPredicate>> {
        self.database.predicates.get(&functor).or_else(|| self.views.get(&functor))
    }

    fn build_view(&mut self, functor: Functor) {
        let id = self.definitions.find_user(functor);
        let id = id.filter(|_| self.definitions.is_user_defined(functor));
        if let (Some(id), None) = (id, self.predicate(functor)) {
            let clauses = self.definitions.clauses(id, &mut self.heap.pool);
            self.views.insert(functor, Arc::new(DynamicPredicate::new(functor.arity(), clauses)));
        }
    }

    /// Moves a predicate into the database, or creates it there.
    fn predicate_mut(&mut self, functor: Functor) -> &mut DynamicPredicate {
        if !self.database.predicates.contains_key(&functor) {
            self.build_view(functor);
            self.redirect(functor);
        }
        let compiled = self.views.get(&functor);
        Arc::make_mut(self.database.predicates.entry(functor).or_insert_with(|| {
            compiled
                .cloned()
                .unwrap_or_else(|| Arc::new(DynamicPredicate::new(functor.arity(), Vec::new())))
        }))
    }

    /// `None` if there is no such predicate.
    pub(crate) fn open_cursor(
        &mut self,
        functor: Functor,
        arguments: &[Cell],
    ) -> Outcome<Option<Cursor>> {
        self.build_view(functor);
        if self.cursors.is_empty() {
            self.erased.clear();
        }
        let predicate = self.database.predicates.get(&functor).or_else(|| self.views.get(&functor));
        let open = |predicate: &Arc<DynamicPredicate>| {
            Cursor::open(functor, predicate, arguments, &mut self.heap, &self.erased)
        };
        predicate.map(open).transpose()
    }

    pub(crate) fn peek(&self, cursor: &Cursor) -> Option<(i64, Arc<Clause>)> {
        let (serial, clause) = cursor.peek(self.predicate(cursor.functor)?)?;
        Some((serial, Arc::clone(clause)))
    }

    pub(crate) fn suspend_cursor(&mut self, cursor: Cursor) {
        self.cursors.push(cursor);
    }

    pub(crate) fn resume_cursor(&mut self) -> Option<Cursor> {
        let mut cursor = self.cursors.pop()?;
        cursor.catch_up(&self.erased);
        Some(cursor)
    }

    /// Closes the cursors of the choice points from `level` on.
    #[inline]
    pub(crate) fn close_cursors(&mut self, level: usize) {
        while self.cursors.pop_if(|cursor| cursor.level >= level).is_some() {}
    }

    /// Code that is running has the builtins compiled in place, and would not see a new definition.
    fn require_replaceable(&mut self, functor: Functor) -> Outcome<()> {
        let library = self.definitions.find_library(functor);
        let is_builtin =
            library.is_some_and(|id| self.definitions.predicates[id as usize].builtin.is_some());
        if is_builtin
            && self.predicate(functor).is_none()
            && !self.definitions.is_user_defined(functor)
        {
            return Err(Exception::permission(
                "modify",
                "static_procedure",
                self.heap.indicator(functor),
            ));
        }
        Ok(())
    }
}

fn assert(context: &mut Context, clause: Cell, at_front: bool) -> Outcome {
    let frozen = context.heap.freeze(clause)?;
    let mut clauses = expand(&mut context.heap, frozen, &mut context.database)?;
    if at_front {
        clauses.reverse();
    }
    for Expanded { functor, arguments, body, inhibits } in clauses {
        if inhibits {
            let error = Error::new(ErrorKind::Unsupported, "a negative head cannot be asserted");
            return Err(error.with_help("write the clause in the program").into());
        }
        context.require_replaceable(functor)?;
        let clause = Arc::new(Clause::new(arguments, body, context.site));
        context.asserted += 1;
        let predicate = context.predicate_mut(context.database.home_of(functor));
        if at_front {
            predicate.push_front(clause);
        } else {
            predicate.push_back(clause);
        }
    }
    Ok(true)
}

/// `'$erase_clause'(Head, Serial)`. A clause that has already gone is no fault.
fn erase_clause(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let functor = head_functor(&mut context.heap, arguments[0])?;
    let serial =
        arguments[1].as_small().ok_or_else(|| Exception::expected("integer", arguments[1]))?;
    let functor = context.database.home_of(functor);
    let removed = context.predicate_mut(functor).remove(serial);
    context.asserted = context.asserted.saturating_sub(removed.is_some().into());
    if let Some(clause) = removed.filter(|_| !context.cursors.is_empty()) {
        context.erased.push(Erased { functor, serial, clause });
    }
    Ok(true)
}

/// `'$declare'(Head)` makes calls of its predicate fail, rather than raise, while it has no clauses.
fn declare(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let functor = head_functor(&mut context.heap, arguments[0])?;
    if !context.definitions.is_user_defined(functor) {
        context.predicate_mut(functor);
    }
    Ok(true)
}

/// `'$user_predicates'(Name, Indicators)`: those that have clauses; of any name, if it is unbound.
fn user_predicates(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let changed = &context.database.predicates;
    let compiled = context.definitions.predicates.iter().filter(|predicate| {
        !predicate.in_library
            && !predicate.parts.is_empty()
            && !changed.contains_key(&predicate.functor)
    });
    let filled = changed.iter().filter(|(_, predicate)| predicate.clauses().next().is_some());
    let mut functors: Vec<Functor> = (compiled.map(|predicate| predicate.functor))
        .chain(filled.map(|(&functor, _)| functor))
        .filter(|functor| arguments[0].as_atom().is_none_or(|name| name == functor.name))
        .collect();
    let heap = &mut context.heap;
    functors.sort_unstable_by_key(|functor| (heap.text(functor.name), functor.arity));
    let indicators: Vec<Cell> =
        functors.into_iter().map(|functor| heap.indicator(functor)).collect();
    let list = heap.list(&indicators);
    heap.unify(arguments[1], list)
}
