//! How a group of mutually recursive predicates recurses, which tells whether it needs tables.
//!
//! These are judgements of shape. A wrong one costs time, memory or termination, never an answer.

use super::mentions::Body;
use crate::program::Clause;
use crate::term::{Cell, Pool};

/// What a recursive call does to the arguments of its clause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Progress {
    /// It passes on a part of one.
    shrinks: bool,
    /// It passes on one with something added.
    grows: bool,
    /// What it adds tells one derivation from another, as in a list of visited nodes.
    records: bool,
    counts_down: bool,
    counts_up: bool,
}

/// The shape of all the recursive clauses of a group.
#[derive(Clone, Copy, Debug)]
pub(super) struct Recursion {
    /// What every recursive call does.
    progress: Progress,
    /// The number of recursive calls.
    calls: usize,
    /// No clause builds a term or computes a number.
    is_flat: bool,
    has_cut: bool,
    has_condition: bool,
    /// No recursive clause tests anything, so nothing but a failing call can end it.
    is_unchecked: bool,
    /// Each recursive clause only computes from the result of the call, as `nat/1` does.
    only_generates: bool,
    /// Each recursive call is the first goal, and has only new variables and unchanged arguments.
    restarts: bool,
    /// Some recursive call takes a value that an earlier call of the clause has chosen.
    follows_choice: bool,
    /// Two recursive calls of one clause take the same part of its input, and so repeat work.
    overlaps: bool,
}

const TESTS: &[&str] = &["<", ">", "=<", ">=", "=\\=", "=:=", "\\==", "\\=", "=="];

/// Whether a variable stands in `term`, or is it.
fn holds(pool: &Pool, term: Cell, variable: Cell) -> bool {
    let mut found = false;
    pool.visit_slots(term, |slot| found |= Cell::slot(slot) == variable);
    found
}

/// Whether a clause with these goals builds no term and computes no number.
pub(super) fn is_flat(pool: &Pool, clause: &Clause, goals: &[Cell]) -> bool {
    let plain = goals.iter().filter(|&&goal| pool.name(goal) != "$choice");
    let mut terms = plain.flat_map(|&goal| pool.arguments(goal)).chain(&clause.arguments);
    terms.all(|term| !term.is_open_compound())
        && goals.iter().all(|&goal| pool.name(goal) != "succ")
}

/// Whether `call`, made from a clause with this head, leads that clause to the same call again.
fn is_same_call(pool: &Pool, head: &[Cell], call: Cell) -> bool {
    pool.arguments(call).iter().zip(head).all(|(&argument, &parameter)| {
        let is_new = || !head.iter().any(|&term| holds(pool, term, argument));
        argument.as_slot().is_some() && (argument == parameter || is_new())
    })
}

impl Progress {
    fn of(pool: &Pool, head: &[Cell], earlier: &[Cell], call: Cell) -> Self {
        let is_parameter = |term: Cell| term.as_slot().is_some() && head.contains(&term);
        let extends = |term: Cell| {
            // Down the last arguments, as to the rest of a list.
            let inner = |term: &Cell| pool.arguments(*term).last().copied();
            let mut inside = std::iter::successors(inner(&term), inner);
            term.is_open_compound() && inside.any(|old| !old.is_constant() && head.contains(&old))
        };
        let is_part = |term: Cell, whole: Cell| {
            whole != term
                && whole.is_open_compound()
                && (holds(pool, whole, term) || pool.arguments(whole).contains(&term))
        };
        // Moving the items of an input over records nothing: every derivation moves the same.
        let is_chosen = |item: Cell| {
            let mut is_chosen = false;
            pool.visit_slots(item, |slot| {
                let variable = Cell::slot(slot);
                is_chosen |=
                    is_parameter(variable) || !head.iter().any(|&input| is_part(variable, input));
            });
            is_chosen
        };
        let adds_choice =
            |term: Cell| pool.arguments(term).iter().rev().skip(1).any(|&item| is_chosen(item));
        let mut progress = Self::default();
        let mut grow = |grows: bool, added: Cell| {
            progress.grows |= grows;
            progress.records |= grows && adds_choice(added);
        };
        for &argument in pool.arguments(call).iter().filter(|argument| !argument.is_constant()) {
            progress.shrinks |=
                !is_parameter(argument) && head.iter().any(|&whole| is_part(argument, whole));
            grow(!head.contains(&argument) && extends(argument), argument);
            for &goal in earlier {
                match (pool.name(goal), pool.arguments(goal)) {
                    ("=", &[new, term]) if new == argument => grow(extends(term), term),
                    ("=", &[old, whole]) if is_parameter(old) => {
                        progress.shrinks |= is_part(argument, whole)
                    }
                    ("append", &[front, back, new]) if new == argument => {
                        grow(is_parameter(front) && back.is_list(), back);
                        grow(is_parameter(back) && front.is_list(), front);
                    }
                    ("succ", &[low, high]) => {
                        progress.counts_down |= low == argument && is_parameter(high);
                        progress.counts_up |= high == argument && is_parameter(low);
                    }
                    ("is", &[new, sum]) if new == argument => {
                        if let &[old, step] = pool.arguments(sum) {
                            let counts =
                                is_parameter(old) && step.as_small().is_some_and(|step| step > 0);
                            progress.counts_down |= counts && pool.name(sum) == "-";
                            progress.counts_up |= counts && pool.name(sum) == "+";
                        }
                    }
                    _ => {}
                }
            }
        }
        progress
    }
}

