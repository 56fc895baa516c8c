//! Trying ways to compile a part under a growing budget, until one succeeds.
//!
//! Cuts win where a program is long and narrow, and uncut diagrams where it is dense but its atoms
//! are simple functions. A wrong guess costs exponentially more than a right one, whereas trying
//! all ways costs a constant factor.

use std::cell::LazyCell;
use std::iter;

use problog_bdd::{BddError, Layout};

use crate::compile::Diagrams;
use crate::error::Stop;
use crate::inference::Posterior;
use crate::parts::Part;
use crate::plan::{Line, Order, Stage, chained};
use crate::sweep;

/// A part of at most this many atoms is usually solved sooner than a plan is made for it.
const FEW_ATOMS: usize = 32;

const FIRST_BUDGET: usize = 1 << 16;
const BUDGET_GROWTH: usize = 4;

/// On top of the first budget, so that a long and narrow part is swept only once.
const ALLOWANCE_PER_RULE: usize = 256;

/// Cuts this narrow cost little even if they come before a hard stage.
const NARROW: usize = 4;

/// A way to compile a part.
#[derive(Clone, Copy, Debug)]
struct Runner {
    /// How many bits may cross a cut, if there are to be any cuts.
    max_width: Option<usize>,
    order: Order,
    /// What its budget is divided by.
    handicap: usize,
}

const fn runner(max_width: Option<usize>, order: Order, handicap: usize) -> Runner {
    Runner { max_width, order, handicap }
}

const ACYCLIC: [Runner; 4] = [
    runner(Some(usize::MAX), Order::FirstUse, 1),
    runner(None, Order::FirstUse, 2),
    runner(None, Order::Arranged(Layout::Anchored), 4),
    runner(Some(NARROW), Order::FirstUse, 4),
];

const CYCLIC: [Runner; 5] = [
    runner(Some(NARROW), Order::Arranged(Layout::Free), 2),
    runner(None, Order::Arranged(Layout::Anchored), 1),
    runner(None, Order::Arranged(Layout::Reversed), 2),
    runner(None, Order::FirstUse, 4),
    runner(Some(usize::MAX), Order::Arranged(Layout::Free), 4),
];

/// The posterior of a part, unless its evidence is impossible.
pub(crate) fn solve(part: &Part, diagrams: &Diagrams) -> Result<Option<Posterior>, BddError> {
    let plan = LazyCell::new(|| {
        let chained = chained(part);
        (Line::new(chained.as_ref().unwrap_or(part)), chained)
    });
    let attempt = |Runner { max_width, order, handicap }, budget: usize| {
        diagrams.allow(budget / handicap);
        match max_width {
            None => sweep::run(part, iter::once(Stage::whole(part)), order, diagrams),
            Some(max_width) => {
                let (line, chained) = &*plan;
                let part = chained.as_ref().unwrap_or(part);
                sweep::run(part, line.stages(part, max_width), order, diagrams)
            }
        }
    };
    if part.program.atoms().len() <= FEW_ATOMS {
        match attempt(runner(None, Order::FirstUse, 1), FIRST_BUDGET) {
            Ok(posterior) => return Ok(posterior),
            Err(Stop::OverBudget | Stop::Failed(BddError::OutOfMemory)) => {}
            Err(Stop::Failed(error)) => return Err(error),
        }
    }

    let is_cyclic = part.components.iter().any(|component| component.len() > 1);
    let mut runners = if is_cyclic { CYCLIC.to_vec() } else { ACYCLIC.to_vec() };
    let mut budget = FIRST_BUDGET + ALLOWANCE_PER_RULE * part.program.rule_count();
    let mut failure = BddError::OutOfMemory;
    while !runners.is_empty() {
        for runner in std::mem::take(&mut runners) {
            match attempt(runner, budget) {
                Ok(posterior) => return Ok(posterior),
                Err(Stop::OverBudget) if budget < usize::MAX => runners.push(runner),
                Err(Stop::OverBudget | Stop::Failed(BddError::OutOfMemory)) => {
                    failure = BddError::OutOfMemory;
                }
                Err(Stop::Failed(error @ BddError::TooManyVariables { .. })) => failure = error,
                Err(Stop::Failed(error)) => return Err(error),
            }
        }
        budget = budget.saturating_mul(BUDGET_GROWTH);
    }
    Err(failure)
}
