//! Pruning a walk that cannot reach its end cheaply enough, by Dijkstra's algorithm from that end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Machine;
use crate::analysis::{End, Walk};
use crate::compile::{Register, stubs};
use crate::exception::Outcome;
use crate::observer::{Derivation, Observer};
use crate::program::{Definitions, extend_key};
use crate::term::{Cell, Heap};

/// A query that walks to ever new ends keeps the searches of only so many.
const MOST_ENDS: usize = 8;

/// The least cost from each node to one end, found only as far as it is asked for.
struct Distances {
    best: FxHashMap<Cell, f64>,
    /// By the bits of the cost, which sort as costs do since none is negative.
    frontier: BinaryHeap<Reverse<(u64, Cell)>>,
}

#[derive(Default)]
pub(super) struct Searches(FxHashMap<(u32, Cell), Distances>);

impl Distances {
    fn to(end: Cell) -> Self {
        Self { best: [(end, 0.0)].into_iter().collect(), frontier: [Reverse((0, end))].into() }
    }

    /// A lower bound on the cost from `node`, which exceeds `budget` if the cost does.
    fn least_cost(
        &mut self,
        node: Cell,
        budget: f64,
        walk: &Walk,
        definitions: &Definitions,
        heap: &Heap,
    ) -> Outcome<f64> {
        let mut steps = 0;
        loop {
            let known = self.best.get(&node).copied().unwrap_or(f64::INFINITY);
            let Some(&Reverse((bits, nearest))) = self.frontier.peek() else { return Ok(known) };
            let radius = f64::from_bits(bits);
            if known <= radius.max(budget) || radius > budget {
                return Ok(known.min(radius));
            }
            self.frontier.pop();
            if self.best[&nearest] < radius {
                continue;
            }
            heap.step(&mut steps, &[])?;
            for &(table, next) in &walk.steps {
                let table = &definitions.tables[table as usize];
                let index = table.index(1 << next);
                let bucket = index.bucket(extend_key(0, nearest));
                for link in &index.links(table)[bucket.start as usize..bucket.end as usize] {
                    let cost = radius - link.probability.min(1.0).ln();
                    let best = self.best.entry(link.other).or_insert(f64::INFINITY);
                    if cost < *best {
                        *best = cost;
                        self.frontier.push(Reverse((cost.to_bits(), link.other)));
                    }
                }
            }
        }
    }
}

impl<O: Observer> Machine<'_, O> {
    #[inline(never)]
    pub(super) fn call_walk(&mut self, predicate: u32) -> Outcome<u32> {
        let clauses = self.context.clause_entries[predicate as usize];
        let walk = self.analysis.and_then(|analysis| analysis.walks.get(&predicate));
        let Some(walk) = walk.filter(|_| self.may_prune() && !self.tables.is_evaluating()) else {
            return Ok(clauses);
        };
        let heap = &self.context.heap;
        let argument = |position: usize| heap.deref(self.registers[position as Register]);
        let (here, seen) = (argument(walk.here), argument(walk.seen));
        let end = match walk.end {
            End::Argument(position) => argument(position),
            End::Node(node) => node,
        };
        let derivation = Derivation { proof: self.proof.as_slice(), may_prune: true };
        let budget = self.observer.cost_left(derivation);
        if !(here.is_constant() && end.is_constant() && budget.is_finite()) {
            return Ok(clauses);
        }
        let searches = &mut self.searches.0;
        if searches.len() >= MOST_ENDS && !searches.contains_key(&(predicate, end)) {
            searches.clear();
        }
        let distances = searches.entry((predicate, end)).or_insert_with(|| Distances::to(end));
        let cost = distances.least_cost(here, budget, walk, self.definitions, heap)?;
        if cost <= budget || self.may_reuse_link(walk, seen) {
            return Ok(clauses);
        }
        self.observer.give_up(Derivation { proof: self.proof.as_slice(), may_prune: true }, cost);
        Ok(stubs::FAIL)
    }

    /// A link that the proof already holds is free, unless both its nodes have been visited.
    fn may_reuse_link(&self, walk: &Walk, seen: Cell) -> bool {
        const LONGEST_SEARCHED: usize = 256;
        let heap = &self.context.heap;
        let is_seen = |node: Cell| {
            let pairs = std::iter::successors(Some(seen), |&pair| {
                pair.is_list().then(|| heap.argument(pair, 1))
            });
            pairs
                .take(LONGEST_SEARCHED)
                .any(|pair| pair.is_list() && heap.argument(pair, 0) == node)
        };
        self.proof.as_slice().iter().any(|&choice| {
            walk.steps.iter().any(|&(number, _)| {
                let table = &self.definitions.tables[number as usize];
                let row =
                    choice.wrapping_sub(self.definitions.first_choices[number as usize]) as usize;
                row < table.choice_count() && !table.row(row).all(is_seen)
            })
        })
    }
}
