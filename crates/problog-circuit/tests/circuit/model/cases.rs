//! Batches, extreme inputs and errors.

use problog_bdd::{Limits, backends};
use problog_circuit::{CircuitError, Compiler, Model, Setting, Technique};
use problog_ground::{GroundProgram, Literal};

use super::semirings::{Likeliest, Natural, Real};
use crate::{TECHNIQUES, Write, assert_close};

fn compile(technique: Technique, program: &GroundProgram, asked: [&[Literal]; 3]) -> Model {
    let (backend, limits) = (backends().remove(0), Limits::default());
    let compiler = Compiler::new(&*backend, &limits).technique(technique);
    compiler.compile(program, asked[0], asked[1], asked[2]).unwrap()
}

/// `0.1::a. 0.2::b; 0.3::c. alarm :- a ; b.` The queries are `a` and `alarm`, which can be observed.
fn alarm() -> Model {
    let mut program = GroundProgram::new();
    let (a, [b, _]) = (program.fact(0.1), program.choice([0.2, 0.3]));
    let alarm = program.define(&[&[a], &[b]]);
    compile(Technique::Auto, &program, [&[a, alarm], &[], &[alarm]])
}

#[test]
fn a_batch_keeps_each_row_and_its_error_apart() {
    let model = alarm();
    assert_eq!(model.probabilities(), [0.1, 0.2, 0.3]);
    let rows: Vec<[f64; 3]> = (0..100).map(|row| [f64::from(row) / 100.0, 0.0, 0.5]).collect();
    let settings: Vec<_> =
        rows.iter().map(|row| Setting::new(row).observing(&[Some(true)])).collect();
    let posteriors = model.evaluate_batch(&settings);
    assert_eq!(posteriors[0], Err(CircuitError::InconsistentEvidence));
    assert_close(posteriors[37].as_ref().unwrap().evidence.to_f64(), 0.37);
    assert_eq!(posteriors, settings.iter().map(|&one| model.evaluate(one)).collect::<Vec<_>>());
    let asked: Vec<_> = (0..3).cycle().zip(settings).collect();
    let singly: Vec<_> = asked.iter().map(|&(query, one)| model.gradient(query, one)).collect();
    assert_eq!(model.gradient_batch(&asked), singly);
}

#[test]
fn what_does_not_fit_is_refused() {
    let model = alarm();
    let written = Setting::new(model.probabilities());
    let errors = [
        (model.evaluate(Setting::new(&[0.5])).err(), "expected 3 probabilities, not 1"),
        (model.evaluate(written.observing(&[None; 2])).err(), "expected 1 observations, not 2"),
        (model.gradient(2, written).err(), "there is no query 2"),
        (model.weighted_gradient(&[1.0], written).err(), "expected 2 weights, not 1"),
        (model.weighted_gradient(&[1.0, f64::NAN], written).err(), "query 1 has the weight NaN"),
        (model.evaluate_in(&Real, &[], &[1.0; 2], &[]).err(), "expected 3 labels of facts, not 0"),
        (
            model.evaluate_in(&Real, &[1.0; 3], &[], &[]).err(),
            "expected 2 labels of choices, not 0",
        ),
    ];
    for (error, message) in errors {
        assert_eq!(error, Some(CircuitError::InvalidInput(message.to_owned())));
    }
    let rows = [([0.1, 0.2, -0.1], 2), ([f64::NAN, 0.0, 0.0], 0), ([0.0, 0.6, 0.5], 1)];
    for (row, culprit) in rows {
        let error = model.evaluate(Setting::new(&row)).unwrap_err();
        assert!(matches!(error, CircuitError::InvalidProbability { fact, .. } if fact == culprit));
    }
    let rounded = model.evaluate(Setting::new(&[0.0, 0.5000001, 0.5000001])).unwrap();
    assert_close(rounded.queries[1], 0.5);
}

#[test]
fn a_semiring_that_lacks_an_operation_is_refused() {
    let is_refused = |error| matches!(error, Some(CircuitError::UnsuitableSemiring(_)));
    assert!(is_refused(alarm().evaluate_in(&Natural, &[1; 3], &[1; 2], &[]).err()));
    assert_eq!(alarm().evaluate_in(&Natural, &[0, 1, 0], &[1, 0], &[]).unwrap().queries, [0, 1]);
    // These labels have no shares of their sum, which is zero.
    assert!(is_refused(alarm().evaluate_in(&Real, &[1.0; 3], &[-1.0, 1.0], &[]).err()));

    let (program, far) = ring(5);
    let model = compile(Technique::Elimination, &program, [&[far], &[], &[]]);
    assert!(model.subtracts());
    assert!(is_refused(model.evaluate_in(&Likeliest, &[0.5; 10], &[0.5; 10], &[]).err()));
}

/// A ring of links, and whether the node that is `half` of them away either way can be reached.
fn ring(half: usize) -> (GroundProgram, Literal) {
    let mut program = GroundProgram::new();
    let reached = program.new_atoms(2 * half);
    program.add_rule(reached[0], &[]);
    for (&here, &next) in reached.iter().zip(reached.iter().cycle().skip(1)) {
        let link = program.fact(0.5);
        program.add_rule(here, &[next.into(), link]);
        program.add_rule(next, &[here.into(), link]);
    }
    (program, reached[half].into())
}

#[test]
fn a_likelihood_too_small_for_a_float_has_a_gradient() {
    let (program, far) = ring(20);
    for technique in TECHNIQUES {
        let model = compile(technique, &program, [&[], &[], &[far]]);
        let mut row = [1e-30; 40];
        let found = model.log_likelihood(Setting::new(&row).observing(&[Some(true)])).unwrap();
        assert_close(found.value, 2_f64.ln() + 20.0 * 1e-30_f64.ln());
        found.facts.iter().for_each(|&derivative| assert_close(derivative, 0.5e30));

        // One way would be 1e570 times as likely as the other, but for its first link.
        row[..20].fill(1.0);
        row[0] = 0.0;
        let error = model.log_likelihood(Setting::new(&row).observing(&[Some(true)])).unwrap_err();
        assert_eq!(error.to_string(), "a derivative is too large for a 64-bit float");
    }
}

#[test]
fn an_impossible_query_has_the_gradient_that_would_make_it_possible() {
    let (program, far) = ring(6);
    let mut row = [1e-9; 12];
    (row[0], row[6]) = (0.0, 0.0);
    for technique in TECHNIQUES {
        let found =
            compile(technique, &program, [&[far], &[], &[]]).gradient(0, Setting::new(&row));
        let found = found.unwrap();
        assert_eq!(found.value, 0.0);
        // Where a circuit subtracts, the error of a derivative is absolute.
        assert!((found.facts[0] - 1e-45).abs() < 1e-14, "{found:?}");
    }
}

#[test]
fn a_cycle_through_negation_is_refused_even_behind_an_impossible_fact() {
    let mut program = GroundProgram::new();
    let (never, odd) = (program.fact(0.0), program.add_atom());
    program.add_rule(odd, &[never, !Literal::from(odd)]);
    let (backend, limits) = (backends().remove(0), Limits::default());
    let error = Compiler::new(&*backend, &limits).compile(&program, &[], &[], &[odd.into()]).err();
    assert_eq!(error, Some(CircuitError::NegativeCycle(vec![odd])));
}
