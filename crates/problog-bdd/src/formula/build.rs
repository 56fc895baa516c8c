//! Building the diagram of a graph, bottom up.

use super::graph::{Gate, Graph, Id, Kind};
use crate::{Backend, BddError, Diagram, Handle, Limits, Manager};

/// The diagram of `graph`, whose variable `i` is the leaf `order[i]`.
pub(super) fn diagram(
    graph: &Graph,
    order: &[u32],
    backend: &dyn Backend,
    max_nodes: usize,
    limits: &Limits,
) -> Result<Diagram, BddError> {
    let manager = limits.open(backend, order.len(), max_nodes)?;
    let mut builder = Builder { manager, limits };

    let mut levels = vec![0; order.len()];
    for (level, &leaf) in (0..).zip(order) {
        levels[leaf as usize] = level;
    }
    let mut last_user: Vec<Id> = vec![0; graph.len()];
    for id in graph.ids() {
        graph.operands(id).iter().for_each(|&operand| last_user[operand as usize] = id);
    }

    let mut handles: Vec<Handle> = Vec::with_capacity(graph.len());
    // The level of each node's first leaf. Operands that begin near each other are joined first.
    let mut places: Vec<u32> = Vec::with_capacity(graph.len());
    for id in graph.ids() {
        let mut operands = graph.operands(id).to_vec();
        places.push(match graph.kind(id) {
            Kind::Leaf(leaf) => levels[leaf as usize],
            _ => places[operands[0] as usize],
        });
        let is_leaf = |&operand: &Id| matches!(graph.kind(operand), Kind::Leaf(_));
        operands.sort_unstable_by_key(|id| (!is_leaf(id), places[*id as usize], *id));
        operands.dedup();
        let inputs: Vec<_> = operands.iter().map(|&operand| handles[operand as usize]).collect();
        handles.push(match graph.kind(id) {
            Kind::Leaf(leaf) => builder.manager.variable(levels[leaf as usize])?,
            Kind::Not => builder.manager.not(inputs[0])?,
            // Leaves are joined among themselves, so that a large operand is copied only once.
            Kind::Gate(gate) => match inputs.split_at(operands.partition_point(is_leaf)) {
                ([], all) | (all, []) => builder.join_all(gate, all)?,
                (leaves, rest) => builder.join(gate, leaves, rest)?,
            },
        });
        for operand in operands.into_iter().filter(|&operand| last_user[operand as usize] == id) {
            builder.manager.release(handles[operand as usize]);
        }
    }
    builder.manager.export(handles[graph.root() as usize])
}

struct Builder<'a> {
    manager: Box<dyn Manager>,
    limits: &'a Limits,
}

impl Builder<'_> {
    /// Joins operands as a balanced tree, since an operation may cost the size of its result. A
    /// single operand is joined with itself, so the handle is always a new one.
    fn join_all(&mut self, gate: Gate, operands: &[Handle]) -> Result<Handle, BddError> {
        let middle = operands.len() / 2;
        self.join(gate, &operands[..middle.max(1)], &operands[middle..])
    }

    fn join(&mut self, gate: Gate, left: &[Handle], right: &[Handle]) -> Result<Handle, BddError> {
        let mut side = |operands: &[Handle]| match operands {
            [only] => Ok(*only),
            _ => self.join_all(gate, operands),
        };
        let (first, second) = (side(left)?, side(right)?);
        self.limits.poll()?;
        let result = match gate {
            Gate::And => self.manager.and(first, second)?,
            Gate::Or => self.manager.or(first, second)?,
        };
        for (handle, operands) in [(first, left), (second, right)] {
            if operands.len() > 1 {
                self.manager.release(handle);
            }
        }
        Ok(result)
    }
}
