//! How likely each node of a network is to reach one end, by Dijkstra's algorithm from that end.
//!
//! The algorithm goes on only while it has cost less than the walks that ask it, so the two meet
//! about half way, and a short walk never pays for a hub.

use std::collections::BinaryHeap;

use crate::analysis::Walk;
use crate::dense_map::DenseMap;
use crate::exception::Outcome;
use crate::program::{Definitions, Link, extend_key};
use crate::term::{Cell, Heap};

/// The probability of a link and of what follows it. Only what is impossible gives 0.
#[inline(always)]
pub(super) fn through(link: &Link, rest: f64) -> f64 {
    let product = link.probability.min(1.0) * rest;
    if product < f64::MIN_POSITIVE && link.probability > 0.0 && rest > 0.0 {
        return f64::MIN_POSITIVE;
    }
    product
}

pub(super) struct Distances {
    /// The probability of the best path found from each node.
    best: DenseMap<f64>,
    /// By the bits of that probability, which sort as it does since it is not negative.
    frontier: BinaryHeap<(u64, Cell)>,
    /// No node whose best path is still unknown has one likelier than this.
    horizon: f64,
    /// The links read so far.
    pub work: u64,
    /// The work that the next node would bring that to, once it is known.
    next_work: u64,
}

impl Distances {
    pub(super) fn to(end: Cell) -> Self {
        let mut best = DenseMap::default();
        *best.get_mut(end.bits()) = 1.0;
        let frontier = [(1_f64.to_bits(), end)].into();
        Self { best, frontier, horizon: 1.0, work: 0, next_work: 0 }
    }

    /// An upper bound on the probability of any path from `node` to the end.
    #[inline(always)]
    pub(super) fn reach(&self, node: Cell) -> f64 {
        let known = self.best.get(node.bits());
        if known > self.horizon { known } else { self.horizon }
    }

    /// Whether [`Self::advance`] would do anything.
    #[inline(always)]
    pub(super) fn can_advance(&self, floor: f64, allowance: u64) -> bool {
        self.horizon >= floor && self.horizon > 0.0 && self.next_work <= allowance
    }

    /// Lowers the horizon towards `floor`, until the work would pass `allowance`.
    #[inline(never)]
    pub(super) fn advance(
        &mut self,
        floor: f64,
        allowance: u64,
        walk: &Walk,
        definitions: &Definitions,
        heap: &Heap,
    ) -> Outcome<()> {
        let arrivals = |node: Cell| {
            walk.steps.iter().map(move |&(table, next)| {
                let table = &definitions.tables[table as usize];
                table.index(1 << next).links_of(table, extend_key(0, node))
            })
        };
        let mut steps = 0;
        while let Some(&(bits, nearest)) = self.frontier.peek() {
            self.horizon = f64::from_bits(bits);
            if self.best.get(nearest.bits()) > self.horizon {
                self.frontier.pop();
                continue;
            }
            let degree: usize = arrivals(nearest).map(<[Link]>::len).sum();
            self.next_work = self.work + degree as u64 + WORK_OF_A_NODE;
            if !self.can_advance(floor, allowance) {
                return Ok(());
            }
            heap.step(&mut steps, &[])?;
            self.frontier.pop();
            self.work = self.next_work;
            for link in arrivals(nearest).flatten() {
                let reach = through(link, self.horizon);
                let best = self.best.get_mut(link.other.bits());
                if reach > *best {
                    *best = reach;
                    self.frontier.push((reach.to_bits(), link.other));
                }
            }
        }
        self.horizon = 0.0;
        Ok(())
    }
}

/// What it costs to take a node from the frontier and find its links, counted in links.
const WORK_OF_A_NODE: u64 = 8;
