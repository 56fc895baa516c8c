//! Precision, errors and limits.

use std::sync::Arc;

use problog_bdd::{BddError, Limits, backends};
use problog_circuit::{CircuitError, joint, marginals};
use problog_ground::{GroundProgram, Literal};

use crate::{Write, assert_close, check};

#[track_caller]
fn check_error(program: &GroundProgram, evidence: &[Literal], limits: Limits, error: CircuitError) {
    for backend in backends() {
        assert_eq!(marginals(program, &[], evidence, &*backend, &limits), Err(error.clone()));
    }
}

/// Whether the first and last of some towns are joined, by a doubly recursive closure.
fn closure(program: &mut GroundProgram, towns: usize) -> Literal {
    let joined: Vec<_> = (0..towns).map(|_| program.new_atoms(towns)).collect();
    for (a, b) in (0..towns).flat_map(|a| (0..towns).map(move |b| (a, b))) {
        if a < b {
            let road = program.fact(0.3);
            program.add_rule(joined[a][b], &[road]);
        }
        program.add_rule(joined[a][b], &[joined[b][a].into()]);
        for (&first, second) in joined[a].iter().zip(&joined) {
            program.add_rule(joined[a][b], &[first.into(), second[b].into()]);
        }
    }
    joined[0][towns - 1].into()
}

#[test]
fn a_dense_closure_gives_the_reliability_of_the_complete_graph() {
    let mut program = GroundProgram::new();
    let joined = closure(&mut program, 6);
    check(&program, &[(joined, 0.616_966_387_68)], &[]);
}

#[test]
fn heads_that_sum_to_one_up_to_rounding_leave_no_rest() {
    for probabilities in [[0.7, 0.2, 0.1], [1.0 / 3.0; 3], [0.5, 0.25, 0.250_000_1]] {
        let mut program = GroundProgram::new();
        let none = program.choice(probabilities).map(|head| !head);
        check_error(&program, &none, Limits::default(), CircuitError::InconsistentEvidence);
    }
}

#[test]
fn a_tiny_rest_is_kept() {
    let mut program = GroundProgram::new();
    let rest = 0.5_f64.powi(45);
    let heads = program.choice([0.5, 0.5 - rest]).map(|head| !head);
    let neither = program.define(&[&heads]);
    check(&program, &[(neither, rest)], &[]);
}

#[test]
fn tiny_outcomes_keep_their_precision_beside_a_large_one() {
    let mut program = GroundProgram::new();
    let [usual, rare, _] = program.choice([1.0, 1e-30, 3e-30]);
    check(&program, &[(!usual, 4e-30)], &[]);
    check(&program, &[(rare, 0.25)], &[!usual]);
}

#[test]
fn a_tiny_complement_keeps_its_precision() {
    let mut program = GroundProgram::new();
    let any = program.add_atom();
    for _ in 0..900 {
        let fact = program.fact(0.5);
        program.add_rule(any, &[fact]);
    }
    check(&program, &[(!Literal::from(any), 0.5_f64.powi(900))], &[]);
}

#[test]
fn evidence_may_be_too_unlikely_for_a_float() {
    let mut program = GroundProgram::new();
    let (worn, rare, rarer) = (program.fact(0.3), program.fact(1e-200), program.fact(1e-200));
    let [often, seldom] = [0.2, 0.1].map(|probability| program.fact(probability));
    let click = program.define(&[&[worn, often, rare, rarer], &[!worn, seldom, rare, rarer]]);
    check(&program, &[(worn, 6.0 / 13.0)], &[click]);
    for backend in backends() {
        let both = joint(&program, &[&[click, worn]], &*backend, &Limits::default()).unwrap();
        assert_close(both[0].ln(), 0.06_f64.ln() - 400.0 * 10_f64.ln());
    }
}

#[test]
fn a_negative_cycle_is_named_in_full() {
    let mut program = GroundProgram::new();
    let (key, open) = (program.fact(0.6), program.add_atom());
    let locked = program.define(&[&[open.into()]]);
    let shut = program.define(&[&[locked]]);
    program.add_rule(open, &[key, !shut]);
    let cycle = CircuitError::NegativeCycle(vec![shut.atom(), locked.atom(), open]);
    check_error(&program, &[open.into()], Limits::default(), cycle);
    check(&program, &[(key, 0.6)], &[]);
}

#[test]
fn a_negative_cycle_through_a_rule_that_never_fires_is_no_error() {
    let mut program = GroundProgram::new();
    let (never, coin, first) = (program.fact(0.0), program.fact(0.4), program.add_atom());
    let second = program.define(&[&[coin], &[never, !Literal::from(first)]]);
    program.add_rule(first, &[!second]);
    check(&program, &[(first.into(), 0.6)], &[]);
}

#[test]
fn limits_stop_a_program_that_is_too_hard() {
    let mut program = GroundProgram::new();
    let joined = [closure(&mut program, 16)];
    let memory = Limits::default().max_bytes(1 << 20);
    check_error(&program, &joined, memory, BddError::OutOfMemory.into());

    for backend in backends() {
        let polls = std::sync::atomic::AtomicUsize::new(0);
        let stop = move || polls.fetch_add(1, std::sync::atomic::Ordering::Relaxed) > 100;
        let limits = Limits::default().interrupt(Arc::new(stop));
        let answer = marginals(&program, &joined, &[], &*backend, &limits);
        assert_eq!(answer, Err(BddError::Interrupted.into()));
    }
}
