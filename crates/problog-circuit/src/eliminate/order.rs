//! The search for a cheap elimination order.
//!
//! Leaves and chains go first, which never hurts. What is left is ordered again and again, with
//! chance in the ties: by least fill, which suits most graphs, and by sweeping a front across it,
//! which suits grids.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use problog_bdd::{BddError, Limits};

use super::graph::{Cost, Graph};
use super::network::{Network, Variable};
use crate::scatter::scatter;

/// No search would bring an order that costs this much within reach.
const HOPELESS: f64 = 1e14;
/// No table has this many variables, so a hub waits without its fill being counted.
const MAX_DEGREE: usize = 40;
const VARIABLES_PER_POLL: usize = 1 << 10;

pub(super) struct Search {
    /// The leaves and chains, and their cost.
    first: (Vec<Variable>, Cost),
    core: Graph,
    /// The variable that each of the core's stands for.
    origins: Vec<Variable>,
    best: Option<(Vec<Variable>, Cost)>,
    tries: u64,
    pub work: usize,
}

impl Search {
    pub(super) fn new(network: &Network, limits: &Limits) -> Result<Self, BddError> {
        let mut graph = Graph::new(network.variables.clone());
        network.scopes().for_each(|scope| drop(graph.link_all(scope)));
        peel(&mut graph, limits)?;
        let (core, origins) = graph.rest();
        let first = (graph.order, graph.cost);
        let mut search = Self { first, core, origins, best: None, tries: 0, work: 0 };
        search.try_another(limits)?;
        Ok(search)
    }

    pub(super) fn has_untried_ways(&self) -> bool {
        self.tries < 2 && !self.origins.is_empty()
    }

    /// That of the best order, unless all were hopeless.
    pub(super) fn cost(&self) -> Option<Cost> {
        let (first, core) = (self.first.1, self.best.as_ref()?.1);
        Some(Cost {
            products: first.products + core.products,
            entries: first.entries + core.entries,
        })
    }

    pub(super) fn order(self) -> Vec<Variable> {
        let core = self.best.into_iter().flat_map(|(order, _)| order);
        self.first
            .0
            .into_iter()
            .chain(core.map(|variable| self.origins[variable as usize]))
            .collect()
    }

    pub(super) fn try_another(&mut self, limits: &Limits) -> Result<(), BddError> {
        let bound = self.best.as_ref().map_or(HOPELESS, |(_, cost)| cost.products);
        let mut run = Run { graph: self.core.clone(), bound, seed: self.tries, draws: 0, limits };
        let is_better = if self.tries % 3 == 1 { run.by_sweep()? } else { run.by_fill()? };
        self.tries += 1;
        self.work += run.graph.work + 64;
        if is_better {
            self.best = Some((run.graph.order, run.graph.cost));
        }
        Ok(())
    }
}

/// Eliminates each variable that has one neighbour, or two of which one can take its place.
fn peel(graph: &mut Graph, limits: &Limits) -> Result<(), BddError> {
    let mut pending: Vec<Variable> = graph.variables().collect();
    while let Some(variable) = pending.pop() {
        if graph.is_gone(variable) || graph.degree(variable) > 2 {
            continue;
        }
        graph.tidy(variable);
        if let [left, right] = *graph.neighbours(variable)
            && graph.weight(variable) < graph.weight(left).min(graph.weight(right))
            && !graph.are_linked(left, right)
        {
            continue;
        }
        let neighbours = graph.remove(variable);
        graph.link_all(&neighbours);
        pending.extend(neighbours);
        if graph.order.len().is_multiple_of(VARIABLES_PER_POLL) {
            limits.poll()?;
        }
    }
    Ok(())
}

/// One attempt at an order, which ends as soon as it costs `bound`.
struct Run<'a> {
    graph: Graph,
    bound: f64,
    seed: u64,
    draws: u64,
    limits: &'a Limits,
}

