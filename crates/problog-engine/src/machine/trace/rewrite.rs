//! Making clauses say how they succeed.
//!
//! `h :- a, b` becomes `h :- '$note'(true, [], N0), a, '$note'(a, N0, N1), b, '$note'(b, N1, N2),
//! '$derived'(h, Site, N2)`. All cells here are frozen.

use std::sync::Arc;

use crate::program::{Clause, Definitions, Part, Program};
use crate::term::{Atom, Cell, Functor, Pool, names};

/// Deeper control constructs get one note as a whole, so that this may recurse.
const DEEPEST_CONTROL: usize = 64;
/// So do this many disjunctions in a row, whose branches would multiply.
const MANY_DISJUNCTIONS: usize = 5;

/// Only the code changes: `clause/2` and the analysis still see what was written.
pub(super) fn add_notes(program: &mut Program) {
    let traits = program.analysis().traits.clone();
    let (definitions, pool) = (Arc::make_mut(&mut program.definitions), &mut program.pool);
    let mut written = Vec::new();
    for (id, traits) in (0..).zip(traits) {
        let predicate = &definitions.predicates[id as usize];
        let has_rules = predicate.parts.iter().any(|part| part.as_rule().is_some());
        if traits.is_uncertain && has_rules && definitions.has_plain_clauses(id) {
            let noted = predicate.parts.iter().map(|part| match part {
                Part::Rule(rule) => {
                    Part::Rule(Arc::new(noted_rule(definitions, pool, predicate.functor, rule)))
                }
                Part::Facts(_) => part.clone(),
            });
            let noted = noted.collect();
            let parts = &mut definitions.predicates[id as usize].parts;
            written.push((id, std::mem::replace(parts, noted)));
            definitions.define(id);
        }
    }
    definitions.link(pool);
    for (id, parts) in written {
        definitions.predicates[id as usize].parts = parts;
    }
}

fn noted_rule(
    definitions: &Definitions,
    pool: &mut Pool,
    functor: Functor,
    rule: &Clause,
) -> Clause {
    let mut rewriter = Rewriter { variables: rule.variable_count(pool), definitions, pool };
    let (body, last) = rewriter.body(rule.body);
    let head = pool.compound(functor.name, &rule.arguments);
    let name = pool.atom("$derived");
    let derived = pool.compound(name, &[head, Cell::count(rule.site as usize), last]);
    Clause::new(
        rule.arguments.clone(),
        conjunction(pool, &[body, vec![derived]].concat()),
        rule.site,
    )
}

pub(super) fn noted_goal(definitions: &Definitions, pool: &mut Pool, goal: Cell) -> Cell {
    let (body, _) = Rewriter { variables: pool.variable_count(goal), definitions, pool }.body(goal);
    conjunction(pool, &body)
}

fn conjunction(pool: &mut Pool, goals: &[Cell]) -> Cell {
    let joined = goals.iter().copied().rev();
    joined.reduce(|rest, goal| pool.compound(names::COMMA, &[goal, rest])).unwrap_or(Cell::TRUE)
}

struct Rewriter<'a> {
    definitions: &'a Definitions,
    pool: &'a mut Pool,
    variables: usize,
}

