//! Tests against brute force, on known answers, and on programs that are long or wide.

mod examples;
mod oracle;
mod random;
mod scale;
mod squeeze;

use problog_bdd::{Backend, Limits, backends};
use problog_circuit::CircuitError;
use problog_ground::{Atom, GroundProgram, Literal};

use super::{Deepening, Proof, Resources, best_proofs, bounds, proofs_probability};

/// Threshold, lower bound and upper bound.
type Rounds = Vec<(f64, f64, f64)>;

fn with_backend<T>(backend: &dyn Backend, run: impl FnOnce(&Resources) -> T) -> T {
    run(&Resources { backend, limits: &Limits::default(), should_stop: &|| false })
}

fn with_resources<T>(run: impl FnOnce(&Resources) -> T) -> T {
    with_backend(backends()[0].as_ref(), run)
}

fn best(program: &GroundProgram, query: Literal, k: usize, with_ties: bool) -> Vec<Proof> {
    with_resources(|resources| best_proofs(program, query, k, with_ties, resources)).unwrap()
}

fn either(program: &GroundProgram, proofs: &[Proof]) -> f64 {
    with_resources(|resources| proofs_probability(program, proofs, resources)).unwrap()
}

/// The rounds of each query, and how they ended.
fn rounds(
    program: &GroundProgram,
    queries: &[Literal],
    evidence: &[Literal],
    (delta, first_threshold): (f64, f64),
    resources: &Resources,
) -> (Vec<Rounds>, Result<(), CircuitError>) {
    let mut all = vec![Rounds::new(); queries.len()];
    let settings = Deepening { delta, first_threshold, shrink: 0.5 };
    let mut on_round = |query: usize, number, threshold, lower, upper| {
        all[query].push((threshold, lower, upper));
        assert_eq!(number, all[query].len());
    };
    let ended = bounds(program, queries, evidence, settings, resources, &mut on_round);
    (all, ended)
}

fn outcomes(program: &mut GroundProgram, probabilities: &[f64]) -> Vec<Literal> {
    let choice = program.add_choice(probabilities);
    program.outcomes(choice).map(Literal::from).collect()
}

fn fact(program: &mut GroundProgram, probability: f64) -> Literal {
    outcomes(program, &[probability])[0]
}

fn atoms(program: &mut GroundProgram, count: usize) -> Vec<Atom> {
    (0..count).map(|_| program.add_atom()).collect()
}

fn define(program: &mut GroundProgram, bodies: &[&[Literal]]) -> Literal {
    let head = program.add_atom();
    bodies.iter().for_each(|body| program.add_rule(head, body));
    head.into()
}

#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-9 * expected, "{actual} is not {expected}");
}
