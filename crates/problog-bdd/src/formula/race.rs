//! Trying orders of the variables under a growing budget, until one gives a diagram.
//!
//! No heuristic suits every formula, and a bad order costs exponentially more than a good one. So a
//! build that outgrows its budget is abandoned for the next order. The budget counts nodes, not
//! seconds, which keeps the result the same from run to run.
//!
//! Elimination gets a short turn once the best order has failed, and another before each larger
//! budget. Unlike a build, it goes on where it stopped.

use super::elimination::Elimination;
use super::graph::Graph;
use super::order::Heuristic;
use super::parts::Need;
use super::{build, twins};
use crate::probability::Chance;
use crate::{Backend, BddError, Limits};

/// A formula that fits in this budget is solved sooner than a better order is found.
const EASY_BUDGET: usize = 1 << 10;

const FIRST_BUDGET: usize = 1 << 19;
const BUDGET_GROWTH: usize = 16;

/// Backends number their nodes in 32 bits, so a larger budget would only repeat the failure.
const MAX_BUDGET: usize = 1 << 31;

/// On top of every budget: no order makes the diagrams of a large graph very small.
const ALLOWANCE_PER_NODE: usize = 4;

/// The work of elimination that takes about half as long as a node of a build that fails.
const WORK_PER_NODE: u64 = 1 << 9;

/// Elimination gets this many times its share if that should suffice, which no build can promise.
const FAVOUR: u64 = 16;

/// The orders, and what their budget is divided by. The first is nearly always the best.
const RUNNERS: [(Heuristic, usize); 4] = [
    (Heuristic::Anchored, 1),
    (Heuristic::Literal, 16),
    (Heuristic::FirstUse, 16),
    (Heuristic::Free, 8),
];

/// The chance of a part that does not split.
pub(super) fn chance(
    part: &Graph,
    need: Need,
    backend: &dyn Backend,
    limits: &Limits,
) -> Result<Chance, BddError> {
    let (graph, merged) = twins::merge(part);
    let attempt = |heuristic: Heuristic, budget: usize| {
        let order = heuristic.order(part, &merged, limits)?;
        let max_nodes = (budget + ALLOWANCE_PER_NODE * graph.len()).min(limits.max_nodes());
        match build::diagram(&graph, &order, backend, max_nodes, limits) {
            Ok(diagram) => {
                Ok(Some(diagram.chance(|level| graph.leaves[order[level as usize] as usize])))
            }
            Err(BddError::OutOfMemory) => Ok(None),
            Err(error) => Err(error),
        }
    };
    if let Some(chance) = attempt(Heuristic::FirstUse, EASY_BUDGET)? {
        return Ok(chance);
    }

    let last_budget = limits.max_nodes().min(MAX_BUDGET);
    let mut budget = FIRST_BUDGET.min(last_budget);
    let mut elimination = None;
    loop {
        for (position, (heuristic, handicap)) in RUNNERS.into_iter().enumerate() {
            let share = if budget == last_budget { budget } else { budget / handicap };
            if let Some(chance) = attempt(heuristic, share)? {
                return Ok(chance);
            }
            if position == 0 && budget <= FIRST_BUDGET {
                elimination = Elimination::new(&graph, need, limits)?;
                if let Some(elimination) = &mut elimination
                    && let Some(chance) = elimination.run(budget as u64 * WORK_PER_NODE, limits)?
                {
                    return Ok(chance);
                }
            }
        }
        let next_budget = budget.saturating_mul(BUDGET_GROWTH).min(last_budget);
        if let Some(elimination) = &mut elimination {
            let fair = next_budget as u64 * WORK_PER_NODE;
            let work = if !limits.is_brief && elimination.is_within_reach(FAVOUR * fair) {
                FAVOUR * fair
            } else if elimination.is_nearly_sure(limits)? {
                fair
            } else {
                // A long shot does not go ahead of the builds.
                budget as u64 * WORK_PER_NODE
            };
            if let Some(chance) = elimination.run(work, limits)? {
                return Ok(chance);
            }
        }
        if budget == last_budget {
            return Err(BddError::OutOfMemory);
        }
        budget = next_budget;
    }
}
