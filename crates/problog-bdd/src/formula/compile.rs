//! Building the diagram of a part, bottom up.

use super::graph::{Gate, Graph, Id, Kind};
use super::{order, twins};
use crate::probability::Chance;
use crate::{Backend, BddError, Handle, Limits, Manager};

/// The chance of a part that does not split.
pub(super) fn chance(
    part: &Graph,
    backend: &dyn Backend,
    limits: &Limits,
) -> Result<Chance, BddError> {
    let (graph, _) = twins::merge(part);
    let order = order::first_use(&graph);
    let mut manager = backend.open(order.len(), limits.max_nodes())?;
    if let Some(interrupt) = &limits.interrupt {
        manager.set_interrupt(interrupt.clone());
    }
    let mut levels = vec![0; order.len()];
    for (level, &leaf) in (0..).zip(&order) {
        levels[leaf as usize] = level;
    }
    let mut last_user: Vec<Id> = vec![0; graph.len()];
    for id in graph.ids() {
        graph.operands(id).iter().for_each(|&operand| last_user[operand as usize] = id);
    }
    let mut handles: Vec<Handle> = Vec::new();
    for id in graph.ids() {
        let mut operands = graph.operands(id).to_vec();
        operands.sort_unstable();
        operands.dedup();
        let inputs: Vec<_> = operands.iter().map(|&operand| handles[operand as usize]).collect();
        handles.push(match graph.kind(id) {
            Kind::Leaf(leaf) => manager.variable(levels[leaf as usize])?,
            Kind::Not => manager.not(inputs[0])?,
            Kind::Gate(gate) => join(manager.as_mut(), gate, &inputs, limits)?,
        });
        for operand in operands.into_iter().filter(|&operand| last_user[operand as usize] == id) {
            manager.release(handles[operand as usize]);
        }
    }
    let diagram = manager.export(handles[graph.root() as usize])?;
    Ok(diagram.chance(|level| graph.leaves[order[level as usize] as usize]))
}

/// Joins operands as a balanced tree, into a new handle.
fn join(
    manager: &mut dyn Manager,
    gate: Gate,
    operands: &[Handle],
    limits: &Limits,
) -> Result<Handle, BddError> {
    let mut half = |operands: &[Handle]| match operands {
        [only] => Ok((*only, false)),
        _ => join(manager, gate, operands, limits).map(|handle| (handle, true)),
    };
    let middle = operands.len() / 2;
    let (left, right) = (half(&operands[..middle.max(1)])?, half(&operands[middle..])?);
    limits.poll()?;
    let result = match gate {
        Gate::And => manager.and(left.0, right.0)?,
        Gate::Or => manager.or(left.0, right.0)?,
    };
    for (handle, owned) in [left, right] {
        if owned {
            manager.release(handle);
        }
    }
    Ok(result)
}
