//! The graph of the variables that share a factor, as elimination changes it.

use rustc_hash::FxHashSet;

use super::network::Variable;
use crate::circuit::{Axis, weak_orders};

/// What some eliminations cost.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cost {
    /// The entries of all products, which is the time.
    pub products: f64,
    /// The entries of all sums, which is the memory.
    pub entries: f64,
}

#[derive(Clone)]
pub(super) struct Graph {
    pub axes: Vec<Axis>,
    /// These may still list eliminated variables, since removing one from a hub's list is slow.
    neighbours: Vec<Vec<Variable>>,
    degrees: Vec<u32>,
    edges: FxHashSet<(Variable, Variable)>,
    is_gone: Vec<bool>,
    /// The variables eliminated so far, and what that cost.
    pub order: Vec<Variable>,
    pub cost: Cost,
    /// The edges looked at.
    pub work: usize,
}

impl Graph {
    pub(super) fn new(axes: Vec<Axis>) -> Self {
        let count = axes.len();
        Self {
            axes,
            neighbours: vec![Vec::new(); count],
            degrees: vec![0; count],
            edges: FxHashSet::default(),
            is_gone: vec![false; count],
            order: Vec::new(),
            cost: Cost::default(),
            work: 0,
        }
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        0..self.axes.len() as Variable
    }

    pub(super) fn is_gone(&self, variable: Variable) -> bool {
        self.is_gone[variable as usize]
    }

    pub(super) fn degree(&self, variable: Variable) -> usize {
        self.degrees[variable as usize] as usize
    }

    pub(super) fn are_linked(&self, left: Variable, right: Variable) -> bool {
        self.edges.contains(&(left.min(right), left.max(right)))
    }

    /// Links each of these to each other, and gives the links that are new.
    pub(super) fn link_all(&mut self, variables: &[Variable]) -> Vec<(Variable, Variable)> {
        let mut new = Vec::new();
        self.work += variables.len().pow(2) / 2;
        for (position, &left) in variables.iter().enumerate() {
            for &right in &variables[..position] {
                if self.edges.insert((left.min(right), left.max(right))) {
                    for (from, to) in [(left, right), (right, left)] {
                        self.neighbours[from as usize].push(to);
                        self.degrees[from as usize] += 1;
                    }
                    new.push((left, right));
                }
            }
        }
        new
    }

    /// Makes [`Self::neighbours`] list only those that are left.
    pub(super) fn tidy(&mut self, variable: Variable) {
        if self.neighbours[variable as usize].len() > self.degree(variable) {
            self.neighbours[variable as usize].retain(|&other| !self.is_gone[other as usize]);
        }
    }

    pub(super) fn neighbours(&self, variable: Variable) -> &[Variable] {
        &self.neighbours[variable as usize]
    }

    /// About the logarithm of what a variable multiplies the size of a large table by.
    pub(super) fn weight(&self, variable: Variable) -> f64 {
        match self.axes[variable as usize] {
            Axis::Plain(2) => 1.0,
            Axis::Plain(values) => f64::from(values).log2(),
            Axis::Level(_) => 3.0,
        }
    }

    fn size(&self, variables: impl Iterator<Item = Variable>) -> f64 {
        let (mut size, mut cycles) = (1.0, Vec::new());
        for variable in variables {
            match self.axes[variable as usize] {
                Axis::Plain(values) => size *= f64::from(values),
                Axis::Level(cycle) => cycles.push(cycle),
            }
        }
        cycles.sort_unstable();
        cycles.chunk_by(u32::eq).fold(size, |size, atoms| size * weak_orders::count(atoms.len()))
    }

    /// Counts the cost of a variable and takes it out. Its neighbours, which it gives, are still to be
    /// linked.
    pub(super) fn remove(&mut self, variable: Variable) -> Vec<Variable> {
        self.tidy(variable);
        let neighbours = std::mem::take(&mut self.neighbours[variable as usize]);
        neighbours.iter().for_each(|&other| self.degrees[other as usize] -= 1);
        self.cost.products += self.size(neighbours.iter().copied().chain([variable]));
        self.cost.entries += self.size(neighbours.iter().copied());
        self.is_gone[variable as usize] = true;
        self.order.push(variable);
        self.work += 8 + neighbours.len();
        neighbours
    }

    /// The graph of the variables that are left, and their numbers here.
    pub(super) fn rest(&self) -> (Self, Vec<Variable>) {
        let left: Vec<_> = self.variables().filter(|&variable| !self.is_gone(variable)).collect();
        let mut rest = Self::new(left.iter().map(|&old| self.axes[old as usize]).collect());
        for (new, &old) in (0..).zip(&left) {
            for other in self.neighbours(old).iter().filter_map(|old| left.binary_search(old).ok())
            {
                rest.link_all(&[new, other as Variable]);
            }
        }
        (rest, left)
    }
}
