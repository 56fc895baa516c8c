//! A directed graph over numbered nodes.

/// From a node to a node.
pub(super) type Edge = (usize, usize);

/// It is kept in two arrays, since every program has the hundreds of nodes of the library.
pub(super) struct Graph {
    /// Where each node's targets start, and where the last one's end.
    starts: Vec<usize>,
    targets: Vec<usize>,
}

impl Graph {
    pub(super) fn new(nodes: usize, edges: impl DoubleEndedIterator<Item = Edge> + Clone) -> Self {
        let mut starts = vec![0; nodes + 1];
        edges.clone().for_each(|(from, _)| starts[from] += 1);
        (1..=nodes).for_each(|node| starts[node] += starts[node - 1]);
        let mut targets = vec![0; starts[nodes]];
        for (from, to) in edges.rev() {
            starts[from] -= 1;
            targets[starts[from]] = to;
        }
        Self { starts, targets }
    }

    pub(super) fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn targets(&self, node: usize) -> &[usize] {
        &self.targets[self.starts[node]..self.starts[node + 1]]
    }

    pub(super) fn reversed(&self) -> Self {
        let arrivals = |from| self.targets(from).iter().map(move |&to| (to, from));
        Self::new(self.nodes(), (0..self.nodes()).flat_map(arrivals))
    }

    /// The nodes that can be reached from the `seeds`, without passing through `barrier`.
    pub(super) fn reach(
        &self,
        seeds: impl IntoIterator<Item = usize>,
        barrier: Option<usize>,
    ) -> Vec<bool> {
        let mut reached = vec![false; self.nodes()];
        let mut pending: Vec<usize> = seeds.into_iter().collect();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut reached[node], true) && Some(node) != barrier {
                pending.extend(self.targets(node));
            }
        }
        reached
    }

    /// The strongly connected components among the nodes that `are_in`, by Kosaraju's two passes.
    pub(super) fn components(
        &self,
        reversed: &Self,
        are_in: impl Fn(usize) -> bool,
    ) -> Vec<Vec<usize>> {
        let mut is_seen: Vec<bool> = (0..self.nodes()).map(|node| !are_in(node)).collect();
        let mut is_placed = is_seen.clone();
        let mut finished = Vec::new();
        let mut path: Vec<(usize, bool)> =
            (0..self.nodes()).filter(|&node| are_in(node)).map(|node| (node, false)).collect();
        while let Some((node, leaving)) = path.pop() {
            if leaving {
                finished.push(node);
            } else if !std::mem::replace(&mut is_seen[node], true) {
                path.push((node, true));
                path.extend(self.targets(node).iter().map(|&next| (next, false)));
            }
        }
        let mut components = Vec::new();
        for &root in finished.iter().rev() {
            let mut members = Vec::new();
            let mut pending = vec![root];
            while let Some(node) = pending.pop() {
                if !std::mem::replace(&mut is_placed[node], true) {
                    members.push(node);
                    pending.extend(reversed.targets(node));
                }
            }
            if !members.is_empty() {
                components.push(members);
            }
        }
        components
    }
}
