//! Cycles that only elimination reaches, and the precision of its signed sums.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use problog_bdd::{BddError, Limits, backends};
use problog_circuit::{CircuitError, Compiler, Technique, joint};
use problog_ground::{Atom, GroundProgram, Literal};

use crate::{TECHNIQUES, Write, assert_close, check, check_by};

/// An atom for each node's being connected to `source` by undirected links.
fn reach(
    program: &mut GroundProgram,
    links: &[(usize, usize, Literal)],
    source: usize,
) -> Vec<Atom> {
    let nodes = links.iter().map(|&(a, b, _)| a.max(b) + 1).max().unwrap();
    let reached = program.new_atoms(nodes);
    program.add_rule(reached[source], &[]);
    for &(a, b, link) in links {
        program.add_rule(reached[a], &[reached[b].into(), link]);
        program.add_rule(reached[b], &[reached[a].into(), link]);
    }
    reached
}

fn ring(program: &mut GroundProgram, nodes: usize, probability: f64) -> Vec<Atom> {
    let links: Vec<_> =
        (0..nodes).map(|at| (at, (at + 1) % nodes, program.fact(probability))).collect();
    reach(program, &links, 0)
}

/// Either of two independent ways round.
fn across(nodes: usize, node: usize, probability: f64) -> f64 {
    let [one, other] = [node, nodes - node].map(|links| probability.powi(links as i32));
    one + other - one * other
}

#[test]
fn tiny_answers_keep_their_precision_in_each_arithmetic() {
    for probability in [0.3, 1e-2, 1e-4, 1e-9, 1e-30, 1e-55] {
        let mut program = GroundProgram::new();
        let reached = ring(&mut program, 11, probability);
        let expected = (1..11).map(|node| (reached[node].into(), across(11, node, probability)));
        check_by(&TECHNIQUES, &program, &expected.collect::<Vec<_>>(), &[]);
    }
}

#[test]
fn a_tiny_term_is_not_lost_beside_a_tinier_one() {
    let mut program = GroundProgram::new();
    let mut links: Vec<_> = (0..8).map(|at| (at, at + 1, program.fact(1e-3))).collect();
    links.push((0, 8, program.fact(1e-20)));
    let reached = reach(&mut program, &links, 0);
    check_by(&TECHNIQUES, &program, &[(reached[8].into(), 1e-20 + 1e-24)], &[]);
}

#[test]
fn evidence_on_a_cycle_may_be_too_unlikely_for_a_float() {
    let mut program = GroundProgram::new();
    let reached = ring(&mut program, 40, 1e-30);
    // One of the two ways is taken, and each is as likely as the other.
    check_by(&TECHNIQUES, &program, &[(reached[10].into(), 0.5)], &[reached[20].into()]);
    for backend in backends() {
        let found = joint(&program, &[&[reached[20].into()]], &*backend, &Limits::default());
        assert_close(found.unwrap()[0].ln(), 2_f64.ln() + 20.0 * 1e-30_f64.ln());
    }
}

#[test]
fn what_is_impossible_on_a_cycle_is_exactly_zero() {
    let mut program = GroundProgram::new();
    let reached: Vec<Literal> =
        ring(&mut program, 9, 0.37).into_iter().map(Literal::from).collect();
    let cut_off = [!reached[3], !reached[6]];
    check_by(&TECHNIQUES, &program, &[(reached[4], 0.0), (!reached[5], 1.0)], &cut_off);
    let (backend, limits) = (backends().remove(0), Limits::default());
    let compiler = Compiler::new(&*backend, &limits).technique(Technique::Elimination);
    let finished =
        compiler.marginals(&program, &[reached[1]], &[cut_off[0], cut_off[1], reached[4]]);
    assert_eq!(finished.error, Some(CircuitError::InconsistentEvidence));
    assert_eq!(finished.queries, [None]);
}