impl Rewriter<'_> {
    fn variable(&mut self) -> Cell {
        self.variables += 1;
        Cell::slot(self.variables - 1)
    }

    fn note(&mut self, goal: Cell, before: Cell, after: Cell) -> Cell {
        let name = self.pool.atom("$note");
        self.pool.compound(name, &[goal, before, after])
    }

    /// The name and the arguments of a goal, unless the user has defined its predicate.
    fn builtin(&self, goal: Cell) -> (&str, &[Cell]) {
        match self.pool.functor(goal) {
            Some(functor) if !self.definitions.is_user_defined(functor) => {
                (self.pool.text(functor.name), self.pool.arguments(goal))
            }
            _ => ("", &[]),
        }
    }

    /// The goals with their notes, and the variable of the last.
    fn body(&mut self, body: Cell) -> (Vec<Cell>, Cell) {
        let (first, last) = (self.variable(), self.variable());
        let start = self.note(Cell::TRUE, Cell::NIL, first);
        ([vec![start], self.sequence(body, first, last, 0)].concat(), last)
    }

    fn sequence(&mut self, body: Cell, mut before: Cell, end: Cell, depth: usize) -> Vec<Cell> {
        let (mut goals, mut pending) = (Vec::new(), vec![body]);
        while let Some(goal) = pending.pop() {
            match self.builtin(goal) {
                ("," | "&", &[first, rest]) => pending.extend([rest, first]),
                _ => goals.push(goal),
            }
        }
        let disjunctions = goals.iter().filter(|&&goal| self.builtin(goal).0 == ";").count();
        let looks_inside = depth < DEEPEST_CONTROL && disjunctions < MANY_DISJUNCTIONS;
        let (mut noted, mut goals) = (Vec::new(), goals.into_iter().peekable());
        while let Some(mut goal) = goals.next() {
            // The compiler looks for these two side by side, with a list that nothing else sees.
            if let ("findall", &[template, inner, _]) = self.builtin(goal)
                && let Some(sort) = goals.next_if(|&next| self.builtin(next).0 == "sort")
            {
                noted.extend([goal, sort]);
                let (name, unseen) = (self.pool.atom("findall"), self.variable());
                goal = self.pool.compound(name, &[template, inner, unseen]);
                let after = if goals.peek().is_some() { self.variable() } else { end };
                noted.push(self.note(goal, std::mem::replace(&mut before, after), after));
                continue;
            }
            let after = if goals.peek().is_some() { self.variable() } else { end };
            match looks_inside.then(|| self.control(goal, before, after, depth + 1)).flatten() {
                Some(control) => noted.push(control),
                None => noted.extend([goal, self.note(goal, before, after)]),
            }
            before = after;
        }
        noted
    }

    fn branch(&mut self, goal: Cell, before: Cell, after: Cell, depth: usize) -> Cell {
        // The compiler knows a negation by its bare `fail`.
        if goal == names::FAIL.cell() {
            return goal;
        }
        let goals = self.sequence(goal, before, after, depth);
        conjunction(self.pool, &goals)
    }

    fn arrow(&self, goal: Cell) -> Option<(Atom, Cell, Cell)> {
        match self.builtin(goal) {
            ("->", &[condition, then]) => Some((names::ARROW, condition, then)),
            ("*->", &[condition, then]) => Some((names::SOFT_ARROW, condition, then)),
            _ => None,
        }
    }

    /// A control construct with notes inside it.
    fn control(&mut self, goal: Cell, before: Cell, after: Cell, depth: usize) -> Option<Cell> {
        if let Some((arrow, condition, then)) = self.arrow(goal) {
            let between = self.variable();
            let condition = self.branch(condition, before, between, depth);
            let then = self.branch(then, between, after, depth);
            return Some(self.pool.compound(arrow, &[condition, then]));
        }
        match self.builtin(goal) {
            (";", &[left, right]) => {
                let branches = if let Some((_, condition, _)) = self.arrow(left) {
                    let (failed, between) =
                        (self.pool.compound(names::NOT, &[condition]), self.variable());
                    let otherwise = [
                        self.note(failed, before, between),
                        self.branch(right, between, after, depth),
                    ];
                    [self.control(left, before, after, depth)?, conjunction(self.pool, &otherwise)]
                } else {
                    [left, right].map(|branch| self.branch(branch, before, after, depth))
                };
                Some(self.pool.compound(names::SEMICOLON, &branches))
            }
            ("once", &[inner]) => {
                let (name, inner) =
                    (self.pool.atom("once"), self.branch(inner, before, after, depth));
                Some(self.pool.compound(name, &[inner]))
            }
            _ => None,
        }
    }
}
