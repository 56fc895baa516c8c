//! What running a goal may lead to, judged from the text of the program.
//!
//! A goal that is only known when it runs, as in `call(G)`, is taken to reach every predicate whose
//! name the user's program or the query holds as data.

use rustc_hash::FxHashSet;

use super::expand::is_connective;
use super::{Definitions, Part};
use crate::builtins::BUILTINS;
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

/// What a body calls, and the names that it holds as data.
#[derive(Default)]
struct Mentions {
    calls: Vec<Functor>,
    calls_unknown: bool,
    data: FxHashSet<Atom>,
}

impl Mentions {
    fn add_data(&mut self, pool: &Pool, term: Cell) {
        pool.visit(term, |cell| {
            self.data.extend(pool.functor(cell).map(|functor| functor.name));
            true
        });
    }

    fn add_body(&mut self, pool: &Pool, body: Cell) {
        let mut pending = vec![body];
        while let Some(goal) = pending.pop() {
            let Some(functor) = pool.functor(goal) else {
                self.calls_unknown = true;
                continue;
            };
            let arguments = pool.arguments(goal);
            let goals = match (pool.text(functor.name), arguments.len()) {
                _ if is_connective(functor) => 0..2,
                ("\\+" | "not" | "once" | "ignore" | "$guarded", 1) => 0..1,
                ("forall", 2) => 0..2,
                ("findall", 3) => 1..2,
                _ => 0..0,
            };
            if goals.is_empty() {
                self.calls.push(functor);
            }
            for (position, &argument) in arguments.iter().enumerate() {
                if goals.contains(&position) {
                    pending.push(argument);
                } else {
                    self.add_data(pool, argument);
                }
            }
        }
    }
}

/// The call graph. Its last node stands for a goal that is not known in advance.
pub(crate) struct Analysis {
    changes_state: Vec<bool>,
    calls_unknown: Vec<bool>,
}

/// The predicate that user code reaches under this name.
fn resolve(definitions: &Definitions, functor: Functor) -> Option<usize> {
    let user = definitions.find_user(functor).filter(|_| definitions.is_user_defined(functor));
    user.or_else(|| definitions.find_library(functor)).map(|id| id as usize)
}

/// The nodes from which one of the `seeds` can be reached.
fn reaching(callers: &[Vec<usize>], seeds: impl Iterator<Item = usize>) -> Vec<bool> {
    let mut reaches = vec![false; callers.len()];
    let mut pending: Vec<usize> = seeds.collect();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut reaches[node], true) {
            pending.extend(&callers[node]);
        }
    }
    reaches
}

impl Analysis {
    pub(super) fn new(definitions: &Definitions, pool: &Pool) -> Self {
        let unknown = definitions.predicates.len();
        let mut callers = vec![Vec::new(); unknown + 1];
        let mut user = Mentions::default();
        let mut makes_names = false;
        for (id, predicate) in definitions.predicates.iter().enumerate() {
            let mut library = Mentions::default();
            let mentions = if predicate.in_library { &mut library } else { &mut user };
            for part in &predicate.parts {
                if let Part::Rule(clause) = part {
                    clause.arguments.iter().for_each(|&argument| mentions.add_data(pool, argument));
                    mentions.add_body(pool, clause.body);
                }
            }
            let is_meta = matches!(pool.text(predicate.functor.name), "call" | "catch");
            if std::mem::take(&mut mentions.calls_unknown) || (predicate.in_library && is_meta) {
                callers[unknown].push(id);
            }
            for functor in mentions.calls.drain(..) {
                let callee = if predicate.in_library {
                    definitions.find_library(functor).map(|id| id as usize)
                } else {
                    makes_names |= NAME_MAKERS.contains(&pool.text(functor.name));
                    resolve(definitions, functor)
                };
                callers[callee.unwrap_or(unknown)].push(id);
            }
        }
        let calls_unknown = reaching(&callers, std::iter::once(unknown));

        let users = || (0..unknown).filter(|&id| !definitions.predicates[id].in_library);
        if users().any(|id| calls_unknown[id]) {
            let columns = definitions.tables.iter().flat_map(|table| &table.columns);
            columns.flatten().for_each(|&value| user.add_data(pool, value));
        }
        for (id, predicate) in definitions.predicates.iter().enumerate() {
            let is_named = user.data.contains(&predicate.functor.name);
            if is_named || (makes_names && !predicate.in_library) {
                callers[id].push(unknown);
            }
        }
        let stateful = (0..unknown).filter(|&id| {
            let builtin = definitions.predicates[id].builtin;
            builtin.is_some_and(|index| BUILTINS[usize::from(index)].changes_state)
        });
        Self { changes_state: reaching(&callers, stateful), calls_unknown }
    }

    /// Whether the frozen goal may assert, record, or change anything else that a later goal reads.
    pub(crate) fn may_change_state(
        &self,
        definitions: &Definitions,
        pool: &Pool,
        goal: Cell,
    ) -> bool {
        let mut mentions = Mentions::default();
        mentions.add_body(pool, goal);
        let mut reached: Vec<usize> =
            mentions.calls.iter().filter_map(|&functor| resolve(definitions, functor)).collect();
        if mentions.calls_unknown || reached.iter().any(|&id| self.calls_unknown[id]) {
            reached.push(definitions.predicates.len());
            let named =
                |&id: &usize| mentions.data.contains(&definitions.predicates[id].functor.name);
            reached.extend((0..definitions.predicates.len()).filter(named));
        }
        reached.iter().any(|&id| self.changes_state[id])
    }
}
