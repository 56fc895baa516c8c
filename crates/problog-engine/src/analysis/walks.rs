//! Recognising a walk through a network that visits no node twice:
//!
//! ```prolog
//! path(To, To, _).
//! path(Here, To, Seen) :- ..., edge(Here, Next), ..., absent(Next, Seen), path(Next, To, [Next|Seen]).
//! ```
//!
//! Such a walk pays for each of its links, so the cheapest way to its end bounds what is left of
//! any proof. The other goals, arguments and base clauses can only make a proof less likely.

use super::calls::resolve;
use crate::compile::MOST_FACTS_AS_CLAUSES;
use crate::program::{Clause, Definitions, Part, Predicate};
use crate::term::{Cell, Pool};

/// Where a walk may end.
#[derive(Clone, Copy, Debug)]
pub(crate) enum End {
    /// At the node in this argument, which the recursion passes on.
    Argument(usize),
    Node(Cell),
}

#[derive(Clone, Debug)]
pub(crate) struct Walk {
    /// The positions of the current node, and of the list of visited ones.
    pub here: usize,
    pub seen: usize,
    pub end: End,
    /// The tables of two columns that a step may use, each with the column of the next node.
    pub steps: Vec<(u32, usize)>,
    /// Whether the step is the clause's first scan of facts, and its only uncertain goal. The machine
    /// can then tell that scan from others, and guide it.
    pub is_plain: bool,
}

struct Reader<'a> {
    definitions: &'a Definitions,
    pool: &'a Pool,
}

pub(super) fn recognise(definitions: &Definitions, pool: &Pool, id: usize) -> Option<Walk> {
    const MOST_ARGUMENTS: usize = 16;
    let reader = Reader { definitions, pool };
    let predicate = &definitions.predicates[id];
    let arity = Some(predicate.functor.arity()).filter(|&arity| arity <= MOST_ARGUMENTS)?;
    let clauses = rules(predicate)?;
    let recurses = |clause: &&Clause| {
        reader.conjuncts(clause.body).last().is_some_and(|&goal| reader.callee(goal) == Some(id))
    };
    let (recursive, bases): (Vec<&Clause>, Vec<&Clause>) = clauses.into_iter().partition(recurses);
    let ([clause], [base]) = (&recursive[..], &bases[..]) else { return None };
    let goals = reader.conjuncts(clause.body);
    let (&call, goals) = goals.split_last()?;
    let (head, passed) = (&clause.arguments, pool.arguments(call));

    let mut places = (0..arity).flat_map(|here| (0..arity).map(move |seen| (here, seen)));
    places.find_map(|(here, seen)| {
        let (from, next, list) = (head[here], passed[here], head[seen]);
        let are_variables = [from, next, list].iter().all(|term| term.as_slot().is_some());
        if !are_variables
            || from == next
            || !passed[seen].is_list()
            || pool.arguments(passed[seen]) != [next, list]
        {
            return None;
        }
        let is_end = |&to: &usize| {
            to != here && base.arguments[to] == base.arguments[here] && passed[to] == head[to]
        };
        let end = match base.arguments[here] {
            node if node.is_constant() => End::Node(node),
            _ => End::Argument((0..arity).find(is_end)?),
        };
        let step = |(position, &goal): (usize, &Cell)| {
            Some((position, reader.steps(goal, [from, next], 0)?))
        };
        let (position, steps) = goals.iter().enumerate().find_map(step)?;
        let is_simple = goals[position..].iter().any(|&goal| reader.excludes(goal, next, list));
        let is_certain = |&goal: &Cell| {
            reader.is_test(goal) || reader.is_lookup(goal) || reader.excludes(goal, next, list)
        };
        let is_plain = goals[..position].iter().all(|&goal| reader.is_test(goal))
            && goals[position + 1..].iter().all(is_certain)
            && steps.iter().all(|&(table, _)| reader.is_scanned(table));
        is_simple.then_some(Walk { here, seen, end, steps, is_plain })
    })
}

fn rules(predicate: &Predicate) -> Option<Vec<&Clause>> {
    predicate.parts.iter().map(Part::as_rule).collect()
}