impl Recursion {
    pub(super) fn of<'a>(
        pool: &Pool,
        clauses: impl Iterator<Item = &'a Clause>,
        is_recursive: impl Fn(Cell) -> bool,
    ) -> Self {
        // Looking at every pair of goals would be quadratic in a generated clause.
        const GOALS_LOOKED_BACK: usize = 32;
        let mut shape = Self {
            progress: Progress {
                shrinks: true,
                grows: true,
                records: true,
                counts_down: true,
                counts_up: true,
            },
            calls: 0,
            is_flat: true,
            has_cut: false,
            has_condition: false,
            is_unchecked: true,
            only_generates: true,
            restarts: true,
            follows_choice: false,
            overlaps: false,
        };
        for clause in clauses {
            let Body { goals, has_condition, .. } = Body::new(pool, clause.body);
            let has = |wanted: &[&str]| goals.iter().any(|&goal| wanted.contains(&pool.name(goal)));
            let computes = |&goal: &Cell| matches!(pool.name(goal), "is" | "=" | "succ");
            let is_flat = is_flat(pool, clause, &goals);
            shape.is_flat &= is_flat;
            shape.has_cut |= has(&["!"]);
            shape.has_condition |= has_condition;
            let is_checked = has(TESTS);
            let only_computes = goals.iter().skip(1).all(computes);
            for (position, &call) in
                goals.iter().enumerate().filter(|(_, goal)| is_recursive(**goal))
            {
                let earlier = &goals[position.saturating_sub(GOALS_LOOKED_BACK)..position];
                let progress = Progress::of(pool, &clause.arguments, earlier, call);
                shape.progress.shrinks &= progress.shrinks;
                shape.progress.grows &= progress.grows;
                shape.progress.records &= progress.records;
                shape.progress.counts_down &= progress.counts_down;
                shape.progress.counts_up &= progress.counts_up;
                shape.calls += 1;
                shape.is_unchecked &= !is_checked;
                shape.only_generates &= position == 0 && !is_flat && only_computes;
                shape.restarts &= position == 0 && is_same_call(pool, &clause.arguments, call);
                shape.overlaps |=
                    earlier.iter().filter(|goal| is_recursive(**goal)).any(|&other| {
                        let is_input_part = |term: &&Cell| {
                            let is_inside =
                                |input: &Cell| input.is_compound() && holds(pool, *input, **term);
                            term.as_slot().is_some() && clause.arguments.iter().any(is_inside)
                        };
                        pool.arguments(call)
                            .iter()
                            .filter(is_input_part)
                            .any(|&part| holds(pool, other, part))
                    });
                let chosen = earlier
                    .iter()
                    .filter(|goal| !computes(goal))
                    .flat_map(|&goal| pool.arguments(goal));
                shape.follows_choice |= chosen
                    .filter(|term| term.as_slot().is_some() && !clause.arguments.contains(term))
                    .any(|term| pool.arguments(call).contains(term));
            }
        }
        shape
    }

    fn counts(&self) -> bool {
        self.progress.counts_down || self.progress.counts_up
    }

    /// Whether no call can ever repeat, because each carries its history.
    pub(super) fn accumulates(&self) -> bool {
        self.calls > 0 && self.progress.records
    }

    /// Whether, without tables, each call leads to the same one again.
    pub(super) fn restarts(&self) -> bool {
        self.calls > 0 && self.restarts
    }

    /// Whether only a threshold can end it.
    pub(super) fn is_endless(&self) -> bool {
        self.calls > 0 && self.progress.counts_up && self.is_unchecked && !self.progress.shrinks
    }

    /// Whether the group needs tables even though it is deterministic: to end on a cycle, or not to
    /// solve one call exponentially often. The rest is Prolog, which may want one answer of many.
    pub(super) fn needs_tables(&self) -> bool {
        if self.has_cut {
            return false;
        }
        if self.is_flat {
            return true;
        }
        let is_simple_loop = self.counts() && self.calls == 1 && !self.follows_choice;
        let ends =
            (self.progress.shrinks && !self.overlaps) || self.progress.grows || is_simple_loop;
        !(self.has_condition || self.only_generates || ends)
    }
}
