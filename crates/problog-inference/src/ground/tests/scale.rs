//! Programs on which a plain search, or a plain diagram, does not end.

use problog_bdd::{BddError, Limits};
use problog_circuit::CircuitError;
use problog_ground::{GroundProgram, Literal};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::Resources;
use super::{assert_close, atoms, best, define, either, fact, outcomes, rounds, with_resources};

pub(super) type Edge = (usize, usize, f64);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Recursion {
    Right,
    Left,
    Double,
}

/// Whether the first and the last node of an undirected graph are connected.
pub(super) fn closure(
    nodes: usize,
    edges: &[Edge],
    recursion: Recursion,
) -> (GroundProgram, Literal) {
    let mut program = GroundProgram::new();
    let edges: Vec<_> = edges.iter().map(|&(a, b, p)| (a, b, fact(&mut program, p))).collect();
    if recursion == Recursion::Double {
        let joined = atoms(&mut program, nodes * nodes);
        let joined = |a: usize, b: usize| joined[a * nodes + b];
        edges.iter().for_each(|&(a, b, edge)| program.add_rule(joined(a, b), &[edge]));
        for (a, b) in (0..nodes * nodes).map(|pair| (pair / nodes, pair % nodes)) {
            program.add_rule(joined(a, b), &[joined(b, a).into()]);
            for via in 0..nodes {
                program.add_rule(joined(a, b), &[joined(a, via).into(), joined(via, b).into()]);
            }
        }
        return (program, joined(0, nodes - 1).into());
    }
    let path = atoms(&mut program, nodes);
    let is_right = recursion == Recursion::Right;
    let (base, query) = if is_right { (nodes - 1, 0) } else { (0, nodes - 1) };
    for (a, b, edge) in edges.iter().flat_map(|&(a, b, edge)| [(a, b, edge), (b, a, edge)]) {
        if b == base {
            program.add_rule(path[a], &[edge]);
        }
        let rest = path[b].into();
        program.add_rule(path[a], &if is_right { [edge, rest] } else { [rest, edge] });
    }
    (program, path[query].into())
}

pub(super) fn complete(nodes: usize) -> Vec<Edge> {
    (0..nodes).flat_map(|b| (0..b).map(move |a| (a, b, 0.3))).collect()
}

pub(super) fn grid(side: usize, mut probability: impl FnMut() -> f64) -> Vec<Edge> {
    let across = (0..side * side).filter(|a| (a + 1) % side > 0).map(|a| (a, a + 1));
    let down = (side..side * side).map(|b| (b - side, b));
    across.chain(down).map(|(a, b)| (a, b, probability())).collect()
}

/// Two hidden states that each prefer to stay, and an observation of every step that favours the
/// first. The query is the conjunction of the observations.
pub(super) fn hidden_chain(steps: usize) -> (GroundProgram, Literal) {
    let mut program = GroundProgram::new();
    let mut states = outcomes(&mut program, &[0.5, 0.5]);
    let mut observations = Vec::new();
    for _ in 0..steps {
        let moves = [[0.7, 0.3], [0.3, 0.7]].map(|row| outcomes(&mut program, &row));
        let arrive = |to: usize| [[states[0], moves[0][to]], [states[1], moves[1][to]]];
        states = [0, 1].map(arrive).map(|[a, b]| define(&mut program, &[&a, &b])).to_vec();
        let [a, b] = [[0.6, 0.4], [0.4, 0.6]].map(|row| outcomes(&mut program, &row)[0]);
        observations.push(define(&mut program, &[&[states[0], a], &[states[1], b]]));
    }
    let query = define(&mut program, &[&observations]);
    (program, query)
}

pub(super) fn alternatives(
    program: &mut GroundProgram,
    count: usize,
    second: impl Fn(usize) -> f64,
) -> Vec<Literal> {
    let part = |at| {
        let [a, b] = [0.5, second(at)].map(|probability| fact(program, probability));
        define(program, &[&[a], &[b]])
    };
    (0..count).map(part).collect()
}

#[test]
fn every_closure_of_a_complete_graph_has_its_simple_paths() {
    for recursion in [Recursion::Right, Recursion::Left, Recursion::Double] {
        let (program, query) = closure(6, &complete(6), recursion);
        let paths = best(&program, query, usize::MAX, true);
        assert_eq!(paths.len(), 65);
        assert_close(either(&program, &paths), 0.61696638768);
        let (all, _) = with_resources(|r| rounds(&program, &[query], &[], (0.0, 0.5), r));
        assert_close(all[0].last().unwrap().1, 0.61696638768);

        let (program, query) = closure(12, &complete(12), recursion);
        assert_eq!(best(&program, query, 2, true).len(), 11);
    }
}

