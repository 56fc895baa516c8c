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
    /// It passes on one with something added, as to a list of visited nodes.
    grows: bool,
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
    /// Some recursive call takes a value that an earlier call of the clause has chosen.
    follows_choice: bool,
}

const TESTS: &[&str] = &["<", ">", "=<", ">=", "=\\=", "=:=", "\\==", "\\=", "=="];

fn name(pool: &Pool, term: Cell) -> &str {
    pool.functor(term).map_or("", |functor| pool.text(functor.name))
}

/// Whether a variable stands in `term`, or is it.
fn holds(pool: &Pool, term: Cell, variable: Cell) -> bool {
    let mut found = false;
    pool.visit_slots(term, |slot| found |= Cell::slot(slot) == variable);
    found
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
        let mut progress = Self::default();
        for &argument in pool.arguments(call).iter().filter(|argument| !argument.is_constant()) {
            progress.shrinks |=
                !is_parameter(argument) && head.iter().any(|&whole| is_part(argument, whole));
            progress.grows |= !head.contains(&argument) && extends(argument);
            for &goal in earlier {
                match (name(pool, goal), pool.arguments(goal)) {
                    ("=", &[new, term]) if new == argument => progress.grows |= extends(term),
                    ("=", &[old, whole]) if is_parameter(old) => {
                        progress.shrinks |= is_part(argument, whole)
                    }
                    ("append", &[front, back, new]) if new == argument => {
                        let adds = |old: Cell, more: Cell| is_parameter(old) && more.is_list();
                        progress.grows |= adds(front, back) || adds(back, front);
                    }
                    ("succ", &[low, high]) => {
                        progress.counts_down |= low == argument && is_parameter(high);
                        progress.counts_up |= high == argument && is_parameter(low);
                    }
                    ("is", &[new, sum]) if new == argument => {
                        if let &[old, step] = pool.arguments(sum) {
                            let counts =
                                is_parameter(old) && step.as_small().is_some_and(|step| step > 0);
                            progress.counts_down |= counts && name(pool, sum) == "-";
                            progress.counts_up |= counts && name(pool, sum) == "+";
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
            progress: Progress { shrinks: true, grows: true, counts_down: true, counts_up: true },
            calls: 0,
            is_flat: true,
            has_cut: false,
            has_condition: false,
            is_unchecked: true,
            only_generates: true,
            follows_choice: false,
        };
        for clause in clauses {
            let Body { goals, has_condition, .. } = Body::new(pool, clause.body);
            let has =
                |wanted: &[&str]| goals.iter().any(|&goal| wanted.contains(&name(pool, goal)));
            let computes = |&goal: &Cell| matches!(name(pool, goal), "is" | "=" | "succ");
            let plain = goals.iter().filter(|&&goal| name(pool, goal) != "$choice");
            let mut terms = plain.flat_map(|&goal| pool.arguments(goal)).chain(&clause.arguments);
            let is_flat = !has(&["succ"]) && terms.all(|term| !term.is_open_compound());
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
                shape.progress.counts_down &= progress.counts_down;
                shape.progress.counts_up &= progress.counts_up;
                shape.calls += 1;
                shape.is_unchecked &= !is_checked;
                shape.only_generates &= position == 0 && !is_flat && only_computes;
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
        self.calls > 0 && self.progress.grows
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
        let ends = self.progress.shrinks || self.progress.grows || is_simple_loop;
        !(self.has_condition || self.only_generates || ends)
    }
}
