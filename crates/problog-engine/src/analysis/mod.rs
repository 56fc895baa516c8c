//! What running a goal may lead to, and which predicates need tables, judged from the program's text.

mod calls;
mod graph;
mod mentions;
mod negation;
mod recursion;
mod walks;

pub(crate) use calls::LibraryCalls;
use calls::{Calls, resolve};
use mentions::Body;
use recursion::Recursion;
use rustc_hash::FxHashMap;
pub(crate) use walks::{End, Walk};

use crate::program::{Clause, Definitions, Part, Predicate};
use crate::term::{Cell, Pool};

/// What is known of one predicate.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traits {
    /// It is tabled on both routes.
    pub is_always_tabled: bool,
    /// It is tabled on the tabled route.
    pub is_tabled_when_grounding: bool,
    /// It is deterministic, but may prove a ground goal many times, which grounding needs only once.
    pub may_repeat: bool,
    /// It, or something that it calls, builds terms, so its answers may never end.
    pub builds_terms: bool,
    /// The user asked for tables, and so for each answer once.
    pub is_declared: bool,
    pub is_uncertain: bool,
    pub is_recursive: bool,
    /// The number of its group of mutually recursive predicates; 0 in the library.
    pub group: u32,
    /// Its recursive calls never repeat, so tables for them would be wasted.
    pub accumulates: bool,
    /// Each recursive clause begins by making the call that it was called with.
    pub restarts: bool,
    is_endless: bool,
}

pub(crate) struct Analysis {
    calls: Calls,
    pub traits: Vec<Traits>,
    /// Whether any predicate [restarts](Traits::restarts).
    pub has_restarts: bool,
    /// The probabilistic predicates that walk a network.
    pub walks: FxHashMap<u32, Walk>,
    may_change_state: Vec<bool>,
    may_call_unknown: Vec<bool>,
    likely_changes_state: Vec<bool>,
}

/// What the goals of one run may do.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effects {
    /// They may assert, record, or change anything else that a later goal reads.
    pub may_change_state: bool,
    pub likely_change_state: bool,
}

impl Analysis {
    pub(crate) fn new(definitions: &Definitions, pool: &Pool) -> Self {
        let calls = Calls::new(definitions, pool);
        let unknown = calls.callees.unknown;
        let is_users =
            |id| definitions.predicates.get(id).is_some_and(|p: &Predicate| !p.in_library);
        let users: Vec<usize> = (0..unknown).filter(|&id| is_users(id)).collect();
        let those = |test: &dyn Fn(&Predicate) -> bool| -> Vec<usize> {
            users.iter().copied().filter(|&id| test(&definitions.predicates[id])).collect()
        };
        let LibraryCalls { stateful, writers, choosers, .. } = &*calls.callees.library;
        let have_choices = those(&|predicate| {
            predicate.parts.iter().any(|part| match *part {
                Part::Facts(table) => definitions.tables[table as usize].choice_count() > 0,
                Part::Rule(_) => false,
            })
        });

        let (possible, likely) = (calls.possible.reversed(), calls.likely.reversed());
        let likely_changes_state = likely.reach(stateful.iter().copied(), Some(unknown));
        let may_change_state = possible.reach(stateful.iter().copied(), None);
        let likely_writes = likely.reach(writers.iter().copied(), Some(unknown));
        let is_uncertain = likely.reach(choosers.iter().copied().chain(have_choices), None);
        let builders = those(&|predicate| {
            let builds = |clause: &Clause| {
                !recursion::is_flat(pool, clause, &Body::new(pool, clause.body).goals)
            };
            predicate.parts.iter().filter_map(Part::as_rule).any(builds)
        });
        let builds_terms = likely.reach(builders, Some(unknown));
        let mut traits = vec![Traits::default(); unknown];
        let groups = calls.likely.components(&likely, is_users);
        for (group, members) in (1..).zip(&groups) {
            members.iter().for_each(|&id| traits[id].group = group);
            let first = members[0];
            let is_recursive = members.len() > 1 || calls.likely.targets(first).contains(&first);
            let recursion = is_recursive.then(|| {
                let parts = members.iter().flat_map(|&id| &definitions.predicates[id].parts);
                let callee = |goal| resolve(definitions, pool.functor(goal)?);
                let is_member = |goal| callee(goal).is_some_and(|id| traits[id].group == group);
                Recursion::of(pool, parts.filter_map(Part::as_rule), is_member)
            });
            for &id in members {
                let predicate = &definitions.predicates[id];
                let may_repeat = match predicate.parts[..] {
                    [Part::Facts(table)] => definitions.tables[table as usize].is_known_to_repeat(),
                    _ => predicate.is_defined,
                };
                let (is_declared, is_uncertain) = (predicate.is_tabled, is_uncertain[id]);
                // Where the effect is only possible, a recursion needs its tables more.
                let is_pure = !likely_changes_state[id] && (is_recursive || !may_change_state[id]);
                let needs_tables =
                    is_pure && !likely_writes[id] && recursion.is_some_and(|r| r.needs_tables());
                traits[id] = Traits {
                    is_always_tabled: !is_uncertain && (is_declared || needs_tables),
                    is_tabled_when_grounding: is_uncertain
                        && (is_declared || (may_repeat && is_pure)),
                    may_repeat: may_repeat
                        && is_pure
                        && !(is_uncertain || is_recursive || is_declared || likely_writes[id]),
                    builds_terms: builds_terms[id],
                    is_declared,
                    is_uncertain,
                    is_recursive,
                    group,
                    accumulates: !is_declared && recursion.is_some_and(|r| r.accumulates()),
                    restarts: members.len() == 1 && recursion.is_some_and(|r| r.restarts()),
                    is_endless: !is_declared && recursion.is_some_and(|r| r.is_endless()),
                };
            }
        }
        for id in those(&|predicate| pool.text(predicate.functor.name) == "$shared") {
            traits[id] =
                Traits { is_tabled_when_grounding: true, is_uncertain: true, ..traits[id] };
        }
        let may_call_unknown = possible.reach([unknown], None);
        let candidates =
            (0..unknown).filter(|&id| traits[id].accumulates && traits[id].is_uncertain);
        let walks = candidates
            .filter_map(|id| Some((id as u32, walks::recognise(definitions, pool, id)?)))
            .collect();
        let has_restarts = traits.iter().any(|traits| traits.restarts);
        Self {
            calls,
            traits,
            has_restarts,
            walks,
            may_change_state,
            may_call_unknown,
            likely_changes_state,
        }
    }

