//! The layer of each node, and the slots of each edge.

use super::{Edge, Point};

const BALANCING_ROUNDS: usize = 8;

/// Room in a layer for a node, a label or a passing edge.
pub(super) struct Slot {
    pub layer: usize,
    pub size: Point,
    /// The slots that it is joined to in the layer before and in the one after, with weights.
    pub neighbours: [Vec<(usize, f64)>; 2],
}

pub(super) struct Chain {
    /// By rising layer, with a node at each end.
    pub slots: Vec<usize>,
    pub label: usize,
    /// Whether the edge begins at the last slot.
    pub is_reversed: bool,
}

pub(super) struct Layers {
    /// The nodes come first.
    pub slots: Vec<Slot>,
    pub node_count: usize,
    pub chains: Vec<Chain>,
    /// The slots of each layer, in order.
    pub rows: Vec<Vec<usize>>,
}

impl Layers {
    pub(super) fn new(node_sizes: &[Point], edges: &[Edge]) -> Self {
        let arcs = without_cycles(node_sizes.len(), edges);
        let ranks = ranks(node_sizes.len(), &arcs);
        let slot = |layer, size| Slot { layer, size, neighbours: Default::default() };
        let mut slots: Vec<Slot> =
            ranks.iter().zip(node_sizes).map(|(rank, &size)| slot(2 * rank, size)).collect();
        let mut rows = vec![Vec::new(); 2 * ranks.iter().max().unwrap_or(&0) + 1];
        let mut chains = Vec::new();
        for (edge, &[from, to]) in edges.iter().zip(&arcs) {
            let mut chain = vec![from];
            for layer in 2 * ranks[from] + 1..2 * ranks[to] {
                chain.push(slots.len());
                slots.push(slot(layer, [0.0; 2]));
            }
            chain.push(to);
            let label = chain[(chain.len() / 2 - 1) | 1];
            slots[label].size = edge.label_size;
            for pair in chain.windows(2) {
                slots[pair[0]].neighbours[1].push((pair[1], edge.weight));
                slots[pair[1]].neighbours[0].push((pair[0], edge.weight));
            }
            chains.push(Chain { slots: chain, label, is_reversed: from != edge.ends[0] });
        }
        slots.iter().enumerate().for_each(|(id, slot)| rows[slot.layer].push(id));
        Self { slots, node_count: node_sizes.len(), chains, rows }
    }
}

/// The ends of each edge, exchanged if it would close a cycle.
fn without_cycles(nodes: usize, edges: &[Edge]) -> Vec<[usize; 2]> {
    let mut successors = vec![Vec::new(); nodes];
    let arc = |&Edge { ends: [from, to], .. }: &Edge| {
        let (mut is_reached, mut pending) = (vec![false; nodes], vec![to]);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                pending.extend(&successors[node]);
            }
        }
        let [from, to] = if is_reached[from] { [to, from] } else { [from, to] };
        successors[from].push(to);
        [from, to]
    };
    edges.iter().map(arc).collect()
}

/// Each arc leads to a higher rank. A node with room to move goes where its arcs are shortest, or
/// else half way.
fn ranks(nodes: usize, arcs: &[[usize; 2]]) -> Vec<usize> {
    let mut ranks = vec![0_usize; nodes];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &[from, to] in arcs {
            has_changed |= ranks[to] <= ranks[from];
            ranks[to] = ranks[to].max(ranks[from] + 1);
        }
    }
    for node in (0..BALANCING_ROUNDS).flat_map(|_| (0..nodes).rev()) {
        let before = arcs.iter().filter(|arc| arc[1] == node).map(|arc| ranks[arc[0]] + 1);
        let after = arcs.iter().filter(|arc| arc[0] == node).map(|arc| ranks[arc[1]] - 1);
        let balance = before.clone().count().cmp(&after.clone().count());
        ranks[node] = match (before.max(), after.min()) {
            (Some(least), Some(most)) if balance.is_eq() => least.midpoint(most),
            (_, Some(most)) if balance.is_lt() => most,
            (least, _) => least.unwrap_or(0),
        };
    }
    let mut used = ranks.clone();
    used.sort_unstable();
    used.dedup();
    ranks.iter().map(|rank| used.partition_point(|other| other < rank)).collect()
}
