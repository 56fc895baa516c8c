//! Every test runs on all compiled-in backends.

mod best;
mod cases;
mod cycles;
mod input;
mod model;
mod random;
mod scale;
mod worlds;

use problog_bdd::{Limits, backends};
use problog_circuit::{Compiler, Technique};
use problog_ground::{Atom, GroundProgram, Literal};

const TECHNIQUES: [Technique; 5] = [
    Technique::Auto,
    Technique::Diagrams,
    Technique::Stages,
    Technique::Elimination,
    Technique::Levels,
];

/// Shorthands for writing a program.
trait Write {
    fn fact(&mut self, probability: f64) -> Literal;
    fn choice<const N: usize>(&mut self, probabilities: [f64; N]) -> [Literal; N];
    /// A new atom with these bodies.
    fn define(&mut self, bodies: &[&[Literal]]) -> Literal;
    fn new_atoms(&mut self, count: usize) -> Vec<Atom>;
}

impl Write for GroundProgram {
    fn fact(&mut self, probability: f64) -> Literal {
        self.choice([probability])[0]
    }

    fn choice<const N: usize>(&mut self, probabilities: [f64; N]) -> [Literal; N] {
        let choice = self.add_choice(&probabilities);
        let outcomes: Vec<_> = self.outcomes(choice).collect();
        std::array::from_fn(|position| outcomes[position].into())
    }

    fn define(&mut self, bodies: &[&[Literal]]) -> Literal {
        let head = self.add_atom();
        bodies.iter().for_each(|body| self.add_rule(head, body));
        head.into()
    }

    fn new_atoms(&mut self, count: usize) -> Vec<Atom> {
        (0..count).map(|_| self.add_atom()).collect()
    }
}

/// Relative error, so that tiny probabilities are held to the same standard.
#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-9 * expected.abs(), "{actual} is not {expected}");
}

#[track_caller]
fn check(program: &GroundProgram, expected: &[(Literal, f64)], evidence: &[Literal]) {
    check_by(&[Technique::Auto], program, expected, evidence);
}

#[track_caller]
fn check_by(
    techniques: &[Technique],
    program: &GroundProgram,
    expected: &[(Literal, f64)],
    evidence: &[Literal],
) {
    let queries: Vec<_> = expected.iter().map(|&(query, _)| query).collect();
    for (position, backend) in backends().into_iter().enumerate() {
        // A backend only builds diagrams, which the first technique has it do.
        for &technique in if position == 0 { techniques } else { &techniques[..1] } {
            let limits = Limits::default();
            let compiler = Compiler::new(&*backend, &limits).technique(technique);
            let finished = compiler.marginals(program, &queries, evidence);
            assert_eq!(
                (finished.error, finished.queries.len()),
                (None, expected.len()),
                "{technique:?}"
            );
            for (actual, pair) in finished.queries.into_iter().zip(expected) {
                assert_close(actual.unwrap(), pair.1);
            }
        }
    }
}
