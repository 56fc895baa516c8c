//! Rewrites of a goal, by its neighbours in a conjunction, that spare grounding needless work.

use super::body::BodyReader;
use crate::program::expand::is_connective;
use crate::term::{Cell, Functor, names};

/// With fewer, the product of their branches is cheaper than calling each as a term.
const MANY_BRANCHINGS: usize = 5;

impl BodyReader<'_> {
    /// The arguments of a term, if it is the builtin of this name.
    fn parts_of(&self, term: Cell, name: &str) -> &[Cell] {
        let is_named =
            |functor: &Functor| self.pool.text(functor.name) == name && !(self.redefined)(*functor);
        self.pool.functor(term).filter(is_named).map_or(&[], |_| self.pool.arguments(term))
    }

    /// Marks a `findall/3` whose list only goes to `sort/2`, which sees neither order nor duplicates.
    pub(super) fn relaxed(&mut self, goal: Cell, rest: Cell) -> Cell {
        let next = self.parts_of(rest, ",").first().copied().unwrap_or(rest);
        let (&[template, inner, list], &[sorted, _]) =
            (self.parts_of(goal, "findall"), self.parts_of(next, "sort"))
        else {
            return goal;
        };
        let mut uses = 0;
        for &term in self.clause.arguments.iter().chain([&self.clause.body]) {
            self.pool.visit_slots(term, |slot| uses += usize::from(Cell::slot(slot) == list));
        }
        if list != sorted || uses != 2 {
            return goal;
        }
        let [unordered, findall] = ["$unordered", "findall"].map(|name| self.pool.atom(name));
        let inner = self.pool.compound(unordered, &[inner]);
        self.pool.compound(findall, &[template, inner, list])
    }

    /// Whether the goal is a disjunction without a cut, whose way may depend on the user's predicates.
    fn is_branching(&self, goal: Cell) -> bool {
        if self.parts_of(goal, ";").len() != 2 {
            return false;
        }
        let (mut cuts, mut calls_user, mut tests) = (false, false, Vec::new());
        self.pool.visit(goal, |part| {
            let Some(functor) = self.pool.functor(part) else { return false };
            cuts |= functor == Functor::new(names::CUT, 0);
            calls_user |= (self.redefined)(functor);
            if let &[condition, _] = self.parts_of(part, "->") {
                tests.push(condition);
            }
            is_connective(functor) || functor.name == names::NOT
        });
        let is_builtin = |&test: &Cell| {
            self.pool.functor(test).is_some_and(|f| {
                f.arity > 0 && f.name != names::NOT && !is_connective(f) && !(self.redefined)(f)
            })
        };
        calls_user && !cuts && (tests.is_empty() || !tests.iter().all(is_builtin))
    }

    pub(super) fn has_many_branchings(&self, conjunction: Cell) -> bool {
        let rests = std::iter::successors(Some(conjunction), |&rest| {
            self.parts_of(rest, ",").get(1).copied()
        });
        let goals = rests.filter_map(|rest| self.parts_of(rest, ",").first().copied());
        goals.filter(|&goal| self.is_branching(goal)).nth(MANY_BRANCHINGS - 1).is_some()
    }

    /// Gives a disjunction a table of its own, so that the goals after it run once for each of its
    /// answers, not once for each of its branches.
    pub(super) fn shared(&mut self, goal: Cell) -> Cell {
        if !self.is_branching(goal) {
            return goal;
        }
        let shared = self.pool.atom("$shared");
        self.pool.compound(shared, &[goal])
    }
}
