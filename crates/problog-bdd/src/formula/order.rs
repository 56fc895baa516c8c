//! Choosing the order of the variables.

use super::graph::Graph;

/// The leaves in order of first use.
pub(super) fn first_use(graph: &Graph) -> Vec<u32> {
    (0..graph.leaves.len() as u32).collect()
}
