//! Sets of paths through networks, whose diagrams are small only in a good order of the variables.

use problog_bdd::{Formula, Limits, Node};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{assert_close, every_backend, seeded};

/// An undirected edge and its probability.
type Edge = (u32, u32, f64);

/// "Some simple path continues `path` to `goal`", nested as a trie of proofs is.
fn paths(formula: &mut Formula, edges: &[Edge], path: &mut Vec<u32>, goal: u32) -> Node {
    let here = path[path.len() - 1];
    if here == goal {
        return formula.constant(true);
    }
    let mut alternatives = Vec::new();
    for (id, &(from, to, probability)) in (0..).zip(edges) {
        let next = if from == here { to } else { from };
        if (from == here || to == here) && !path.contains(&next) {
            path.push(next);
            let operands = [formula.variable(id, probability), paths(formula, edges, path, goal)];
            alternatives.push(formula.and(&operands));
            path.pop();
        }
    }
    formula.or(&alternatives)
}

/// The probability of reaching `goal`, by deciding one edge out of the reached set at a time.
fn reliability(edges: &[Edge], reached: u32, goal: u32) -> f64 {
    if reached >> goal & 1 == 1 {
        return 1.0;
    }
    let leaves = |&(from, to, _): &Edge| (reached >> from ^ reached >> to) & 1 == 1;
    let Some(position) = edges.iter().position(leaves) else { return 0.0 };
    let mut rest = edges.to_vec();
    let (from, to, probability) = rest.remove(position);
    probability * reliability(&rest, reached | 1 << from | 1 << to, goal)
        + (1.0 - probability) * reliability(&rest, reached, goal)
}

#[track_caller]
fn check(edges: &[Edge], goal: u32, expected: f64) {
    let mut formula = Formula::default();
    let root = paths(&mut formula, edges, &mut vec![0], goal);
    for backend in every_backend() {
        assert_close(
            formula.probability(root, &*backend, &Limits::default()).unwrap().to_f64(),
            expected,
        );
    }
}

#[test]
fn a_road_with_a_bypass_at_every_stretch() {
    let stretches = 12;
    let road = (0..stretches).map(|i| (i, i + 1, 0.5));
    let bypasses = (0..stretches).flat_map(|i| [(i, 100 + i, 0.5), (100 + i, i + 1, 0.5)]);
    let edges: Vec<_> = road.chain(bypasses).collect();
    check(&edges, stretches, 0.625f64.powi(stretches as i32));
}

#[test]
fn a_grid_fits_in_little_memory() {
    let (width, nodes) = (3, 24);
    let across = (0..nodes).filter(|i| i % width > 0).map(|i| (i - 1, i, 0.5));
    let down = (width..nodes).map(|i| (i - width, i, 0.5));
    let edges: Vec<_> = down.chain(across).collect();
    let mut formula = Formula::default();
    let root = paths(&mut formula, &edges, &mut vec![0], nodes - 1);
    // Ample for an order that sweeps the grid row by row.
    let limits = Limits::default().max_bytes(4000 * 64);
    for backend in problog_bdd::backends() {
        assert!(formula.probability(root, &*backend, &limits).is_ok());
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn paths_agree_with_reliability(edges in vec((0..11u32, 0..11u32, 0.05..0.95), 18..27)) {
        check(&edges, 10, reliability(&edges, 1, 10));
    }
}
