//! Large programs with known answers. Any of them would seem to hang if it took quadratic time.

use problog_ground::{GroundProgram, Literal};

use crate::{Write, check};

#[test]
fn many_independent_observations_and_queries() {
    let mut program = GroundProgram::new();
    let (mut queries, mut evidence) = (Vec::new(), Vec::new());
    for _ in 0..100_000 {
        let (cause, noise) = (program.fact(0.1), program.fact(0.2));
        evidence.push(program.define(&[&[cause], &[noise]]));
        queries.push((cause, 0.1 / 0.28));
    }
    check(&program, &queries, &evidence);
}

#[test]
fn many_observations_of_one_cause() {
    let mut program = GroundProgram::new();
    let worn = program.fact(0.3);
    let mut clicks = Vec::new();
    for _ in 0..100_000 {
        let (often, seldom) = (program.fact(0.010_000_1), program.fact(0.01));
        clicks.push(program.define(&[&[worn, often], &[!worn, seldom]]));
    }
    let odds = 3.0 / 7.0 * 1.000_01_f64.powi(100_000);
    check(&program, &[(worn, odds / (1.0 + odds))], &clicks);
}

#[test]
fn a_chain_half_a_million_deep() {
    let mut program = GroundProgram::new();
    let mut last = Literal::TRUE;
    for _ in 0..500_000 {
        let fact = program.fact(0.999_99);
        last = program.define(&[&[fact, last]]);
    }
    check(&program, &[(last, 0.999_99_f64.powi(500_000))], &[]);
}

#[test]
fn more_rules_and_literals_than_a_backend_has_variables() {
    let mut program = GroundProgram::new();
    let facts: Vec<_> = (0..70_000).map(|_| program.fact(1e-5)).collect();
    let any = program.define(&facts.chunks(1).collect::<Vec<_>>());
    let none = program.define(&[&facts.iter().map(|&fact| !fact).collect::<Vec<_>>()]);
    let expected = (1.0 - 1e-5_f64).powi(70_000);
    check(&program, &[(any, 1.0 - expected), (none, expected)], &[]);
}

#[test]
fn a_long_ring() {
    let mut program = GroundProgram::new();
    let reached = program.new_atoms(10_000);
    program.add_rule(reached[0], &[]);
    for (index, &here) in reached.iter().enumerate() {
        let (next, link) = (reached[(index + 1) % reached.len()], program.fact(0.999));
        program.add_rule(next, &[here.into(), link]);
        program.add_rule(here, &[next.into(), link]);
    }
    let half = 0.999_f64.powi(5_000);
    check(&program, &[(reached[5_000].into(), half * (2.0 - half))], &[]);
}

#[test]
fn every_sum_of_thirty_dice() {
    let mut program = GroundProgram::new();
    let mut sums = vec![(Literal::TRUE, 1.0)];
    for _ in 0..30 {
        let faces = program.choice([1.0 / 6.0; 6]);
        let heads = program.new_atoms(sums.len() + 5);
        let mut next: Vec<_> = heads.iter().map(|&head| (head.into(), 0.0)).collect();
        for (total, &(sum, probability)) in sums.iter().enumerate() {
            for (pips, &face) in faces.iter().enumerate() {
                program.add_rule(heads[total + pips], &[sum, face]);
                next[total + pips].1 += probability / 6.0;
            }
        }
        sums = next;
    }
    check(&program, &sums, &[]);
}

const TRANSITIONS: [[f64; 2]; 2] = [[0.7, 0.3], [0.2, 0.8]];
const EMISSIONS: [[f64; 2]; 2] = [[0.9, 0.1], [0.4, 0.6]];
const STEPS: usize = 5_000;

fn symbol(step: usize) -> usize {
    (step * step / 7) % 2
}

/// An annotated disjunction over two new atoms for each value of `state`.
fn successor(
    program: &mut GroundProgram,
    state: [Literal; 2],
    table: [[f64; 2]; 2],
) -> [Literal; 2] {
    let [first, second] = table.map(|row| program.choice(row));
    [0, 1].map(|value| program.define(&[&[state[0], first[value]], &[state[1], second[value]]]))
}

/// The first state of each step with its probability given all observations, and those.
fn hidden_markov_chain(program: &mut GroundProgram) -> (Vec<(Literal, f64)>, Vec<Literal>) {
    let normalised = |[a, b]: [f64; 2]| [a / (a + b), b / (a + b)];
    let (mut state, mut belief) = (program.choice([0.5, 0.5]), [0.5, 0.5]);
    let (mut filtered, mut observations) = (Vec::new(), Vec::new());
    for step in 0..STEPS {
        state = successor(program, state, TRANSITIONS);
        observations.push(successor(program, state, EMISSIONS)[symbol(step)]);
        let prior = |to: usize| belief[0] * TRANSITIONS[0][to] + belief[1] * TRANSITIONS[1][to];
        belief = normalised([0, 1].map(|to| prior(to) * EMISSIONS[to][symbol(step)]));
        filtered.push((state[0], belief));
    }
    let (mut smoothed, mut future) = (Vec::new(), [1.0, 1.0]);
    for (step, (query, belief)) in filtered.into_iter().enumerate().rev() {
        smoothed.push((query, normalised([0, 1].map(|at| belief[at] * future[at]))[0]));
        let [first, second] = [0, 1].map(|to| EMISSIONS[to][symbol(step)] * future[to]);
        future = normalised(TRANSITIONS.map(|row| row[0] * first + row[1] * second));
    }
    (smoothed, observations)
}

#[test]
fn smoothing_a_hidden_markov_chain() {
    let mut program = GroundProgram::new();
    let (states, observations) = hidden_markov_chain(&mut program);
    check(&program, &states, &observations);
}

#[test]
fn observations_gathered_in_one_body() {
    let mut program = GroundProgram::new();
    let (states, mut observations) = hidden_markov_chain(&mut program);
    observations.reverse();
    let all = program.define(&[&observations]);
    check(&program, &states, &[all]);
}

#[test]
fn observations_gathered_by_recursion() {
    let mut program = GroundProgram::new();
    let (states, observations) = hidden_markov_chain(&mut program);
    let all = observations.iter().fold(Literal::TRUE, |all, &next| program.define(&[&[next, all]]));
    check(&program, &states[STEPS / 2..][..1], &[all]);
}
