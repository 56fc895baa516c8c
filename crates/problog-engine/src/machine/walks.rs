//! Calling a walk through a network: pruning it if its end is too far, and aiming its next step.

use rustc_hash::FxHashMap;

use super::Machine;
use super::distances::Distances;
use crate::analysis::{End, Walk};
use crate::compile::{Register, stubs};
use crate::exception::Outcome;
use crate::observer::{Derivation, Observer};
use crate::term::Cell;

/// A query that walks to ever new ends keeps the distances to only so many.
const MOST_ENDS: usize = 8;
/// Dijkstra's algorithm may read this many links for each call that the machine makes.
const LINKS_PER_CALL: u64 = 4;
const FREE_LINKS: u64 = 256;

/// Where the machine stands in a walk whose steps it guides. Backtracking restores it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Aim(i16);

impl Aim {
    pub(super) const NONE: Self = Self(0);
    const MOST: usize = i16::MAX as usize;

    /// The next scan of facts is a step towards this destination.
    fn at(destination: usize) -> Self {
        Self(destination as i16 + 1)
    }

    #[inline(always)]
    pub(super) fn before_step(self) -> Option<usize> {
        usize::try_from(self.0 - 1).ok()
    }

    /// The step has been made, so the next walk to be called is the rest of this one.
    #[inline(always)]
    pub(super) fn stepped(self) -> Self {
        Self(-self.0)
    }
}

/// One end of one walk.
pub(super) struct Destination<'p> {
    pub walk: &'p Walk,
    end: Cell,
    pub distances: Distances,
    /// The machine's work when these distances were begun.
    work_before: u64,
}

#[derive(Default)]
pub(super) struct Destinations<'p> {
    pub all: Vec<Destination<'p>>,
    numbers: FxHashMap<(u32, Cell), usize>,
    /// Those whose distances have been advanced.
    advanced: Vec<usize>,
    /// The links that guided steps have read.
    pub links_read: u64,
}

impl<'p, O: Observer> Machine<'p, O> {
    #[inline(never)]
    pub(super) fn call_walk(&mut self, predicate: u32) -> Outcome<u32> {
        let clauses = self.context.clause_entries[predicate as usize];
        let followed = std::mem::take(&mut self.aim).stepped().before_step();
        let Some(number) = followed.or_else(|| self.destination(predicate)) else {
            return Ok(clauses);
        };
        let Destination { walk, end, .. } = self.destinations.all[number];
        let here = self.walk_argument(walk.here);
        if here == end {
            return Ok(clauses);
        }
        let floor = self.floor();
        self.advance_distances(number, floor)?;
        let reach = self.destinations.all[number].distances.reach(here);
        let is_too_far = reach < floor;
        let may_guide = walk.is_plain && floor > 0.0;
        // A guided step leaves no link to reuse, so only the first call need look for one.
        if followed.is_none() && (!(is_too_far || may_guide) || self.may_reuse_link(walk)) {
            return Ok(clauses);
        }
        if is_too_far {
            self.give_up(reach);
            return Ok(stubs::FAIL);
        }
        if followed.is_some() || self.is_seen(walk, here) {
            self.aim = Aim::at(number);
        }
        Ok(clauses)
    }

    fn walk_argument(&self, position: usize) -> Cell {
        self.context.heap.deref(self.registers[position as Register])
    }

    /// Where the walk being called goes, if it may be pruned.
    fn destination(&mut self, predicate: u32) -> Option<usize> {
        let walk = self.analysis?.walks.get(&predicate)?;
        let end = match walk.end {
            End::Argument(position) => self.walk_argument(position),
            End::Node(node) => node,
        };
        let are_known = end.is_constant() && self.walk_argument(walk.here).is_constant();
        if !are_known || !self.may_prune() || self.tables.is_evaluating() {
            return None;
        }
        let work_before = self.work();
        let Destinations { all, numbers, .. } = &mut self.destinations;
        if all.len() == Aim::MOST {
            return numbers.get(&(predicate, end)).copied();
        }
        Some(*numbers.entry((predicate, end)).or_insert_with(|| {
            all.push(Destination { walk, end, distances: Distances::to(end), work_before });
            all.len() - 1
        }))
    }

    fn work(&self) -> u64 {
        LINKS_PER_CALL * self.calls + self.destinations.links_read / 2
    }

    #[inline(always)]
    fn advance_distances(&mut self, number: usize, floor: f64) -> Outcome<()> {
        let work = self.work();
        let Destinations { all, advanced, .. } = &mut self.destinations;
        let allowance = work - all[number].work_before + FREE_LINKS;
        if floor == 0.0 || !all[number].distances.can_advance(floor, allowance) {
            return Ok(());
        }
        if !advanced.contains(&number) {
            if advanced.len() == MOST_ENDS {
                let oldest = &mut all[advanced.remove(0)];
                (oldest.distances, oldest.work_before) = (Distances::to(oldest.end), work);
            }
            advanced.push(number);
        }
        let Destination { walk, distances, .. } = &mut all[number];
        distances.advance(floor, allowance, walk, self.definitions, &self.context.heap)
    }

    /// The least probability that the rest of the derivation may have; 0 if there is none to tell.
    #[inline(always)]
    pub(super) fn floor(&self) -> f64 {
        /// Beyond this a product of probabilities may have underflowed.
        const HIGHEST_COST: f64 = 700.0;
        let derivation = Derivation { proof: self.proof.as_slice(), may_prune: true };
        let cost = self.observer.cost_left(derivation);
        if cost < HIGHEST_COST { (-cost).exp() } else { 0.0 }
    }

    /// Tells the observer that the rest of the derivation had at most this probability.
    #[inline(always)]
    pub(super) fn give_up(&mut self, reach: f64) {
        if reach > 0.0 {
            let derivation = Derivation { proof: self.proof.as_slice(), may_prune: true };
            self.observer.give_up(derivation, -reach.ln());
        }
    }

    /// Whether the node is surely in the list of visited ones.
    fn is_seen(&self, walk: &Walk, node: Cell) -> bool {
        const LONGEST_SEARCHED: usize = 256;
        let heap = &self.context.heap;
        let pairs = std::iter::successors(Some(self.walk_argument(walk.seen)), |&pair| {
            pair.is_list().then(|| heap.argument(pair, 1))
        });
        pairs.take(LONGEST_SEARCHED).any(|pair| pair.is_list() && heap.argument(pair, 0) == node)
    }

    /// A link that the proof already holds is free, unless both its nodes have been visited.
    fn may_reuse_link(&self, walk: &Walk) -> bool {
        self.proof.as_slice().iter().any(|&choice| {
            walk.steps.iter().any(|&(number, _)| {
                let table = &self.definitions.tables[number as usize];
                let row =
                    choice.wrapping_sub(self.definitions.first_choices[number as usize]) as usize;
                row < table.choice_count() && !table.row(row).all(|node| self.is_seen(walk, node))
            })
        })
    }
}
