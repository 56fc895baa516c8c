//! The most likely proofs.
//!
//! The search suits wide programs such as networks, and the diagram suits long ones whose parts
//! overlap. Each is tried under a growing budget of steps, until one ends.

use problog_circuit::CircuitError;
use problog_ground::{GroundProgram, Literal};
use rustc_hash::FxHashSet;

use super::cost::INFINITE;
use super::diagram::Diagram;
use super::first_use::FirstUse;
use super::landmarks::Landmarks;
use super::leaves::{LeafId, Ties};
use super::meter::{Meter, Stop};
use super::monotone::Monotone;
use super::order::Order;
use super::ranking::{Ranking, Wanted};
use super::search::search;
use super::{Proof, Resources};

const LEAST_BUDGET: usize = 1 << 12;
const FIRST_BUDGET_PER_NODE: usize = 4;
const BUDGET_GROWTH: usize = 4;
/// Families are numbered in 32 bits, and each step makes at most one.
const MAX_DIAGRAM_BUDGET: usize = 1 << 31;
/// A step of the search handles one leaf of a set; one of a diagram adds to two large tables.
const SEARCH_STEPS_PER_DIAGRAM_STEP: usize = 32;

/// The `k` most likely proofs of `query`, most likely first.
///
/// `with_ties` adds all that tie with the last. Otherwise the shortest win a tie.
pub(crate) fn best_proofs(
    program: &GroundProgram,
    query: Literal,
    k: usize,
    with_ties: bool,
    resources: &Resources,
) -> Result<Vec<Proof>, CircuitError> {
    let ties = if with_ties { Ties::Stay } else { Ties::ShortestWins };
    let monotone = Monotone::new(program, &[&[query]], ties);
    let wanted = Wanted { count: k, with_ties, highest_cost: INFINITE };
    Ok(proofs(&monotone, wanted, usize::MAX, resources)?)
}

/// As [`best_proofs`] without ties and without the `forbidden` literals; `None` if that takes more
/// than about `max_budget` steps.
pub(crate) fn best_proofs_within(
    program: &GroundProgram,
    query: Literal,
    k: usize,
    forbidden: &FxHashSet<Literal>,
    max_budget: usize,
    resources: &Resources,
) -> Result<Option<Vec<Proof>>, CircuitError> {
    let monotone = Monotone::without(program, &[&[query]], Ties::ShortestWins, forbidden);
    let wanted = Wanted { count: k, with_ties: false, highest_cost: INFINITE };
    match proofs(&monotone, wanted, max_budget, resources) {
        Err(Stop::OverBudget) if max_budget < usize::MAX => Ok(None),
        ended => Ok(Some(ended?)),
    }
}

/// The wanted proofs, unless finding them takes more than about `max_budget` steps.
pub(super) fn proofs(
    program: &Monotone,
    wanted: Wanted,
    max_budget: usize,
    resources: &Resources,
) -> Result<Vec<Proof>, Stop> {
    let sets = race(program, wanted, max_budget, resources)?;
    let first_use = FirstUse::new(program);
    let mut meter = Meter::unlimited(resources.should_stop);
    let proofs = sets.into_iter().map(|set| {
        meter.spend(1 + set.len())?;
        let probability = program.leaves.probability(&set).to_f64();
        Ok(Proof { literals: first_use.literals(&set), probability })
    });
    proofs.collect()
}

fn race(
    program: &Monotone,
    wanted: Wanted,
    max_budget: usize,
    resources: &Resources,
) -> Result<Vec<Vec<LeafId>>, Stop> {
    let meter = |budget| Meter::new(resources.should_stop, budget);
    let landmarks = (!program.has_coinduction()).then(|| Landmarks::new(program));
    if landmarks.as_ref().is_some_and(|landmarks| !Ranking::new(wanted).wants(landmarks.end)) {
        return Ok(Vec::new());
    }
    let max_diagram_budget = resources.limits.max_nodes().min(MAX_DIAGRAM_BUDGET);
    let mut budget = LEAST_BUDGET + FIRST_BUDGET_PER_NODE * program.size();
    let max_budget = max_budget.max(budget);
    loop {
        for order in [Order::Eager, Order::DepthFirst] {
            match Diagram::new(program, order, &mut meter(budget.min(max_diagram_budget))) {
                Ok(diagram) => {
                    let mut ranking = Ranking::new(wanted);
                    diagram.rank(&program.leaves, &mut ranking, &mut meter(max_budget))?;
                    return Ok(ranking.finish());
                }
                Err(Stop::OverBudget) => {}
                Err(stop) => return Err(stop),
            }
        }
        let is_last = budget >= max_budget.min(max_diagram_budget);
        if let Some(landmarks) = &landmarks {
            let steps = if is_last { max_budget } else { budget };
            let mut meter = meter(steps.saturating_mul(SEARCH_STEPS_PER_DIAGRAM_STEP));
            let mut ranking = Ranking::new(wanted);
            match search(program, landmarks, &mut ranking, &mut meter) {
                Err(Stop::OverBudget) => {}
                ended => return ended.map(|()| ranking.finish()),
            }
        }
        if is_last {
            return Err(Stop::OverBudget);
        }
        budget = budget.saturating_mul(BUDGET_GROWTH);
    }
}
