//! Keeping what a root uses, and making one wide gate of nested gates of the same kind.

use super::graph::{Graph, Id, Kind, Visit};

/// A copy of what `root` uses. A gate moves into its parent if it has only one, of its own kind.
pub(super) fn flatten(graph: &Graph, root: Id) -> Graph {
    let len = root as usize + 1;
    let mut uses = vec![0u8; len];
    let order = graph.post_order(&[root], |id| {
        let uses = &mut uses[id as usize];
        *uses = uses.saturating_add(1);
        if *uses == 1 { Visit::WithOperands } else { Visit::Skip }
    });

    let mut absorbed = vec![false; len];
    for &id in &order {
        for &operand in graph.operands(id) {
            absorbed[operand as usize] = uses[operand as usize] == 1
                && matches!(graph.kind(id), Kind::Gate(_))
                && graph.kind(id) == graph.kind(operand);
        }
    }

    let mut flat = Graph::default();
    let mut copies: Vec<Id> = vec![0; len];
    // The last gate that took each node of the copy, to drop repeated operands. Node 0 is no gate.
    let mut taken_by: Vec<Id> = vec![0; order.len()];
    let (mut pending, mut operands) = (Vec::new(), Vec::new());
    for id in order.into_iter().filter(|&id| !absorbed[id as usize]) {
        copies[id as usize] = match graph.kind(id) {
            Kind::Leaf(leaf) => flat.add_leaf(graph.leaves[leaf as usize]),
            Kind::Not => flat.add(Kind::Not, [copies[graph.operands(id)[0] as usize]]),
            Kind::Gate(gate) => {
                pending.extend(graph.operands(id).iter().rev());
                while let Some(operand) = pending.pop() {
                    let copy = copies[operand as usize];
                    if absorbed[operand as usize] {
                        pending.extend(graph.operands(operand).iter().rev());
                    } else if taken_by[copy as usize] != id {
                        taken_by[copy as usize] = id;
                        operands.push(copy);
                    }
                }
                let copy = flat.add_gate(gate, operands.iter().copied());
                operands.clear();
                copy
            }
        };
    }
    flat
}
