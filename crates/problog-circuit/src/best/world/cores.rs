//! The cheapest world by unsatisfiable cores: OLL, of Andres, Kaufmann, Matheis and Schaub (2012).
//!
//! An alternative costs the logarithm of how much less likely it is than the best of its choice. The
//! search assumes that nothing is paid. Of a set of assumptions that cannot all hold, the least cost
//! is certain, and is taken off each; in return each further one of them that fails costs that much.

use std::collections::BTreeMap;

use batsat::Lit;
use problog_bdd::Limits;

use super::clauses::{Clauses, Verdict};
use super::shares;
use crate::CircuitError;
use crate::parts::Part;

/// Costs are whole numbers, so that they are taken off without error.
const UNITS_PER_NAT: f64 = (1_u64 << 44) as f64;

/// Each level of cost that is assumed away is at least this much lower than the last.
const STRATUM_RATIO: u64 = 2;

/// How many of a core's assumptions fail.
struct Counter {
    /// For each prefix of the core: that its last one fails, and then that at least 1, 2... do.
    prefixes: Vec<(Lit, Vec<Lit>)>,
    cost: u64,
}

pub(super) struct Cores<'a> {
    clauses: Clauses<'a>,
    /// What it costs if each assumption fails.
    costs: BTreeMap<Lit, u64>,
    /// The counter that an assumption is the highest bound of.
    counters: BTreeMap<Lit, Counter>,
    /// Cores whose counters wait until the other assumptions have no more, which keeps cores small.
    waiting: Vec<Counter>,
    /// Cheaper assumptions are not made yet.
    stratum: u64,
}

impl<'a> Cores<'a> {
    pub(super) fn new(part: &'a Part, limits: &'a Limits) -> Self {
        let (mut clauses, mut costs) = (Clauses::new(part, limits), BTreeMap::new());
        for (choice, literals) in part.program.choices().zip(clauses.alternatives.clone()) {
            for (share, taken) in shares(&part.program, choice).into_iter().zip(literals) {
                if share == 0.0 {
                    clauses.add([!taken]);
                } else if share < 1.0 {
                    costs.insert(!taken, (-share.ln() * UNITS_PER_NAT).ceil() as u64);
                }
            }
        }
        Self { clauses, costs, counters: BTreeMap::new(), waiting: Vec::new(), stratum: u64::MAX }
    }

    /// Goes on for so many steps. Gives an alternative of each choice, once they are the best.
    pub(super) fn run(&mut self, steps: usize) -> Result<Option<Vec<usize>>, CircuitError> {
        self.clauses.allow(steps);
        loop {
            let dear = self.costs.iter().filter(|(_, cost)| **cost >= self.stratum);
            let assumptions: Vec<Lit> = dear.map(|(&assumption, _)| assumption).collect();
            match self.clauses.solve(&assumptions)? {
                Verdict::OutOfSteps => return Ok(None),
                Verdict::Core(core) => self.pay(&core)?,
                Verdict::World(_) if !self.waiting.is_empty() => {
                    for counter in std::mem::take(&mut self.waiting) {
                        self.raise(counter);
                    }
                }
                Verdict::World(picks) => {
                    match self.costs.values().filter(|&&cost| cost < self.stratum).max() {
                        Some(next) => self.stratum = next / STRATUM_RATIO,
                        None => return Ok(Some(picks)),
                    }
                }
            }
        }
    }

    fn pay(&mut self, core: &[Lit]) -> Result<(), CircuitError> {
        let cost = core.iter().filter_map(|assumption| self.costs.get(assumption)).min();
        let cost = *cost.ok_or(CircuitError::InconsistentEvidence)?;
        self.clauses.add(core.iter().map(|&assumption| !assumption));
        for assumption in core {
            let left = self.costs.remove(assumption).map_or(0, |full| full - cost);
            self.costs.extend((left > 0).then_some((*assumption, left)));
            self.waiting.extend(self.counters.remove(assumption));
        }
        let prefixes = core.iter().map(|&assumption| (!assumption, Vec::new())).collect();
        let mut counter = Counter { prefixes, cost };
        counter.count_further(&mut self.clauses);
        self.waiting.push(counter);
        Ok(())
    }

    /// Puts a price on one more failure than the counter has had one for.
    fn raise(&mut self, mut counter: Counter) {
        if let Some(reached) = counter.count_further(&mut self.clauses) {
            self.costs.insert(!reached, counter.cost);
            self.counters.insert(!reached, counter);
        }
    }
}

impl Counter {
    /// Adds the next count, and gives what holds if the whole core reaches it, unless it cannot.
    fn count_further(&mut self, clauses: &mut Clauses) -> Option<Lit> {
        let counted = self.prefixes.last()?.1.len();
        let mut reached = None;
        for at in counted..self.prefixes.len() {
            let (fails, here) = (self.prefixes[at].0, clauses.variable());
            let one_fewer = counted.checked_sub(1).map(|count| self.prefixes[at - 1].1[count]);
            clauses.add([!fails, here].into_iter().chain(one_fewer.map(|fewer| !fewer)));
            if let Some(before) = reached.replace(here) {
                clauses.add([!before, here]);
            }
            self.prefixes[at].1.push(here);
        }
        reached
    }
}
