//! Adjacency arrays, and a depth-first walk over them.

use std::slice::Iter;
use std::time::{Duration, Instant};

use super::graph::{Graph, Node, degrees};

const STEPS_BETWEEN_CLOCK_CHECKS: u64 = 1 << 16;

#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    to: Node,
    pub link: u32,
    pub probability: f64,
    cost: f64,
}

pub(super) struct Adjacency {
    starts: Vec<usize>,
    edges: Vec<Edge>,
}

impl Adjacency {
    /// A node's edges stand in the order in which `edge/2` gives them.
    pub(super) fn new(graph: &Graph) -> Self {
        let mut starts = vec![0];
        for degree in degrees(graph.names.len(), graph.links.iter().map(|link| link.ends)) {
            starts.push(starts[starts.len() - 1] + degree);
        }
        let (mut next, mut edges) = (starts.clone(), vec![Edge::default(); 2 * graph.links.len()]);
        for side in 0..2 {
            for (link, number) in graph.links.iter().zip(0..) {
                let (to, probability) = (link.ends[1 - side], link.probability);
                let place = &mut next[link.ends[side] as usize];
                edges[*place] = Edge { to, link: number, probability, cost: -probability.ln() };
                *place += 1;
            }
        }
        Self { starts, edges }
    }

    fn edges(&self, node: Node) -> Iter<'_, Edge> {
        self.edges[self.starts[node as usize]..self.starts[node as usize + 1]].iter()
    }
}

/// A cost is the negated logarithm of a path's probability.
pub(super) trait Visitor {
    /// Whether the path may go on by this edge, which brings it to this cost.
    fn admits(&mut self, edge: &Edge, cost: f64) -> bool;
    /// Takes a whole path, and says whether to look for more.
    fn arrive(&mut self, cost: f64) -> bool;
}

pub(super) struct OutOfTime;

pub(super) struct Walk<'a> {
    adjacency: &'a Adjacency,
    ends: [Node; 2],
    most_links: usize,
    /// Whether a node is free again once the walk has backed out of it.
    pub revisits: bool,
    /// A node is visited if its mark is the number of this run.
    marks: Vec<u32>,
    runs: u32,
    /// On the heap, since a path may pass most of a million nodes.
    stack: Vec<(Node, f64, Iter<'a, Edge>)>,
    steps: u64,
    deadline: Instant,
}

impl<'a> Walk<'a> {
    pub(super) fn new(
        adjacency: &'a Adjacency,
        ends: [Node; 2],
        most_links: usize,
        limit: Duration,
    ) -> Self {
        Self {
            adjacency,
            ends,
            most_links,
            revisits: true,
            marks: vec![0; adjacency.starts.len()],
            runs: 0,
            stack: Vec::new(),
            steps: 0,
            deadline: Instant::now() + limit,
        }
    }

    pub(super) fn run(&mut self, visitor: &mut impl Visitor) -> Result<(), OutOfTime> {
        let [from, to] = self.ends;
        self.runs += 1;
        self.stack.clear();
        self.enter(from, 0.0)?;
        while let Some((node, cost, edges)) = self.stack.last_mut() {
            let next = edges.find(|edge| {
                visitor.admits(edge, *cost + edge.cost) && self.marks[edge.to as usize] != self.runs
            });
            let Some(edge) = next else {
                if self.revisits {
                    self.marks[*node as usize] = 0;
                }
                self.stack.pop();
                continue;
            };
            let cost = *cost + edge.cost;
            if edge.to == to {
                if !visitor.arrive(cost) {
                    break;
                }
            } else if self.stack.len() < self.most_links {
                self.enter(edge.to, cost)?;
            }
        }
        Ok(())
    }

    fn enter(&mut self, node: Node, cost: f64) -> Result<(), OutOfTime> {
        self.marks[node as usize] = self.runs;
        self.stack.push((node, cost, self.adjacency.edges(node)));
        self.steps += 1 + self.adjacency.edges(node).len() as u64;
        if self.steps >= STEPS_BETWEEN_CLOCK_CHECKS {
            self.steps = 0;
            if Instant::now() >= self.deadline {
                return Err(OutOfTime);
            }
        }
        Ok(())
    }
}