    fn likely_callees(&self, definitions: &Definitions, pool: &Pool, goal: Cell) -> Vec<usize> {
        let goals = Body::new(pool, goal).goals.into_iter();
        goals.flat_map(|goal| self.calls.callees.likely(definitions, pool, goal)).collect()
    }

    /// Whether the goal names a predicate of the user's that is probabilistic.
    pub(crate) fn may_be_uncertain(
        &self,
        definitions: &Definitions,
        pool: &Pool,
        goal: Cell,
    ) -> bool {
        let callees = self.likely_callees(definitions, pool, goal);
        callees.iter().any(|&id| self.traits.get(id).is_some_and(|traits| traits.is_uncertain))
    }

    pub(crate) fn effects(&self, definitions: &Definitions, pool: &Pool, goal: Cell) -> Effects {
        let likely = self.likely_callees(definitions, pool, goal);
        let mut possible = likely.clone();
        if likely.iter().any(|&id| self.may_call_unknown[id]) {
            possible.extend(self.calls.callees.named_in(pool, goal));
        }
        let is_known = |id: &&usize| **id != self.calls.callees.unknown;
        Effects {
            may_change_state: possible.iter().any(|&id| self.may_change_state[id]),
            likely_change_state: likely
                .iter()
                .filter(is_known)
                .any(|&id| self.likely_changes_state[id]),
        }
    }

    /// Whether the goals are written for a depth-first search for proofs, as the paper's are: their
    /// probabilistic recursion ends by itself, or by a threshold if there is one, and tables would
    /// only slow it down.
    pub(crate) fn suits_proof_search(
        &self,
        definitions: &Definitions,
        pool: &Pool,
        goals: &[Cell],
        has_threshold: bool,
    ) -> bool {
        let callees = goals.iter().flat_map(|&goal| self.likely_callees(definitions, pool, goal));
        let reached = self.calls.likely.reach(callees, None);
        let uncertain = self
            .traits
            .iter()
            .enumerate()
            .filter(|(id, traits)| reached[*id] && traits.is_uncertain);
        let mut suits = false;
        for (id, traits) in uncertain {
            let searches = traits.accumulates
                || (has_threshold && traits.is_endless)
                || self.likely_changes_state[id];
            if traits.is_declared || (traits.is_recursive && !searches) {
                return false;
            }
            suits |= traits.is_recursive;
        }
        suits
    }
}
