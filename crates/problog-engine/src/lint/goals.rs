//! The goals that a body calls, also through the library's predicates that take goals.

use crate::program::Definitions;
use crate::term::{Cell, Functor, Pool, names};

/// What surrounds a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Setting {
    Plain,
    /// Something is ready for its predicate to be missing.
    Guarded,
    /// It is part of a question of its own, answered without sampling.
    Asked,
    /// It is part of a question of its own, answered by sampling.
    Sampled,
}

#[derive(Clone, Copy)]
pub(super) struct Call {
    /// A closure lacks the last arguments of its functor.
    pub goal: Cell,
    pub functor: Functor,
    /// The predicate, if the user has defined it.
    pub callee: Option<u32>,
    pub setting: Setting,
}

/// The arguments of a library predicate that are goals, how many arguments it adds to them, and the
/// setting that it gives them.
fn goal_arguments(name: &str, arity: usize) -> (&'static [usize], usize, Setting) {
    use Setting::{Asked, Guarded, Plain, Sampled};
    match (name, arity) {
        ("," | "&" | ";" | "->" | "*->" | "forall", 2) => (&[0, 1], 0, Plain),
        ("\\+" | "not" | "once" | "ignore" | "problog_neg" | "problog_not", 1) => (&[0], 0, Plain),
        ("findall", 3 | 4) | ("all" | "bagof" | "setof" | "aggregate_all", 3) => (&[1], 0, Plain),
        ("^" | "with_output_to", 2) => (&[1], 0, Plain),
        ("call" | "maplist" | "foldl", 1..) => (&[0], arity - 1, Plain),
        ("include" | "exclude", 3) | ("partition", 4) => (&[0], 1, Plain),
        ("convlist", 3) => (&[0], 2, Plain),
        ("predsort", 3) => (&[0], 3, Plain),
        ("catch", 3) => (&[0, 2], 0, Guarded),
        ("subquery", _) | ("prob", 2 | 3) | ("possible", 1) => (&[0], 0, Asked),
        ("problog_exact" | "problog_max" | "problog_kbest" | "problog_low", _)
        | ("problog_threshold" | "problog_delta", _) => (&[0], 0, Asked),
        ("problog_montecarlo" | "mc_prob" | "mc_sample", _) => (&[0], 0, Sampled),
        _ => (&[], 0, Plain),
    }
}

pub(super) fn user_predicate(definitions: &Definitions, functor: Functor) -> Option<u32> {
    definitions.find_user(functor).filter(|&id| definitions.predicates[id as usize].is_defined)
}

/// Adds the calls of a body from left to right, each before those in its arguments.
pub(super) fn add_calls(
    definitions: &Definitions,
    pool: &Pool,
    (body, setting): (Cell, Setting),
    calls: &mut Vec<Call>,
) {
    let mut pending = Vec::new();
    let mut next = Some((body, 0, setting));
    while let Some((goal, added, setting)) = next.take().or_else(|| pending.pop()) {
        let Some(written) = pool.functor(goal).filter(|_| goal != Cell::TRUE) else { continue };
        let functor = Functor::new(written.name, written.arity() + added);
        let callee = user_predicate(definitions, functor);
        let (name, arguments) = (pool.text(functor.name), pool.arguments(goal));
        let is_control = matches!(name, "," | "&" | ";" | "->" | "*->" | "^") && callee.is_none();
        // A lambda or a closure in a module has its goal inside.
        let is_opaque = added > 0 && (functor.name == names::COLON || name == ">>");
        if !is_control && !is_opaque {
            calls.push(Call { goal, functor, callee, setting });
        }
        if callee.is_none() && added == 0 {
            let (positions, added, inner) = goal_arguments(name, arguments.len());
            let setting = if inner == Setting::Plain { setting } else { inner };
            for &goal in positions.iter().rev().filter_map(|&position| arguments.get(position)) {
                pending.extend(next.replace((goal, added, setting)));
            }
        }
    }
}