impl Run<'_> {
    /// From 0 to 1. The first attempt of each kind takes no chances.
    fn chance(&mut self) -> f64 {
        self.draws += 1;
        let bits = if self.seed < 2 { 0 } else { scatter(self.seed << 32 ^ self.draws) };
        bits as f64 / u64::MAX as f64
    }

    /// The neighbours of the variable, unless the order has become too dear.
    fn remove(&mut self, variable: Variable) -> Result<Option<Vec<Variable>>, BddError> {
        if self.graph.order.len().is_multiple_of(VARIABLES_PER_POLL) {
            self.limits.poll()?;
        }
        let neighbours = self.graph.remove(variable);
        Ok((self.graph.cost.products < self.bound).then_some(neighbours))
    }

    /// The weight of the links that eliminating a variable would add, as bits that sort as it does.
    fn fill(&mut self, variable: Variable) -> u64 {
        let degree = self.graph.degree(variable);
        if degree > MAX_DEGREE {
            return u64::MAX;
        }
        self.graph.tidy(variable);
        self.graph.work += degree * degree / 2 + 4;
        let (graph, mut fill, mut size) = (&self.graph, 0.0, 0.0);
        let neighbours = graph.neighbours(variable);
        for (position, &left) in neighbours.iter().enumerate() {
            size += graph.weight(left);
            let apart =
                neighbours[..position].iter().filter(|&&right| !graph.are_linked(left, right));
            fill += apart.map(|&right| graph.weight(left) * graph.weight(right)).sum::<f64>();
        }
        let spread = [0.1, 0.4, 1.0, 0.25][self.seed as usize % 4];
        (fill * (1.0 + spread * self.chance()) + size / 1024.0).to_bits()
    }

    fn by_fill(&mut self) -> Result<bool, BddError> {
        let mut fills: Vec<u64> =
            self.graph.variables().map(|variable| self.fill(variable)).collect();
        let mut queue: BinaryHeap<_> = fills.iter().copied().zip(0..).map(Reverse).collect();
        while let Some(Reverse((fill, variable))) = queue.pop() {
            if self.graph.is_gone(variable) || fills[variable as usize] != fill {
                continue;
            }
            let Some(mut changed) = self.remove(variable)? else { return Ok(false) };
            for (left, right) in self.graph.link_all(&changed) {
                let [few, many] = match self.graph.degree(left) < self.graph.degree(right) {
                    true => [left, right],
                    false => [right, left],
                };
                let others = self.graph.neighbours(few).iter().take(4 * MAX_DEGREE);
                let graph = &self.graph;
                changed.extend(
                    others.filter(|&&other| !graph.is_gone(other) && graph.are_linked(other, many)),
                );
                self.graph.work += self.graph.degree(few).min(4 * MAX_DEGREE);
            }
            changed.sort_unstable();
            changed.dedup();
            for variable in changed {
                fills[variable as usize] = self.fill(variable);
                queue.push(Reverse((fills[variable as usize], variable)));
            }
        }
        Ok(true)
    }

    /// Goes on with whichever neighbour of the last variable has the fewest of its own, and of those
    /// with the one that has waited longest.
    fn by_sweep(&mut self) -> Result<bool, BddError> {
        let mut starts: Vec<_> =
            self.graph.variables().map(|variable| (self.chance(), variable)).collect();
        let key = |&(chance, variable): &(f64, Variable)| {
            (self.graph.degree(variable) as f64 + 2.0 * chance).to_bits()
        };
        starts.sort_by_key(key);
        let mut reached = vec![usize::MAX; starts.len()];
        let favours_newest = self.chance() > 0.5;
        for (_, start) in starts {
            let mut next = Some(start).filter(|&start| !self.graph.is_gone(start));
            while let Some(variable) = next {
                let Some(front) = self.remove(variable)? else { return Ok(false) };
                self.graph.link_all(&front);
                for &other in &front {
                    reached[other as usize] = reached[other as usize].min(self.graph.order.len());
                }
                next = front.into_iter().min_by_key(|&other| {
                    let since = reached[other as usize];
                    (self.graph.degree(other), if favours_newest { !since } else { since })
                });
            }
        }
        Ok(true)
    }
}
