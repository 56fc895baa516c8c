//! Making what was asserted a part of the program.

use std::sync::Arc;

use super::lines::Place;
use super::{Clause, Definitions, Program};
use crate::term::{Cell, Pool, names};

impl Program {
    /// Turns what was asserted into clauses and columns: a program at rest is all compiled.
    pub(super) fn absorb_database(&mut self) {
        let mut changed: Vec<_> =
            std::mem::take(&mut self.database.predicates).into_iter().collect();
        changed.sort_unstable_by_key(|(functor, _)| *functor);
        let definitions = Arc::make_mut(&mut self.definitions);
        for (functor, dynamic) in changed {
            let id = definitions.user_predicate(functor);
            definitions.define(id);
            definitions.predicates[id as usize].parts.clear();
            let is_statement = definitions.predicates[id as usize].is_statement(&self.pool);
            let written = self.database.positive_parts.iter().find(|(_, part)| **part == functor);
            let name = written.map_or(functor.name, |(written, _)| written.name);
            for clause in dynamic.clauses() {
                match row_label(clause, definitions, &self.pool).filter(|_| !is_statement) {
                    Some(label) => {
                        let place = row_place(clause, definitions, &self.pool).unwrap_or_default();
                        definitions.add_fact(id, name, &clause.arguments, label, place);
                    }
                    None => definitions.add_rule(id, Arc::clone(clause)),
                }
            }
        }
    }
}

/// Where a clause that becomes a row was written.
fn row_place(clause: &Clause, definitions: &mut Definitions, pool: &Pool) -> Option<Place> {
    if let ("$fact", &[table, row]) = (pool.name(clause.body), pool.arguments(clause.body)) {
        return definitions.row_of_goal(table, row).map(|(table, row)| table.place(row));
    }
    let written = definitions.line_of_site(clause.site)?;
    Some(Place {
        file: definitions.file_number(&written.file),
        line: written.line.try_into().ok()?,
    })
}

/// The probability, or none, of a clause that can be a row of a table.
pub(super) fn row_label(
    clause: &Clause,
    definitions: &Definitions,
    pool: &Pool,
) -> Option<Option<f64>> {
    let name = pool.functor(clause.body).filter(|_| clause.has_ground_head())?.name;
    match (name, pool.arguments(clause.body)) {
        _ if clause.body == Cell::TRUE => Some(None),
        (names::FACT, &[table, row]) => {
            let (table, row) = definitions.row_of_goal(table, row)?;
            Some(Some(table.probability(row)?))
        }
        (names::CHOICE, &[_, _, heads, _]) => match *pool.arguments(heads) {
            [only, Cell::NIL] => pool
                .arguments(only)
                .first()?
                .as_float()
                .filter(|p| (0.0..=1.0).contains(p))
                .map(Some),
            _ => None,
        },
        _ => None,
    }
}
