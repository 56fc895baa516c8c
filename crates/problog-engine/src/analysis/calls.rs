//! The call graphs of a program. Their last node stands for a goal that is only known when it runs,
//! which may be any predicate whose name the user's program holds as data.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Graph;
use super::mentions::{Body, add_names};
use crate::program::{Definitions, Part, Predicate};
use crate::term::{Atom, Cell, Functor, Pool};

/// Builtins that can make a name which stands nowhere in the program.
const NAME_MAKERS: &[&str] = &[
    "atom_concat",
    "atomic_list_concat",
    "atom_codes",
    "atom_chars",
    "atom_string",
    "atom_to_term",
    "name",
    "sub_atom",
    "term_to_atom",
    "term_string",
];

pub(super) struct Calls {
    /// Every call that can happen.
    pub possible: Graph,
    /// The same, except that a closure passed to the library is taken to be all that it calls.
    pub likely: Graph,
    /// Whether each library predicate calls a goal that it is given.
    takes_goals: Vec<bool>,
    by_name: FxHashMap<Atom, Vec<usize>>,
}

/// The predicate that user code reaches under this name.
pub(super) fn resolve(definitions: &Definitions, functor: Functor) -> Option<usize> {
    let user = definitions.find_user(functor).filter(|_| definitions.is_user_defined(functor));
    user.or_else(|| definitions.find_library(functor)).map(|id| id as usize)
}

fn bodies<'a>(
    predicate: &'a Predicate,
    pool: &'a Pool,
) -> impl Iterator<Item = (&'a [Cell], Body)> {
    let rules = predicate.parts.iter().filter_map(Part::as_rule);
    rules.map(|clause| (&*clause.arguments, Body::new(pool, clause.body)))
}

impl Calls {
    pub(super) fn unknown(&self) -> usize {
        self.possible.edges.len() - 1
    }

    pub(super) fn new(definitions: &Definitions, pool: &Pool) -> Self {
        let unknown = definitions.predicates.len();
        let mut possible = Graph::new(unknown + 1);
        let mut likely = possible.clone();
        let mut by_name: FxHashMap<Atom, Vec<usize>> = FxHashMap::default();
        for (id, predicate) in definitions.predicates.iter().enumerate() {
            if predicate.in_library || predicate.is_defined {
                by_name.entry(predicate.functor.name).or_default().push(id);
            }
            if !predicate.in_library {
                continue;
            }
            if matches!(pool.text(predicate.functor.name), "call" | "catch") {
                possible.edges[id].push(unknown);
            }
            for goal in bodies(predicate, pool).flat_map(|(_, body)| body.goals) {
                let callee =
                    pool.functor(goal).and_then(|functor| definitions.find_library(functor));
                possible.edges[id].push(callee.map_or(unknown, |callee| callee as usize));
                likely.edges[id].extend(callee.map(|callee| callee as usize));
            }
        }
        let takes_goals = possible.reversed().reach([unknown], None);
        let mut calls = Self { possible, likely, takes_goals, by_name };
        calls.add_users(definitions, pool);
        calls
    }

    fn add_users(&mut self, definitions: &Definitions, pool: &Pool) {
        let unknown = self.unknown();
        let users = || definitions.predicates.iter().enumerate().filter(|(_, p)| !p.in_library);
        let mut data = FxHashSet::default();
        let (mut makes_names, mut passes_goals) = (false, false);
        for (id, predicate) in users() {
            let is_statement = predicate.is_statement(pool);
            for (head, body) in bodies(predicate, pool) {
                for &term in body.data.iter().chain(if is_statement { &[] } else { head }) {
                    add_names(pool, term, &mut data);
                }
                for goal in body.goals {
                    let functor = pool.functor(goal);
                    let name = pool.name(goal);
                    if name != "$choice" {
                        pool.arguments(goal)
                            .iter()
                            .for_each(|&term| add_names(pool, term, &mut data));
                    }
                    makes_names |= NAME_MAKERS.contains(&name);
                    let callee =
                        functor.map_or(Some(unknown), |functor| resolve(definitions, functor));
                    passes_goals |= callee.is_some_and(|callee| self.takes_goals[callee]);
                    self.possible.edges[id].extend(callee);
                    let callees = self.likely_callees(definitions, pool, goal);
                    self.likely.edges[id].extend(callees);
                }
            }
        }
        if passes_goals {
            let columns = definitions.tables.iter().flat_map(|table| &table.columns);
            for &value in columns.flatten() {
                if value.as_atom().is_none_or(|name| self.by_name.contains_key(&name)) {
                    add_names(pool, value, &mut data);
                }
            }
        }
        let mut named = self.named(&data);
        self.likely.edges[unknown].clone_from(&named);
        named.extend(users().map(|(id, _)| id).filter(|_| makes_names));
        self.possible.edges[unknown] = named;
    }

    fn named(&self, names: &FxHashSet<Atom>) -> Vec<usize> {
        names.iter().filter_map(|name| self.by_name.get(name)).flatten().copied().collect()
    }

    /// The predicates whose names stand in the arguments of a goal.
    pub(super) fn named_in(&self, pool: &Pool, goal: Cell) -> Vec<usize> {
        let mut names = FxHashSet::default();
        pool.arguments(goal).iter().for_each(|&term| add_names(pool, term, &mut names));
        names.retain(|&name| !matches!(pool.text(name), "." | "," | ";" | "->" | "^"));
        self.named(&names)
    }

    /// The predicate of a goal in user code, and those that it passes to the library.
    pub(super) fn likely_callees(
        &self,
        definitions: &Definitions,
        pool: &Pool,
        goal: Cell,
    ) -> Vec<usize> {
        let Some(functor) = pool.functor(goal) else { return vec![self.unknown()] };
        let Some(callee) = resolve(definitions, functor) else { return Vec::new() };
        let mut callees = Vec::new();
        if self.takes_goals[callee] {
            callees = self.named_in(pool, goal);
            if callees.is_empty() {
                callees.push(self.unknown());
            }
        }
        callees.push(callee);
        callees
    }
}
