//! Reachability in sparse networks, ladders and grids.

use super::model::{Model, Variant, probability};
use crate::random::Random;

type Link = (usize, usize, f64);

const HUBS: usize = 5;

/// Like a network of genes: a few hubs, and many nodes that hang on one or both ends of an earlier
/// link. Its treewidth is below the number of hubs.
pub(super) fn sparse(nodes: usize, variant: Variant, random: &mut Random) -> Model {
    let mut ends: Vec<_> = (0..HUBS).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
    let between_hubs = ends.len();
    // The link that each detour avoids, and the first of its own two.
    let mut detours = Vec::new();
    for node in HUBS..nodes {
        let link = random.below(ends.len());
        let (a, b) = ends[link];
        if random.below(3) > 0 {
            detours.push((link, ends.len()));
            ends.push((node, b));
        }
        ends.push((node, a));
    }
    let links: Vec<_> = ends.iter().map(|&(a, b)| (a, b, probability(random, 0.05, 0.4))).collect();

    let mut merged = links.clone();
    for &(link, first) in detours.iter().rev() {
        merged[link].2 += (1.0 - merged[link].2) * merged[first].2 * merged[first + 1].2;
    }
    let query = |(from, to)| (path(from, to), Some(joined(&merged[..between_hubs], from, to)));
    Model {
        clauses: undirected(&links, variant),
        queries: [(0, 1), (0, 2), (1, 2)].map(query).into(),
    }
}

/// The probability of a path between two hubs, as a sum over the worlds of a few links.
fn joined(links: &[Link], from: usize, to: usize) -> f64 {
    let weight_if_joined = |world: usize| {
        let mut parts: [usize; HUBS] = std::array::from_fn(|hub| hub);
        let mut weight = 1.0;
        for (place, &(a, b, probability)) in links.iter().enumerate() {
            if world >> place & 1 == 1 {
                parts = parts.map(|part| if part == parts[a] { parts[b] } else { part });
                weight *= probability;
            } else {
                weight *= 1.0 - probability;
            }
        }
        if parts[from] == parts[to] { weight } else { 0.0 }
    };
    (0..1 << links.len()).map(weight_if_joined).sum()
}

/// A long one has a tiny probability.
pub(super) fn weak_ladder(rungs: usize, variant: Variant, random: &mut Random) -> Model {
    ladder(rungs, variant, || probability(random, 0.5, 0.9))
}

pub(super) fn strong_ladder(rungs: usize, variant: Variant, random: &mut Random) -> Model {
    ladder(rungs, variant, || probability(random, 0.99, 0.999))
}

/// From corner to opposite corner. Rung i joins the nodes 2i, at the top, and 2i + 1.
fn ladder(rungs: usize, variant: Variant, mut draw: impl FnMut() -> f64) -> Model {
    let first = draw();
    let mut links = vec![(0, 1, first)];
    // Which ends of the last rung so far are joined to node 0.
    let (mut both, mut top, mut bottom) = (first, 1.0 - first, 0.0);
    for node in (2..2 * rungs).step_by(2) {
        let [upper, lower, rung] = [draw(), draw(), draw()];
        links.extend([
            (node - 2, node, upper),
            (node - 1, node + 1, lower),
            (node, node + 1, rung),
        ]);
        let by_upper = (top + both * (1.0 - lower)) * upper;
        let by_lower = (bottom + both * (1.0 - upper)) * lower;
        both = both * upper * lower + (by_upper + by_lower) * rung;
        (top, bottom) = (by_upper * (1.0 - rung), by_lower * (1.0 - rung));
    }
    let queries = vec![(path(0, 2 * rungs - 1), Some(both + bottom))];
    Model { clauses: undirected(&links, variant), queries }
}

/// Arcs lead right, down and diagonally.
pub(super) fn grid(side: usize, variant: Variant, random: &mut Random) -> Model {
    let mut clauses = path_rules(variant);
    // The chance of each set of reached nodes among the last side + 1. Bit 0 is the latest.
    let sets = 2 << side;
    let mut reached = vec![0.0; sets];
    reached[1] = 1.0;
    for node in 1..side * side {
        let steps = [(0, 1), (1, 0), (1, 1)].into_iter();
        let steps = steps.filter(|&(down, right)| node / side >= down && node % side >= right);
        let arcs: Vec<_> = steps
            .map(|(down, right)| (down * side + right, probability(random, 0.2, 0.6)))
            .collect();
        clauses.extend(arcs.iter().map(|&(length, p)| fact("edge", (node - length, node, p))));
        let mut next = vec![0.0; sets];
        for (set, chance) in reached.iter().enumerate() {
            let useful = arcs.iter().filter(|(length, _)| set >> (length - 1) & 1 == 1);
            let missed: f64 = useful.map(|(_, probability)| 1.0 - probability).product();
            next[2 * set % sets] += chance * missed;
            next[2 * set % sets + 1] += chance * (1.0 - missed);
        }
        reached = next;
    }
    let last = reached.iter().skip(1).step_by(2).sum();
    Model { clauses, queries: vec![(path(0, side * side - 1), Some(last))] }
}

/// A search from one node tries each link in one direction only. So whether the two directions are
/// one fact or two independent ones changes no probability of a path.
fn undirected(links: &[Link], variant: Variant) -> Vec<String> {
    let mut clauses = path_rules(variant);
    if variant == Variant::Symmetric {
        clauses.extend(["edge(X,Y) :- link(X,Y)", "edge(X,Y) :- link(Y,X)"].map(String::from));
        clauses.extend(links.iter().map(|&link| fact("link", link)));
    } else {
        let arcs = links.iter().flat_map(|&(a, b, p)| [(a, b, p), (b, a, p)]);
        clauses.extend(arcs.map(|arc| fact("edge", arc)));
    }
    clauses
}

fn path_rules(variant: Variant) -> Vec<String> {
    let body =
        if variant == Variant::Left { "path(X,Z), edge(Z,Y)" } else { "edge(X,Z), path(Z,Y)" };
    vec!["path(X,Y) :- edge(X,Y)".to_owned(), format!("path(X,Y) :- {body}")]
}

fn fact(predicate: &str, (from, to, probability): Link) -> String {
    format!("{probability}::{predicate}(n{from},n{to})")
}

fn path(from: usize, to: usize) -> String {
    format!("path(n{from},n{to})")
}