/// Each link is replaced by two ways of two links, again and again, and gives the probability that
/// the two ends are connected. Its treewidth is 2, but it has no narrow line.
fn diamonds(program: &mut GroundProgram, depth: usize) -> (Vec<(usize, usize, Literal)>, f64) {
    let (mut pairs, mut nodes, mut connected) = (vec![(0, 1)], 2, 0.62_f64);
    for _ in 0..depth {
        let split = |(a, b)| {
            nodes += 2;
            [(a, nodes - 1), (nodes - 1, b), (a, nodes - 2), (nodes - 2, b)]
        };
        pairs = pairs.into_iter().flat_map(split).collect();
        connected = 1.0 - (1.0 - connected.powi(2)).powi(2);
    }
    (pairs.into_iter().map(|(a, b)| (a, b, program.fact(0.62))).collect(), connected)
}

#[test]
fn connections_to_several_sources_over_the_same_links() {
    let mut program = GroundProgram::new();
    let (links, connected) = diamonds(&mut program, 6);
    let queries = [0, 1, 0, 1, 0, 1]
        .map(|source| (reach(&mut program, &links, source)[1 - source].into(), connected));
    check(&program, &queries, &[]);
}

#[test]
fn two_cycles_in_one_table_agree_with_diagrams() {
    let mut program = GroundProgram::new();
    let (links, _) = diamonds(&mut program, 2);
    let [first, second] = [0, 7].map(|source| reach(&mut program, &links, source));
    let (queries, evidence) = ([first[1].into(), first[9].into()], [second[1].into()]);
    let (backend, limits) = (backends().remove(0), Limits::default());
    let by_diagrams = Compiler::new(&*backend, &limits).technique(Technique::Diagrams);
    let expected = by_diagrams.marginals(&program, &queries, &evidence).queries;
    let expected: Vec<_> = queries.into_iter().zip(expected.into_iter().flatten()).collect();
    assert_eq!(expected.len(), 2);
    check_by(&[Technique::Elimination], &program, &expected, &evidence);
}

#[test]
fn the_complete_graph_fills_a_table_of_six_atoms() {
    let mut program = GroundProgram::new();
    let pairs = (0..7).flat_map(|a| (0..a).map(move |b| (a, b)));
    let links: Vec<_> = pairs.map(|(a, b)| (a, b, program.fact(0.5))).collect();
    let reached = reach(&mut program, &links, 0);
    let all = program.define(&[&reached.into_iter().map(Literal::from).collect::<Vec<_>>()]);
    // So many of the graphs on seven labelled nodes are connected.
    check_by(&[Technique::Elimination], &program, &[(all, 1_866_256.0 / 2_f64.powi(21))], &[]);
}

#[test]
fn a_hard_query_does_not_cost_the_easy_ones_their_answers() {
    let mut program = GroundProgram::new();
    let pairs = (0..40).flat_map(|a| (0..a).map(move |b| (a, b)));
    let links: Vec<_> = pairs.map(|(a, b)| (a, b, program.fact(0.1))).collect();
    let hard = reach(&mut program, &links, 0)[39].into();
    let (related, apart) = (program.define(&[&[links[0].2, links[1].2]]), program.fact(0.7));
    let polls = AtomicUsize::new(0);
    let interrupted =
        Limits::default().interrupt(Arc::new(move || polls.fetch_add(1, Ordering::Relaxed) > 3000));
    for (limits, cause) in [
        (interrupted, BddError::Interrupted),
        (Limits::default().max_bytes(1 << 22), BddError::OutOfMemory),
    ] {
        let finished = Compiler::new(&*backends()[0], &limits).marginals(
            &program,
            &[hard, related, apart],
            &[],
        );
        assert_eq!((finished.error, finished.queries[0]), (Some(cause.into()), None));
        assert_close(finished.queries[1].unwrap(), 0.01);
        assert_close(finished.queries[2].unwrap(), 0.7);
    }
}
