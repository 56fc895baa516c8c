//! Yardstick (b): the same depth-first searches, written for graphs, on adjacency arrays.

use std::collections::BinaryHeap;
use std::f64::consts::LN_2;
use std::time::{Duration, Instant};

use super::adjacency::{Adjacency, Edge, OutOfTime, Visitor, Walk};
use super::graph::Graph;
use super::job::{Inference, Job, Paths};
use super::measurement::{Measurement, Outcome};
use crate::random::Random;

const BATCH: u64 = 1000;

pub(super) struct Plain<'a> {
    graph: &'a Graph,
    adjacency: Adjacency,
}

impl<'a> Plain<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        Self { graph, adjacency: Adjacency::new(graph) }
    }

    /// Bounds are searched for this many `rounds`.
    pub(super) fn run(&self, job: Job, rounds: usize, limit: Duration) -> Measurement {
        let most_links = if let Paths::Within(links) = job.paths { links } else { usize::MAX };
        let mut walk = Walk::new(&self.adjacency, self.graph.pair(job.query), most_links, limit);
        let mut world = World::default();
        let started = Instant::now();
        let ended = match job.inference {
            Inference::KBest(k) => k_best(&mut walk, k),
            Inference::Exact => count_proofs(&mut walk, f64::INFINITY),
            Inference::Bounds(_) => {
                (1..=rounds).try_fold(0, |_, round| count_proofs(&mut walk, round as f64 * LN_2))
            }
            Inference::MonteCarlo(delta) => {
                // A node may be worth a second visit only if it is then reached by fewer links.
                walk.revisits = most_links < usize::MAX;
                world.sample(&mut walk, delta).map(|()| 0)
            }
        };
        let timed = Measurement {
            outcome: if ended.is_ok() { Outcome::Finished } else { Outcome::OutOfTime },
            search_time: started.elapsed().as_secs_f64(),
            ..Measurement::default()
        };
        if job.is_sampled() {
            timed.with_samples(world.successes, world.samples)
        } else {
            Measurement { proofs: ended.ok(), ..timed }
        }
    }
}

/// Sums in different orders differ by rounding, and must still tie.
fn with_ties(cost: f64) -> f64 {
    cost + 1e-12 * (1.0 + cost)
}

/// One round of a search for the paths whose cost is within a threshold.
#[derive(Default)]
struct Round {
    threshold: f64,
    has_stopped: bool,
    found: usize,
    /// Branch and bound is on if this is given.
    k: Option<usize>,
    /// The bits of the k least costs; those of positive floats are ordered as the floats are.
    least: BinaryHeap<u64>,
    costs: Vec<f64>,
}

impl Visitor for Round {
    fn admits(&mut self, _: &Edge, cost: f64) -> bool {
        self.has_stopped |= cost > self.threshold;
        cost <= self.threshold
    }

    fn arrive(&mut self, cost: f64) -> bool {
        self.found += 1;
        if let Some(k) = self.k {
            self.costs.push(cost);
            self.least.push(cost.to_bits());
            if self.least.len() > k {
                self.least.pop();
            }
            if let Some(&last) = self.least.peek().filter(|_| self.found >= k) {
                self.threshold = with_ties(f64::from_bits(last));
            }
        }
        true
    }
}

fn count_proofs(walk: &mut Walk, cost: f64) -> Result<usize, OutOfTime> {
    let mut round = Round { threshold: with_ties(cost), ..Round::default() };
    walk.run(&mut round).map(|()| round.found)
}

fn k_best(walk: &mut Walk, k: usize) -> Result<usize, OutOfTime> {
    let mut cost = LN_2;
    loop {
        let mut round = Round { threshold: with_ties(cost), k: Some(k), ..Round::default() };
        walk.run(&mut round)?;
        if round.found >= k || !round.has_stopped {
            return Ok(round.costs.iter().filter(|&&cost| cost <= round.threshold).count());
        }
        cost += LN_2;
    }
}

/// A link is drawn by hashing its number and the sample's, so no draw needs to be stored.
#[derive(Default)]
struct World {
    samples: u64,
    successes: u64,
}

impl Visitor for World {
    fn admits(&mut self, edge: &Edge, _: f64) -> bool {
        Random(self.samples << 32 | u64::from(edge.link)).fraction() < edge.probability
    }

    fn arrive(&mut self, _: f64) -> bool {
        self.successes += 1;
        false
    }
}

impl World {
    /// Samples until Wilson's interval with z = 2 is at most `delta` wide.
    fn sample(&mut self, walk: &mut Walk, delta: f64) -> Result<(), OutOfTime> {
        loop {
            for _ in 0..BATCH {
                walk.run(self)?;
                self.samples += 1;
            }
            let (n, p) = (self.samples as f64, self.successes as f64 / self.samples as f64);
            if 4.0 * (p * (1.0 - p) / n + 1.0 / (n * n)).sqrt() / (1.0 + 4.0 / n) <= delta {
                return Ok(());
            }
        }
    }
}
