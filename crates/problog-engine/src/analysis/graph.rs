//! A directed graph over numbered nodes.

#[derive(Clone)]
pub(super) struct Graph {
    pub edges: Vec<Vec<usize>>,
}

impl Graph {
    pub(super) fn new(nodes: usize) -> Self {
        Self { edges: vec![Vec::new(); nodes] }
    }

    pub(super) fn reversed(&self) -> Self {
        let mut reversed = Self::new(self.edges.len());
        for (from, targets) in self.edges.iter().enumerate() {
            targets.iter().for_each(|&to| reversed.edges[to].push(from));
        }
        reversed
    }

    /// The nodes that can be reached from the `seeds`, without passing through `barrier`.
    pub(super) fn reach(
        &self,
        seeds: impl IntoIterator<Item = usize>,
        barrier: Option<usize>,
    ) -> Vec<bool> {
        let mut reached = vec![false; self.edges.len()];
        let mut pending: Vec<usize> = seeds.into_iter().collect();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut reached[node], true) && Some(node) != barrier {
                pending.extend(&self.edges[node]);
            }
        }
        reached
    }

    /// The strongly connected components of the graph without `barrier`, by Kosaraju's two passes.
    pub(super) fn components(&self, reversed: &Self, barrier: usize) -> Vec<Vec<usize>> {
        let mut is_seen = vec![false; self.edges.len()];
        is_seen[barrier] = true;
        let mut is_placed = is_seen.clone();
        let mut finished = Vec::new();
        let mut path: Vec<(usize, bool)> =
            (0..self.edges.len()).map(|node| (node, false)).collect();
        while let Some((node, leaving)) = path.pop() {
            if leaving {
                finished.push(node);
            } else if !std::mem::replace(&mut is_seen[node], true) {
                path.push((node, true));
                path.extend(self.edges[node].iter().map(|&next| (next, false)));
            }
        }
        let mut components = Vec::new();
        for &root in finished.iter().rev() {
            let mut members = Vec::new();
            let mut pending = vec![root];
            while let Some(node) = pending.pop() {
                if !std::mem::replace(&mut is_placed[node], true) {
                    members.push(node);
                    pending.extend(&reversed.edges[node]);
                }
            }
            if !members.is_empty() {
                components.push(members);
            }
        }
        components
    }
}
