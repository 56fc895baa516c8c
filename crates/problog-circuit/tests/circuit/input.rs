//! Every question refuses a program that has no distribution, and literals of another program.

use problog_bdd::{Limits, backends};
use problog_circuit::{CircuitError, Compiler, Search, joint};
use problog_ground::{GroundProgram, Literal};

use crate::Write;

fn errors(program: &GroundProgram, literal: Literal) -> Vec<Option<CircuitError>> {
    let (backend, limits) = (backends().remove(0), Limits::default());
    let compiler = Compiler::new(&*backend, &limits);
    vec![
        compiler.marginals(program, &[literal], &[]).error,
        joint(program, &[&[literal], &[!literal]], &*backend, &limits).err(),
        compiler.best_world(program, &[], &[literal]).err(),
        compiler.best_values(program, &[literal], &[]).err(),
        compiler.best_strategy(program, &[], &[(literal, 1.0)], &[], Search::Exact).err(),
        compiler.conflict(program, &[literal]).err(),
    ]
}

#[test]
fn invalid_probabilities_are_refused() {
    for (probabilities, wrong) in
        [([0.1, f64::NAN], 2), ([-0.5, 0.1], 1), ([0.0, 1.5], 2), ([0.7, 0.7], 1)]
    {
        let mut program = GroundProgram::new();
        program.fact(0.5);
        let [first, _] = program.choice(probabilities);
        for error in errors(&program, first) {
            let is_named = matches!(error, Some(CircuitError::InvalidProbability { fact, .. }) if fact == wrong);
            assert!(is_named, "{probabilities:?}: {error:?}");
        }
    }
}

#[test]
fn a_literal_of_a_larger_program_is_refused() {
    let foreign = GroundProgram::new().fact(0.5);
    for error in errors(&GroundProgram::new(), foreign) {
        assert!(matches!(error, Some(CircuitError::InvalidInput(_))), "{error:?}");
    }
}
