//! Trying orders of the variables under a growing budget, until one gives a diagram.
//!
//! No heuristic suits every formula, and a bad order costs exponentially more than a good one. So a
//! build that outgrows its budget is abandoned for the next order. The budget counts nodes, not
//! seconds, which keeps the result the same from run to run.

use super::graph::Graph;
use super::order::Layout;
use super::{build, twins};
use crate::probability::Chance;
use crate::{Backend, BddError, Limits};

/// A formula that fits in this budget is solved sooner than a better order is found.
const EASY_NODES: usize = 1 << 10;
const EASY_NODES_PER_GATE: usize = 2;

const FIRST_BUDGET: usize = 1 << 19;
const BUDGET_GROWTH: usize = 16;

/// Backends number their nodes in 32 bits, so a larger budget would only repeat the failure.
const MAX_BUDGET: usize = 1 << 31;

/// The anchored order is nearly always best, so the others get this much less.
const HANDICAP: usize = 8;

/// The chance of a part that does not split.
pub(super) fn chance(
    part: &Graph,
    backend: &dyn Backend,
    limits: &Limits,
) -> Result<Chance, BddError> {
    let (graph, merged) = twins::merge(part);
    let max_nodes = limits.max_nodes();
    let attempt = |order: &[u32], budget: usize| match build::diagram(
        &graph,
        order,
        backend,
        budget.min(max_nodes),
        limits,
    ) {
        Ok(diagram) => {
            Ok(Some(diagram.chance(|level| graph.leaves[order[level as usize] as usize])))
        }
        Err(BddError::OutOfMemory) => Ok(None),
        Err(error) => Err(error),
    };

    // Leaves are numbered depth first, in order of first use.
    let first_use: Vec<u32> = (0..graph.leaves.len() as u32).collect();
    if let Some(chance) = attempt(&first_use, EASY_NODES + EASY_NODES_PER_GATE * graph.len())? {
        return Ok(chance);
    }

    let layout = Layout::new(part, &merged, graph.leaves.len());
    let anchored = layout.anchored_order(limits)?;
    let mut others = Vec::new();
    let mut budget = FIRST_BUDGET;
    loop {
        if let Some(chance) = attempt(&anchored, budget)? {
            return Ok(chance);
        }
        if others.is_empty() {
            others = vec![first_use.clone(), layout.free_order(limits)?];
        }
        let is_last_round = budget >= max_nodes.min(MAX_BUDGET);
        let share = if is_last_round { budget } else { budget / HANDICAP };
        for order in &others {
            if let Some(chance) = attempt(order, share)? {
                return Ok(chance);
            }
        }
        if is_last_round {
            return Err(BddError::OutOfMemory);
        }
        budget = budget.saturating_mul(BUDGET_GROWTH);
    }
}
