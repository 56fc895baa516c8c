//! One diagram for a whole formula, to be looked at. A probability needs only those of its parts.

use rustc_hash::FxHashMap;

use super::graph::Visit;
use super::order::Heuristic;
use super::{Formula, Node, build, flatten};
use crate::{Backend, BddError, Diagram, Limits, Link};

impl Formula {
    /// The diagram of `root`, and the id of each of its variables, from the top down. It has the
    /// best of a few orders. A variable of probability 0 or 1 is a constant.
    ///
    /// # Errors
    ///
    /// If no order fits the limits, or the backend fails.
    ///
    /// # Panics
    ///
    /// May panic if given a node of another formula, here or earlier.
    pub fn diagram(
        &self,
        root: Node,
        backend: &dyn Backend,
        limits: &Limits,
    ) -> Result<(Diagram, Vec<u32>), BddError> {
        let root = match root {
            Node::FALSE => return Ok((Diagram::new(Vec::new(), Link::False)?, Vec::new())),
            Node::TRUE => return Ok((Diagram::new(Vec::new(), Link::True)?, Vec::new())),
            Node(root) => root,
        };
        let graph = flatten::flatten(&self.graph, root);
        // Flattening numbers the leaves in the order of this search.
        let mut is_seen = vec![false; self.graph.len()];
        let used = self.graph.post_order(&[root], |id| {
            let was_seen = std::mem::replace(&mut is_seen[id as usize], true);
            if was_seen { Visit::Skip } else { Visit::WithOperands }
        });
        let id_of: FxHashMap<_, _> =
            self.variables.iter().map(|(&id, node)| (node.0, id)).collect();
        let ids: Vec<u32> = used.iter().filter_map(|node| id_of.get(node).copied()).collect();

        let leaves: Vec<u32> = (0..).take(ids.len()).collect();
        let mut built = Vec::new();
        for heuristic in [Heuristic::FirstUse, Heuristic::Anchored, Heuristic::Literal] {
            let order = heuristic.order(&graph, &leaves, limits)?;
            match build::diagram(&graph, &order, backend, usize::MAX, limits) {
                Ok(diagram) => built.push((diagram, order)),
                Err(BddError::OutOfMemory) => {}
                Err(error) => return Err(error),
            }
        }
        let smallest = built.into_iter().min_by_key(|(diagram, _)| diagram.decisions().len());
        let (diagram, order) = smallest.ok_or(BddError::OutOfMemory)?;
        Ok((diagram, order.iter().map(|&leaf| ids[leaf as usize]).collect()))
    }
}
