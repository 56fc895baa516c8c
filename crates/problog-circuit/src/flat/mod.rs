//! A circuit without subtraction as plain sums and products, to be walked from the top.
//!
//! Such a circuit is a polynomial with a monomial for each of some disjoint sets of worlds. Taking
//! both sides of each product and one side of each sum thus ends in one such set.

mod record;

use problog_bdd::Scaled;

pub(crate) use self::record::Recorder;

/// The position of a node. Its operands come before it.
pub(crate) type Id = u32;

pub(crate) const ZERO: Id = 0;
pub(crate) const ONE: Id = 1;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Node {
    Constant(bool),
    /// The weight of an alternative.
    Input(u32),
    Product(Id, Id),
    Sum(Id, Id),
    Max(Id, Id),
}

impl Node {
    pub(crate) fn operands(self) -> impl Iterator<Item = usize> {
        let pair = match self {
            Self::Product(a, b) | Self::Sum(a, b) | Self::Max(a, b) => Some([a, b]),
            Self::Constant(_) | Self::Input(_) => None,
        };
        pair.into_iter().flatten().map(|id| id as usize)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Flat {
    pub nodes: Vec<Node>,
    pub root: Id,
}

impl Flat {
    pub(crate) fn new() -> Self {
        Self { nodes: vec![Node::Constant(false), Node::Constant(true)], root: ZERO }
    }

    pub(crate) fn push(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        self.nodes.len() as Id - 1
    }

    /// Drops the nodes that the root does not need.
    pub(crate) fn pruned(self) -> Self {
        let mut is_needed = vec![false; self.nodes.len()];
        is_needed[self.root as usize] = true;
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if is_needed[id] {
                node.operands().for_each(|operand| is_needed[operand] = true);
            }
        }
        let (mut kept, mut images) = (Self::new(), vec![ZERO, ONE]);
        for (&node, is_needed) in self.nodes.iter().zip(is_needed).skip(images.len()) {
            let image = |id: Id| images[id as usize];
            let node = match node {
                Node::Product(a, b) => Node::Product(image(a), image(b)),
                Node::Sum(a, b) => Node::Sum(image(a), image(b)),
                Node::Max(a, b) => Node::Max(image(a), image(b)),
                leaf => leaf,
            };
            images.push(if is_needed { kept.push(node) } else { ZERO });
        }
        Self { root: images[self.root as usize], ..kept }
    }

    /// Makes every sum a maximum.
    pub(crate) fn maximising(mut self) -> Self {
        for node in &mut self.nodes {
            if let Node::Sum(a, b) = *node {
                *node = Node::Max(a, b);
            }
        }
        self
    }

    /// The value of each node, given the weight of each alternative.
    pub(crate) fn values(&self, weights: &[f64]) -> Vec<Scaled> {
        let mut values: Vec<Scaled> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let of = |id: Id| values[id as usize];
            values.push(match *node {
                Node::Constant(false) => Scaled::ZERO,
                Node::Constant(true) => Scaled::ONE,
                Node::Input(alternative) => weights[alternative as usize].into(),
                Node::Product(a, b) => of(a) * of(b),
                Node::Sum(a, b) => of(a) + of(b),
                Node::Max(a, b) => of(heavier(&values, a, b)),
            });
        }
        values
    }

    /// Visits the alternatives of one monomial. `pick` gives an operand of each sum or maximum that
    /// is met, from its position and its operands.
    pub(crate) fn descend(
        &self,
        mut pick: impl FnMut(Id, Id, Id) -> Id,
        mut visit: impl FnMut(usize),
    ) {
        let mut pending = vec![self.root];
        while let Some(id) = pending.pop() {
            match self.nodes[id as usize] {
                Node::Constant(_) => {}
                Node::Input(alternative) => visit(alternative as usize),
                Node::Product(a, b) => pending.extend([a, b]),
                Node::Sum(a, b) | Node::Max(a, b) => pending.push(pick(id, a, b)),
            }
        }
    }
}

/// The node of the greater value, or else the first.
pub(crate) fn heavier(values: &[Scaled], a: Id, b: Id) -> Id {
    if values[b as usize] > values[a as usize] { b } else { a }
}