#[test]
fn one_of_very_many_best_paths_is_found() {
    for recursion in [Recursion::Right, Recursion::Left] {
        let (program, query) = closure(900, &grid(30, || 0.9), recursion);
        assert_close(best(&program, query, 1, false)[0].probability, 0.9f64.powi(58));
    }
}

#[test]
fn a_symmetric_doubly_recursive_closure_has_its_shortest_path() {
    let (program, query) = closure(25, &grid(5, || 0.5), Recursion::Double);
    assert_close(best(&program, query, 1, false)[0].probability, 0.5f64.powi(8));
}

#[test]
fn the_proofs_of_a_negated_closure_are_its_minimal_cuts() {
    let (program, query) = closure(5, &complete(5), Recursion::Right);
    let cuts = best(&program, !query, usize::MAX, true);
    assert_eq!(cuts.len(), 8);
    let paths = best(&program, query, usize::MAX, true);
    assert_close(either(&program, &cuts) + either(&program, &paths), 1.0);
}

#[test]
fn what_lies_behind_the_end_of_a_path_is_not_searched() {
    let mut edges = grid(15, || 0.9);
    edges.iter_mut().for_each(|(a, b, _)| (*a, *b) = (*a + 1, *b + 1));
    edges.push((0, 225, 0.5));
    let (program, query) = closure(226, &edges, Recursion::Right);
    assert_eq!(best(&program, query, usize::MAX, true).len(), 1);
}

#[test]
fn a_wide_network_has_the_same_best_paths_from_either_end() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let edges = grid(20, || rng.random_range(0.1..0.9));
    let [right, left] = [Recursion::Right, Recursion::Left].map(|recursion| {
        let (program, query) = closure(400, &edges, recursion);
        best(&program, query, 256, true)
    });
    assert_eq!(right.len(), 256);
    assert_eq!(right, left);
}

#[test]
fn bounds_end_at_the_memory_limit_with_a_valid_interval() {
    let (program, query) = closure(900, &grid(30, || 0.6), Recursion::Right);
    let limits = Limits::default().max_bytes(1 << 20);
    let (all, ended) = with_resources(|resources| {
        rounds(&program, &[query], &[], (0.0, 0.5), &Resources { limits: &limits, ..*resources })
    });
    assert!(matches!(ended, Err(CircuitError::Diagram(BddError::OutOfMemory))));
    let &(_, lower, upper) = all[0].last().unwrap();
    assert!(lower < 0.1 && 0.1 < upper && upper < 0.84);
}

#[test]
fn a_hidden_chain_has_its_viterbi_path() {
    let (program, query) = hidden_chain(100);
    let proofs = best(&program, query, 2, true);
    assert_close(proofs[0].probability, 0.5 * 0.42f64.powi(100));
    assert_close(proofs[1].probability, 0.5 * 0.42f64.powi(99) * 0.18);
    assert_close(either(&program, &proofs), proofs.iter().map(|proof| proof.probability).sum());
}

#[test]
fn independent_alternatives_are_not_multiplied_out() {
    let mut program = GroundProgram::new();
    let tied = alternatives(&mut program, 300, |_| 0.5);
    let distinct = alternatives(&mut program, 300, |at| 0.3 - at as f64 / 1e3);
    let [tied, distinct] = [tied, distinct].map(|parts| define(&mut program, &[&parts]));
    assert_close(best(&program, tied, 1, false)[0].probability, 0.5f64.powi(300));
    let proofs = best(&program, distinct, 100, true);
    assert_close(proofs[99].probability, 0.5f64.powi(299) * 0.202);
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    const LENGTH: usize = 100_000;
    let edges: Vec<Edge> = (0..LENGTH).map(|a| (a, a + 1, 0.9999)).collect();
    let (program, query) = closure(LENGTH + 1, &edges, Recursion::Right);
    let proofs = best(&program, query, 2, true);
    assert_eq!(proofs.len(), 1);
    assert!(proofs[0].literals.is_sorted());
    assert_close(proofs[0].probability, 0.9999f64.powi(LENGTH as i32));
}
