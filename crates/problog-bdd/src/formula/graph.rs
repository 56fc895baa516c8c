//! The flat and/or/not graph on which every stage works.

use std::ops::Range;

use crate::probability::Chance;

/// The position of a node in a [`Graph`].
pub(super) type Id = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gate {
    And,
    Or,
}

impl Gate {
    /// The chance of this gate over two independent events.
    pub(super) fn join(self, left: Chance, right: Chance) -> Chance {
        match self {
            Self::And => left.choose(right, Chance::NEVER),
            Self::Or => left.choose(Chance::ALWAYS, right),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// An independent random variable, by its position in [`Graph::leaves`].
    Leaf(u32),
    Not,
    /// Has two or more operands.
    Gate(Gate),
}

/// Nodes without constants, each after its operands. Once flattened, the last node is the root and
/// uses all others.
#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    kinds: Vec<Kind>,
    /// Where each node's operands end in `operands`; they start where the previous node's end.
    ends: Vec<usize>,
    operands: Vec<Id>,
    pub(super) leaves: Vec<Chance>,
}

impl Graph {
    pub(super) fn len(&self) -> usize {
        self.kinds.len()
    }

    pub(super) fn ids(&self) -> Range<Id> {
        0..self.len() as Id
    }

    pub(super) fn root(&self) -> Id {
        self.len() as Id - 1
    }

    pub(super) fn kind(&self, id: Id) -> Kind {
        self.kinds[id as usize]
    }

    pub(super) fn operands(&self, id: Id) -> &[Id] {
        let start = id.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.operands[start..self.ends[id as usize]]
    }

    pub(super) fn add(&mut self, kind: Kind, operands: impl IntoIterator<Item = Id>) -> Id {
        self.kinds.push(kind);
        self.operands.extend(operands);
        self.ends.push(self.operands.len());
        self.root()
    }

    pub(super) fn add_leaf(&mut self, chance: Chance) -> Id {
        self.leaves.push(chance);
        self.add(Kind::Leaf(self.leaves.len() as u32 - 1), [])
    }

    /// A gate over one operand is that operand.
    pub(super) fn add_gate(&mut self, gate: Gate, ids: impl Iterator<Item = Id> + Clone) -> Id {
        let mut peek = ids.clone();
        match (peek.next(), peek.next()) {
            (Some(only), None) => only,
            _ => self.add(Kind::Gate(gate), ids),
        }
    }

    /// The nodes under `roots`, depth first from left to right, each after its operands. `enter` is
    /// asked at every edge, and must say yes at most once for each node.
    pub(super) fn post_order(&self, roots: &[Id], mut enter: impl FnMut(Id) -> Visit) -> Vec<Id> {
        let mut order = Vec::new();
        let mut stack = vec![(None, roots.iter())];
        while let Some((parent, rest)) = stack.last_mut() {
            match rest.next() {
                Some(&id) => match enter(id) {
                    Visit::Skip => {}
                    Visit::Alone => order.push(id),
                    Visit::WithOperands => stack.push((Some(id), self.operands(id).iter())),
                },
                None => {
                    order.extend(*parent);
                    stack.pop();
                }
            }
        }
        order
    }
}

/// What [`Graph::post_order`] does with a node.
pub(super) enum Visit {
    Skip,
    Alone,
    WithOperands,
}
