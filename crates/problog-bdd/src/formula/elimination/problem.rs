//! Terms with a plan, and the ways to break up those that are too wide for tables.

use super::plan::Plan;
use super::terms::Terms;
use crate::{BddError, Limits, Scaled};

/// Looking for a better plan, or for a better variable, gets this share of the plan's cost.
const PLANNING_SHARE: f64 = 1.0 / 64.0;

/// A plan that costs less than this is carried out sooner than it is improved.
const WORTH_REPLANNING: f64 = (1 << 22) as f64;

const MAX_PLANS: u64 = 4;
const MAX_CANDIDATES: usize = 8;

/// What copying and simplifying costs for each literal or term.
const WORK_PER_ITEM: u64 = 60;

/// Terms, and the best plan found for them.
pub(super) struct Problem {
    pub(super) terms: Terms,
    pub(super) plan: Plan,
}

/// What is left of a problem for one value of a variable, and the probability of that value.
pub(super) type Case = (Scaled, Problem);

impl Problem {
    /// Looks for a better plan than the one that was inherited.
    pub(super) fn replan(&mut self, limits: &Limits, work: &mut u64) -> Result<(), BddError> {
        let start = *work;
        for seed in 0..MAX_PLANS {
            if self.plan.cost < WORTH_REPLANNING || self.has_planned_enough(*work - start) {
                break;
            }
            let plan = Plan::min_fill(&self.terms, seed, limits, work)?;
            if let Some(plan) = plan.filter(|plan| plan.cost < self.plan.cost) {
                self.plan = plan;
            }
        }
        Ok(())
    }

    /// The problems that share no variable, with the cheapest last.
    pub(super) fn components(&self, work: &mut u64) -> Vec<Self> {
        let mut positions = vec![0; self.terms.variables.len()];
        self.plan.order.iter().enumerate().for_each(|(i, &variable)| positions[variable] = i);
        *work += WORK_PER_ITEM * self.terms.size() as u64;
        let each = self.terms.components().into_iter().map(|(terms, origins)| {
            let mut order: Vec<_> = (0..origins.len()).collect();
            order.sort_unstable_by_key(|&variable| positions[origins[variable]]);
            Self { plan: Plan::following(&terms, &order, work), terms }
        });
        let mut components: Vec<_> = each.collect();
        components.sort_by(|left, right| right.plan.cost.total_cmp(&left.plan.cost));
        components
    }

    /// The cases of the variable that leaves the least to do, with the cheaper last. There are
    /// none if there is no variable.
    pub(super) fn cases(&self, limits: &Limits, work: &mut u64) -> Result<Vec<Case>, BddError> {
        // A variable narrows the tables that it is in, and one of its cases loses its terms.
        let counts = self.terms.occurrences();
        let promise = |variable: usize| self.plan.burdens[variable] * f64::from(counts[variable]);
        let mut candidates = self.plan.order.clone();
        candidates.sort_by(|&left, &right| promise(right).total_cmp(&promise(left)));

        let start = *work;
        let mut best = Vec::new();
        for variable in candidates.into_iter().take(MAX_CANDIDATES) {
            limits.poll()?;
            let chance = self.terms.variables[variable];
            let cases = [(true, chance.holds), (false, chance.fails)].map(|(value, weight)| {
                let terms = self.terms.given(variable, value).simplified();
                *work += WORK_PER_ITEM * self.terms.size() as u64;
                (weight, Self { plan: Plan::following(&terms, &self.plan.order, work), terms })
            });
            if best.is_empty() || cost(&cases) < cost(&best) {
                best = cases.into();
            }
            if self.has_planned_enough(*work - start) {
                break;
            }
        }
        best.sort_by(|left, right| right.1.plan.cost.total_cmp(&left.1.plan.cost));
        Ok(best)
    }

    fn has_planned_enough(&self, work: u64) -> bool {
        work as f64 > self.plan.cost * PLANNING_SHARE
    }
}

/// The cost of solving every case by its plan.
pub(super) fn cost(cases: &[Case]) -> f64 {
    cases.iter().map(|(_, problem)| problem.plan.cost).sum()
}