impl<'a> Reader<'a> {
    /// The arguments of a term with this name.
    fn parts(&self, term: Cell, names: &[&str]) -> &'a [Cell] {
        if names.contains(&self.pool.name(term)) { self.pool.arguments(term) } else { &[] }
    }

    fn conjuncts(&self, mut body: Cell) -> Vec<Cell> {
        let mut goals = Vec::new();
        while let &[first, rest] = self.parts(body, &[","]) {
            goals.push(first);
            body = rest;
        }
        goals.push(body);
        goals
    }

    fn callee(&self, goal: Cell) -> Option<usize> {
        resolve(self.definitions, self.pool.functor(goal)?)
    }

    /// Whether the goal is a builtin that calls nothing.
    fn is_test(&self, goal: Cell) -> bool {
        const TESTS: &[&str] = &[
            "==", "\\==", "=", "\\=", "is", "<", ">", "=<", ">=", "=:=", "=\\=", "@<", "@>",
            "length",
        ];
        let is_builtin = |id: usize| self.definitions.predicates[id].in_library;
        self.callee(goal).is_some_and(is_builtin) && self.parts(goal, TESTS).len() == 2
    }

    /// Whether the goal calls only plain facts.
    fn is_lookup(&self, goal: Cell) -> bool {
        let is_plain = |part: &Part| match *part {
            Part::Facts(table) => self.definitions.tables[table as usize].choice_count() == 0,
            Part::Rule(_) => false,
        };
        self.callee(goal)
            .map(|id| &self.definitions.predicates[id])
            .is_some_and(|predicate| !predicate.in_library && predicate.parts.iter().all(is_plain))
    }

    /// Whether a table's predicate scans it, rather than have its rows as clauses.
    fn is_scanned(&self, table: u32) -> bool {
        let is_alone = |predicate: &Predicate| matches!(predicate.parts[..], [Part::Facts(only)] if only == table);
        self.definitions.tables[table as usize].len() > MOST_FACTS_AS_CLAUSES
            || self.definitions.predicates.iter().any(is_alone)
    }

    /// The tables of a goal that does nothing but call one of them on the two nodes.
    fn steps(&self, goal: Cell, nodes: [Cell; 2], depth: usize) -> Option<Vec<(u32, usize)>> {
        const DEEPEST: usize = 4;
        const MOST_PARTS: usize = 8;
        let inner = |goal, nodes| self.steps(goal, nodes, depth + 1);
        if depth > DEEPEST {
            return None;
        }
        if let &[left, right] = self.parts(goal, &[";"]) {
            return Some([inner(left, nodes)?, inner(right, nodes)?].concat());
        }
        let next = match *self.pool.arguments(goal) {
            [a, b] if [a, b] == nodes => 1,
            [a, b] if [b, a] == nodes => 0,
            _ => return None,
        };
        let predicate = &self.definitions.predicates[self.callee(goal)?];
        if predicate.in_library || predicate.is_tabled || predicate.parts.len() > MOST_PARTS {
            return None;
        }
        let mut steps = Vec::new();
        for part in &predicate.parts {
            match part {
                Part::Facts(table) => steps.push((*table, next)),
                Part::Rule(clause) => {
                    let nodes = [clause.arguments[1 - next], clause.arguments[next]];
                    let are_apart =
                        nodes[0] != nodes[1] && nodes.iter().all(|node| node.as_slot().is_some());
                    steps.extend(inner(clause.body, nodes).filter(|_| are_apart)?);
                }
            }
        }
        Some(steps)
    }

    /// Whether the goal succeeds only if `node` is not in `list`.
    fn excludes(&self, goal: Cell, node: Cell, list: Cell) -> bool {
        let is_builtin =
            self.callee(goal).is_some_and(|id| self.definitions.predicates[id].in_library);
        let (test, is_negated) = match *self.parts(goal, &["\\+", "not"]) {
            [test] if is_builtin => (test, true),
            _ => (goal, false),
        };
        let Some(id) = self.callee(test).filter(|_| self.pool.arguments(test) == [node, list])
        else {
            return false;
        };
        let predicate = &self.definitions.predicates[id];
        if predicate.in_library {
            return is_negated && !self.parts(test, &["member", "memberchk"]).is_empty();
        }
        match rules(predicate).as_deref() {
            Some(&[first, second]) if is_negated => {
                self.finds_head(first) && self.goes_on(second, id, false)
            }
            Some(&[first, second]) => [(first, second), (second, first)]
                .iter()
                .any(|(end, step)| end.arguments[1] == Cell::NIL && self.goes_on(step, id, true)),
            _ => false,
        }
    }

    /// The variables of a head `p(X, [Head|Tail])`.
    fn search_head(&self, clause: &Clause) -> Option<[Cell; 3]> {
        let &[head, tail] = self.parts(clause.arguments[1], &["."]) else { return None };
        let variables = [clause.arguments[0], head, tail];
        let is_plain = variables.iter().all(|term| term.as_slot().is_some());
        (is_plain && tail != head && tail != variables[0]).then_some(variables)
    }

    /// `member(X, [X|_]).`
    fn finds_head(&self, clause: &Clause) -> bool {
        clause.body == Cell::TRUE
            && self.search_head(clause).is_some_and(|[sought, head, _]| sought == head)
    }

    /// `p(X, [Head|Tail]) :- p(X, Tail).`, with `X \== Head` first if it `tests`.
    fn goes_on(&self, clause: &Clause, id: usize, tests: bool) -> bool {
        let Some([sought, head, tail]) = self.search_head(clause) else { return false };
        let recurses = |call: Cell| {
            self.callee(call) == Some(id) && self.pool.arguments(call) == [sought, tail]
        };
        let differs = |test: Cell| {
            [[sought, head], [head, sought]]
                .iter()
                .any(|pair| self.parts(test, &["\\==", "\\="]) == pair)
        };
        match self.conjuncts(clause.body)[..] {
            [call] => !tests && sought != head && recurses(call),
            [test, call] => tests && differs(test) && recurses(call),
            _ => false,
        }
    }
}
