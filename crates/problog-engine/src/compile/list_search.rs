//! Recognising a predicate that walks a list in search of one element, such as `member/2` or the
//! test that a node has not been visited. Path queries spend most of their calls in these.
//!
//! Where the element sought and the head of the list are different constants, such a predicate can
//! only call itself on the tail. One instruction then skips all those steps.

use super::instruction::{Instruction, Register};
use crate::program::{Clause, Part};
use crate::term::{Cell, Functor, Pool, names};

/// The instruction to run before choosing a clause, if the predicate is such a search.
pub(super) fn shortcut(functor: Functor, parts: &[Part], pool: &Pool) -> Option<Instruction> {
    const MOST_ARGUMENTS: usize = 6;
    if functor.arity() > MOST_ARGUMENTS || parts.len() > 4 {
        return None;
    }
    let clauses: Vec<&Clause> = parts.iter().map(Part::as_rule).collect::<Option<_>>()?;
    let positions = || 0..functor.arity();
    let mut searches = positions()
        .flat_map(|sought| positions().map(move |list| Search { functor, pool, sought, list }))
        .filter(|search| search.sought != search.list);
    let search = searches.find(|search| {
        let mut others = clauses.iter().filter(|clause| !search.fails(clause));
        others.next().is_some_and(|clause| search.only_recurses(clause)) && others.next().is_none()
    })?;
    Some(Instruction::SkipOthers {
        sought: search.sought as Register,
        list: search.list as Register,
    })
}

/// A guess at which arguments are the element and the list.
struct Search<'a> {
    functor: Functor,
    pool: &'a Pool,
    sought: usize,
    list: usize,
}

impl Search<'_> {
    /// The head and tail in the clause's list argument.
    fn pair(&self, clause: &Clause) -> Option<(Cell, Cell)> {
        let list = clause.arguments[self.list];
        let parts = self.pool.arguments(list);
        list.is_list().then(|| (parts[0], parts[1]))
    }

    /// The first goal of a body, and the rest.
    fn split(&self, body: Cell) -> (Cell, Cell) {
        match (self.pool.functor(body), self.pool.arguments(body)) {
            (Some(Functor { name: names::COMMA, .. }), &[first, rest]) => (first, rest),
            _ => (body, Cell::TRUE),
        }
    }

    /// Whether `goal` applies one of the `tests` to the two terms.
    fn compares(&self, goal: Cell, tests: [&str; 2], (a, b): (Cell, Cell)) -> bool {
        let is_test = |functor: Functor| tests.contains(&self.pool.text(functor.name));
        let arguments = self.pool.arguments(goal);
        self.pool.functor(goal).is_some_and(is_test) && (arguments == [a, b] || arguments == [b, a])
    }

    /// Whether the clause fails at once for a list whose head is not the element.
    fn fails(&self, clause: &Clause) -> bool {
        let Some((head, _)) = self.pair(clause) else {
            return clause.arguments[self.list].as_slot().is_none();
        };
        let sought = clause.arguments[self.sought];
        sought == head || self.compares(self.split(clause.body).0, ["==", "="], (sought, head))
    }

    /// Whether the clause then does nothing but call itself, with the tail for the list.
    fn only_recurses(&self, clause: &Clause) -> bool {
        let Some((head, tail)) = self.pair(clause) else { return false };
        let (first, rest) = self.split(clause.body);
        let is_tested =
            self.compares(first, ["\\==", "\\="], (clause.arguments[self.sought], head));
        let call = if is_tested { rest } else { clause.body };

        let mut variables = clause.arguments.to_vec();
        variables[self.list] = tail;
        let recurses =
            self.pool.functor(call) == Some(self.functor) && self.pool.arguments(call) == variables;
        variables.push(head);
        let is_fresh = |(position, variable): (usize, &Cell)| {
            variable.as_slot().is_some() && !variables[..position].contains(variable)
        };
        recurses && variables.iter().enumerate().all(is_fresh)
    }
}
