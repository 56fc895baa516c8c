//! The cheapest proofs among those found so far.

use std::collections::BinaryHeap;

use super::cost::{self, Cost, INFINITE};
use super::leaves::LeafId;

/// Which proofs are asked for.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub count: usize,
    /// Whether those that tie with the last count too.
    pub with_ties: bool,
    pub highest_cost: Cost,
}

pub(super) struct Ranking {
    wanted: Wanted,
    /// The least costs, as many as are wanted.
    least: BinaryHeap<Cost>,
    proofs: Vec<(Cost, Vec<LeafId>)>,
}

impl Ranking {
    pub(super) fn new(wanted: Wanted) -> Self {
        Self { wanted, least: BinaryHeap::new(), proofs: Vec::new() }
    }

    /// Whether another proof of this cost would count.
    pub(super) fn wants(&self, cost: Cost) -> bool {
        let ranks = self.least.len() < self.wanted.count
            || self.least.peek().is_some_and(|&last| {
                cost < last || (self.wanted.with_ties && cost <= cost::with_tolerance(last))
            });
        ranks && cost <= self.wanted.highest_cost && cost != INFINITE
    }

    pub(super) fn add(&mut self, cost: Cost, proof: Vec<LeafId>) {
        if self.wants(cost) {
            self.proofs.push((cost, proof));
            self.least.push(cost);
            if self.least.len() > self.wanted.count {
                self.least.pop();
            }
        }
    }

    /// The proofs that count, cheapest first.
    pub(super) fn finish(mut self) -> Vec<Vec<LeafId>> {
        let mut proofs = std::mem::take(&mut self.proofs);
        proofs.sort_by_key(|&(cost, _)| cost);
        let ranked = proofs.into_iter().enumerate();
        ranked
            .take_while(|&(rank, (cost, _))| rank < self.wanted.count || self.wants(cost))
            .map(|(_, (_, proof))| proof)
            .collect()
    }
}
