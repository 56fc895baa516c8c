//! Merging variables that always occur together.
//!
//! Leaves are *twins* if they are operands of the same gates, and those are all conjunctions or all
//! disjunctions. Only their conjunction or disjunction matters then, and one variable can stand for
//! it. In a network, the edges of a path without junctions are twins.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Id, Kind};

/// A copy of `graph` with twins merged, and the leaf of the copy that each leaf went into.
pub(super) fn merge(graph: &Graph) -> (Graph, Vec<u32>) {
    let mut parents = vec![Vec::new(); graph.leaves.len()];
    for id in graph.ids() {
        for &operand in graph.operands(id) {
            if let Kind::Leaf(leaf) = graph.kind(operand) {
                parents[leaf as usize].push(id);
            }
        }
    }

    let mut merged = Graph::default();
    let mut merged_leaves = vec![0; graph.leaves.len()];
    let mut leaf_with_parents: FxHashMap<&[Id], u32> = FxHashMap::default();
    // None for a leaf that an earlier twin stands for.
    let mut copies: Vec<Option<Id>> = Vec::with_capacity(graph.len());
    for id in graph.ids() {
        let operands = graph.operands(id).iter().filter_map(|&operand| copies[operand as usize]);
        let copy = match graph.kind(id) {
            Kind::Not => Some(merged.add(Kind::Not, operands)),
            Kind::Gate(gate) => Some(merged.add_gate(gate, operands)),
            Kind::Leaf(leaf) => {
                let (parents, chance) = (&parents[leaf as usize], graph.leaves[leaf as usize]);
                let fresh = merged.leaves.len() as u32;
                let mut target = fresh;
                if let kind @ Kind::Gate(gate) = graph.kind(parents[0])
                    && parents.iter().all(|&parent| graph.kind(parent) == kind)
                {
                    target = *leaf_with_parents.entry(parents).or_insert(fresh);
                    if let Some(twin) = merged.leaves.get_mut(target as usize) {
                        *twin = gate.join(*twin, chance);
                    }
                }
                merged_leaves[leaf as usize] = target;
                (target == fresh).then(|| merged.add_leaf(chance))
            }
        };
        copies.push(copy);
    }
    (merged, merged_leaves)
}
