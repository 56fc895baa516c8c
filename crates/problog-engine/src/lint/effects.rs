//! Side effects among probabilistic choices. Exact inference runs a goal once for many worlds, or
//! once for each of its proofs, so what it writes or stores belongs to no one world.

use rustc_hash::{FxHashMap, FxHashSet};

use super::goals::{Call, Setting};
use super::near::indicator;
use super::rules::{Rule, Rules};
use super::{Findings, WarningKind};

/// What a call does that backtracking does not undo.
fn effect(rules: &Rules, call: &Call) -> Option<&'static str> {
    match rules.builtin(call) {
        "assert" | "asserta" | "assertz" | "retract" | "retractall" | "abolish" | "recorda"
        | "recordz" | "recordaifnot" | "recordzifnot" | "erase" | "eraseall" | "nb_setval"
        | "flag" | "gensym" | "problog_assert" | "problog_retractall" => {
            Some("changes the database for all worlds at once, and is refused after a choice")
        }
        "write" | "writeln" | "writenl" | "writeq" | "write_canonical" | "write_term" | "print"
        | "format" | "put_char" | "nl" | "portray_clause" | "listing" => {
            let target =
                rules.pool.arguments(call.goal).first().filter(|_| call.functor.arity == 3);
            // format/3 may fill an atom instead.
            let writes = rules.builtin(call) != "format" || target.is_none_or(|t| !t.is_compound());
            writes.then_some("writes whenever the search passes it, not once in each world")
        }
        _ => None,
    }
}

/// A question inside a program makes no choice for its caller.
fn is_own(call: &&Call) -> bool {
    matches!(call.setting, Setting::Plain | Setting::Guarded)
}

/// The predicates that can reach a choice.
fn uncertain_predicates(rules: &Rules) -> FxHashSet<u32> {
    let mut callers: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
    let mut pending = Vec::new();
    for rule in &rules.all {
        let Some(predicate) = rule.predicate else { continue };
        for call in rules.calls(rule).iter().filter(is_own) {
            pending.extend(is_choice(rules, call).then_some(predicate));
            call.callee.into_iter().for_each(|id| callers.entry(id).or_default().push(predicate));
        }
    }
    let predicates = 0..rules.definitions.predicates.len() as u32;
    pending.extend(predicates.filter(|&id| rules.tables(id).any(|table| table.choice_count() > 0)));
    let mut uncertain = FxHashSet::default();
    while let Some(predicate) = pending.pop() {
        if uncertain.insert(predicate) {
            pending.extend(callers.get(&predicate).into_iter().flatten());
        }
    }
    uncertain
}

fn is_choice(rules: &Rules, call: &Call) -> bool {
    matches!(rules.builtin(call), "$choice" | "select_uniform" | "select_weighted")
}

pub(super) fn check(rules: &Rules, findings: &mut Findings) {
    let mut calls = rules.all.iter().flat_map(|rule| rules.calls(rule));
    if !calls.any(|call| effect(rules, call).is_some()) {
        return;
    }
    let uncertain = uncertain_predicates(rules);
    let chooses = |call: &Call| {
        is_choice(rules, call) || call.callee.is_some_and(|id| uncertain.contains(&id))
    };
    // The goals of a question, or of a clause that it reaches, and whether they follow a choice.
    let mut pending: Vec<(&Rule, Vec<&Call>, bool)> = Vec::new();
    for rule in &rules.all {
        let asked = rules.calls(rule).iter().filter(|call| call.setting == Setting::Asked);
        pending.push((rule, asked.collect(), false));
    }
    let mut reached = FxHashSet::default();
    while let Some((rule, calls, mut follows_choice)) = pending.pop() {
        let is_among_choices = follows_choice || calls.iter().any(|call| chooses(call));
        let first = calls.iter().find_map(|call| Some((call, effect(rules, call)?)));
        if let Some((call, effect)) = first.filter(|_| is_among_choices) {
            findings.add(WarningKind::SideEffect, rule.locate(call.goal), || {
                let name = indicator(&rules.pool, call.functor);
                let help =
                    "pass the value in an argument, or use Monte Carlo, which runs each world";
                (format!("under exact inference, {name} {effect}"), help.to_owned())
            });
        }
        for call in calls {
            if let Some(callee) = call.callee.filter(|&id| reached.insert((id, follows_choice))) {
                let own = |rule| {
                    (rule, rules.calls(rule).iter().filter(is_own).collect(), follows_choice)
                };
                pending.extend(rules.of(callee).iter().map(own));
            }
            follows_choice |= chooses(call);
        }
    }
}
