//! Goals without a predicate.

use rustc_hash::FxHashSet;

use super::goals::{Call, Setting};
use super::near::{advice_on_unknown, indicator};
use super::rules::Rules;
use super::{Findings, MOST_OF_A_KIND, WarningKind};
use crate::term::{Cell, Functor, names};

/// The predicates that a running program may bring about, or that it looks for before it calls them.
#[derive(Default)]
struct Expected {
    functors: FxHashSet<Functor>,
    /// Whether there are more, which the text does not name.
    has_others: bool,
}

impl Expected {
    fn of(rules: &Rules) -> Self {
        let mut expected = Self::default();
        for call in rules.all.iter().flat_map(|rule| rules.calls(rule)) {
            let arguments = rules.pool.arguments(call.goal);
            match (rules.builtin(call), arguments.last()) {
                (
                    "assert" | "asserta" | "assertz" | "retractall" | "problog_assert"
                    | "problog_retractall" | "dynamic" | "current_predicate",
                    Some(&clause),
                ) => expected.add(rules, clause),
                ("assert" | "asserta" | "assertz" | "consult" | "ensure_loaded" | ".", _)
                | ("use_module" | "csv_load" | "sqlite_load" | "predicate_property", _)
                | ("unknown" | "set_prolog_flag", _) => expected.has_others = true,
                // A clause that is read as data may mention anything.
                ("clause", _) => expected.has_others = true,
                _ => {}
            }
        }
        expected
    }

    /// Takes a clause, or a list of indicators.
    fn add(&mut self, rules: &Rules, term: Cell) {
        let pool = &rules.pool;
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            match (pool.name(term), pool.arguments(term)) {
                (":-" | "<-" | "<--", &[head, _]) | ("::", &[_, head]) => pending.push(head),
                (";" | "," | ".", parts) => pending.extend(parts),
                ("/", &[name, arity]) => {
                    let arity = arity.as_small().and_then(|arity| u16::try_from(arity).ok());
                    let parts = name.as_atom().zip(arity);
                    self.note(parts.map(|(name, arity)| Functor::new(name, arity.into())));
                }
                _ => self.note(pool.functor(term)),
            }
        }
    }

    fn note(&mut self, functor: Option<Functor>) {
        self.has_others |= functor.is_none();
        self.functors.extend(functor);
    }
}

pub(super) fn check(rules: &Rules, findings: &mut Findings) {
    let is_missing = |call: &Call| {
        call.callee.is_none()
            && call.setting != Setting::Guarded
            && call.functor.name != names::CUT
            && rules.definitions.find_library(call.functor).is_none()
    };
    let calls = rules.all.iter().flat_map(|rule| rules.calls(rule).iter().map(move |c| (rule, c)));
    let mut missing: Vec<_> = calls.filter(|(_, call)| is_missing(call)).collect();
    if missing.is_empty() {
        return;
    }
    let Expected { functors: mut excused, has_others } = Expected::of(rules);
    missing.sort_by_key(|(rule, _)| (rule.predicate.is_none(), rule.clause.site));
    missing.retain(|(_, call)| excused.insert(call.functor));
    // Then an unknown predicate is no mistake in itself, but a slip of the finger still is.
    let is_allowed = has_others || rules.program.database.unknown_fails;
    for (rule, call) in missing.into_iter().take(MOST_OF_A_KIND) {
        let advice = advice_on_unknown(rules.definitions, &rules.pool, &[], call.functor);
        let predicate = indicator(&rules.pool, call.functor);
        let declare = || format!("if it is meant to have no clauses, add :- dynamic({predicate}).");
        if let Some(help) = advice.or_else(|| (!is_allowed).then(declare)) {
            findings.add(WarningKind::Undefined, rule.locate(call.goal), || {
                (format!("{predicate} is not defined"), help)
            });
        }
    }
}
