//! Sets of connected nodes.

use std::collections::HashMap;

use super::Node;

#[derive(Default)]
pub(super) struct Pieces {
    piece_of: HashMap<Node, usize>,
    merged_into: Vec<usize>,
}

impl Pieces {
    fn find(&mut self, node: &Node) -> usize {
        let mut piece = *self.piece_of.entry(node.clone()).or_insert_with(|| {
            self.merged_into.push(self.merged_into.len());
            self.merged_into.len() - 1
        });
        while self.merged_into[piece] != piece {
            self.merged_into[piece] = self.merged_into[self.merged_into[piece]];
            piece = self.merged_into[piece];
        }
        piece
    }

    /// Whether the ends were apart.
    pub(super) fn join(&mut self, ends: &[Node; 2]) -> bool {
        let [one, other] = ends.each_ref().map(|end| self.find(end));
        self.merged_into[other] = one;
        one != other
    }
}
