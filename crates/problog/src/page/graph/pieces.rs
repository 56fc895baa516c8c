//! Sets of connected nodes.

use std::collections::HashMap;

use problog_bdd::internal::UnionFind;

use super::Node;

#[derive(Default)]
pub(super) struct Pieces {
    numbers: HashMap<Node, u32>,
    sets: UnionFind,
}

impl Pieces {
    /// Whether the ends were apart.
    pub(super) fn join(&mut self, ends: &[Node; 2]) -> bool {
        let number =
            |end: &Node| *self.numbers.entry(end.clone()).or_insert_with(|| self.sets.add());
        let [one, other] = ends.each_ref().map(number);
        self.sets.union(one, other)
    }
}
