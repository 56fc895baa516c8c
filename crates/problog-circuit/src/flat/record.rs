//! Flattening circuits, by evaluating them in a semiring that writes down each operation.

use std::cell::{Cell, RefCell};

use problog_bdd::{BddError, Limits};

use super::{Flat, Id, Node, ONE, ZERO};
use crate::Semiring;
use crate::circuit::Circuit;

/// A node, its value, and what a search keeps for it.
const BYTES_PER_NODE: usize = 48;

pub(crate) struct Recorder<'a> {
    flat: RefCell<Flat>,
    limits: &'a Limits,
    most_nodes: usize,
    is_full: Cell<bool>,
}

impl<'a> Recorder<'a> {
    /// Of an empty product.
    pub(crate) fn new(limits: &'a Limits) -> Self {
        let most_nodes = (limits.bytes() / BYTES_PER_NODE).min(Id::MAX as usize / 2);
        let flat = RefCell::new(Flat { root: ONE, ..Flat::new() });
        Self { flat, limits, most_nodes, is_full: Cell::new(false) }
    }

    /// Multiplies by a circuit that does not subtract. It takes a number for each of the circuit's
    /// alternatives, or none for one that is impossible.
    pub(crate) fn include(
        &self,
        circuit: &Circuit,
        alternatives: impl Iterator<Item = Option<usize>>,
    ) -> Result<(), BddError> {
        let input = |at: Option<usize>| at.map_or(ZERO, |at| self.push(Node::Input(at as u32)));
        let value = circuit.value(self, alternatives.map(input), None, self.limits)?;
        let so_far = self.flat.borrow().root;
        let root = self.multiply(&so_far, &value);
        self.flat.borrow_mut().root = root;
        if self.is_full.get() { Err(BddError::OutOfMemory) } else { Ok(()) }
    }

    pub(crate) fn finish(self) -> Flat {
        self.flat.into_inner().pruned()
    }

    fn push(&self, node: Node) -> Id {
        let mut flat = self.flat.borrow_mut();
        if flat.nodes.len() < self.most_nodes {
            return flat.push(node);
        }
        self.is_full.set(true);
        ZERO
    }
}

impl Semiring for Recorder<'_> {
    type Value = Id;

    fn zero(&self) -> Id {
        ZERO
    }

    fn one(&self) -> Id {
        ONE
    }

    fn add(&self, left: &Id, right: &Id) -> Id {
        match (*left, *right) {
            (ZERO, only) | (only, ZERO) => only,
            (a, b) => self.push(Node::Sum(a, b)),
        }
    }

    fn multiply(&self, left: &Id, right: &Id) -> Id {
        match (*left, *right) {
            (ZERO, _) | (_, ZERO) => ZERO,
            (ONE, only) | (only, ONE) => only,
            (a, b) => self.push(Node::Product(a, b)),
        }
    }
}
