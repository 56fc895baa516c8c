//! The call graphs of a program. Their last node stands for a goal that is only known when it runs,
//! which may be any predicate whose name the user's program holds as data.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Edge, Graph};
use super::mentions::{Body, add_names};
use crate::builtins::BUILTINS;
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
    pub callees: Callees,
}

/// Finds the predicates that a goal in user code may reach.
pub(super) struct Callees {
    pub unknown: usize,
    pub library: Arc<LibraryCalls>,
    /// The user's predicates of each name.
    by_name: FxHashMap<Atom, Vec<usize>>,
}

/// The library's part of the graphs. Programs share it until one of them loads a further library.
pub(crate) struct LibraryCalls {
    edges: Vec<Edge>,
    /// The predicates that call a goal which is only known when it runs.
    open: Vec<usize>,
    /// Whether each predicate calls a goal that it is given.
    takes_goals: Vec<bool>,
    by_name: FxHashMap<Atom, Vec<usize>>,
    /// The predicates that themselves change the state, write, and make a choice.
    pub(super) stateful: Vec<usize>,
    pub(super) writers: Vec<usize>,
    pub(super) choosers: Vec<usize>,
}

fn writes(name: &str) -> bool {
    ["write", "print", "format"].iter().any(|prefix| name.starts_with(prefix)) || name == "nl"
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

impl LibraryCalls {
    fn new(definitions: &Definitions, pool: &Pool) -> Self {
        let mut edges = Vec::new();
        let [mut open, mut stateful, mut writers, mut choosers]: [Vec<usize>; 4] =
            Default::default();
        let mut by_name: FxHashMap<Atom, Vec<usize>> = FxHashMap::default();
        for (id, predicate) in
            definitions.predicates.iter().enumerate().filter(|(_, p)| p.in_library)
        {
            by_name.entry(predicate.functor.name).or_default().push(id);
            let name = pool.text(predicate.functor.name);
            let builtin = predicate.builtin.map(|index| &BUILTINS[usize::from(index)]);
            open.extend(matches!(name, "call" | "catch").then_some(id));
            stateful.extend(builtin.is_some_and(|builtin| builtin.changes_state).then_some(id));
            writers.extend(writes(name).then_some(id));
            choosers.extend(matches!(name, "$fact" | "$choice").then_some(id));
            for goal in bodies(predicate, pool).flat_map(|(_, body)| body.goals) {
                match pool.functor(goal).and_then(|functor| definitions.find_library(functor)) {
                    Some(callee) => edges.push((id, callee as usize)),
                    None => open.push(id),
                }
            }
        }
        let callers = edges.iter().map(|&(from, to)| (to, from));
        let takes_goals =
            Graph::new(definitions.predicates.len(), callers).reach(open.iter().copied(), None);
        Self { edges, open, takes_goals, by_name, stateful, writers, choosers }
    }

    fn takes_goals(&self, predicate: usize) -> bool {
        self.takes_goals.get(predicate) == Some(&true)
    }
}

impl Calls {
    pub(super) fn new(definitions: &Definitions, pool: &Pool) -> Self {
        let unknown = definitions.predicates.len();
        let users = || definitions.predicates.iter().enumerate().filter(|(_, p)| !p.in_library);
        let library = definitions
            .library_calls
            .get_or_init(|| Arc::new(LibraryCalls::new(definitions, pool)));
        let mut callees =
            Callees { unknown, library: Arc::clone(library), by_name: FxHashMap::default() };
        for (id, predicate) in users().filter(|(_, predicate)| predicate.is_defined) {
            callees.by_name.entry(predicate.functor.name).or_default().push(id);
        }

        let mut possible: Vec<Edge> = library.open.iter().map(|&id| (id, unknown)).collect();
        let (mut likely, mut data) = (Vec::new(), FxHashSet::default());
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
                    passes_goals |=
                        callee.is_some_and(|to| to == unknown || library.takes_goals(to));
                    possible.extend(callee.map(|to| (id, to)));
                    likely
                        .extend(callees.likely(definitions, pool, goal).iter().map(|&to| (id, to)));
                }
            }
        }
        if passes_goals {
            let columns = definitions.tables.iter().flat_map(|table| &table.columns);
            for &value in columns.flatten() {
                if value.as_atom().is_none_or(|name| callees.of_name(name).next().is_some()) {
                    add_names(pool, value, &mut data);
                }
            }
        }
        let named = callees.named(&data);
        let made = users().map(|(id, _)| id).filter(|_| makes_names);
        likely.extend(named.iter().map(|&to| (unknown, to)));
        possible.extend(named.into_iter().chain(made).map(|to| (unknown, to)));
        let graph =
            |own: &[Edge]| Graph::new(unknown + 1, library.edges.iter().chain(own).copied());
        Self { possible: graph(&possible), likely: graph(&likely), callees }
    }
}

impl Callees {
    fn of_name(&self, name: Atom) -> impl Iterator<Item = usize> {
        let lists = [&self.library.by_name, &self.by_name].map(|by_name| by_name.get(&name));
        lists.into_iter().flatten().flatten().copied()
    }

    fn named(&self, names: &FxHashSet<Atom>) -> Vec<usize> {
        names.iter().flat_map(|&name| self.of_name(name)).collect()
    }

    /// The predicates whose names stand in the arguments of a goal.
    pub(super) fn named_in(&self, pool: &Pool, goal: Cell) -> Vec<usize> {
        let mut names = FxHashSet::default();
        pool.arguments(goal).iter().for_each(|&term| add_names(pool, term, &mut names));
        names.retain(|&name| !matches!(pool.text(name), "." | "," | ";" | "->" | "^"));
        self.named(&names)
    }

    /// The predicate of a goal in user code, and those that it passes to the library.
    pub(super) fn likely(&self, definitions: &Definitions, pool: &Pool, goal: Cell) -> Vec<usize> {
        let Some(functor) = pool.functor(goal) else { return vec![self.unknown] };
        let Some(callee) = resolve(definitions, functor) else { return Vec::new() };
        let mut callees = Vec::new();
        if self.library.takes_goals(callee) {
            callees = self.named_in(pool, goal);
            if callees.is_empty() {
                callees.push(self.unknown);
            }
        }
        callees.push(callee);
        callees
    }
}
