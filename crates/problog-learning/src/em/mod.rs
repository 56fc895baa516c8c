//! Learning from interpretations by expectation maximisation.
//!
//! An example counts an instance of a clause if its atoms depend on that instance, and only in the
//! worlds where the instance's body holds. In the others the choice is never made, so leaving it out
//! of the complete data is still EM, and one that takes a single step if nothing is hidden.

mod blame;
mod counts;
mod expectation;
mod interpretations;
mod problem;

use std::collections::BTreeSet;

use problog_engine::{Error, Program};
use problog_syntax::{Term, WriteOptions, write_term};

use self::expectation::Circuits;
pub use self::interpretations::{Interpretations, Observation};
use self::problem::Problem;
use crate::learned::Ending;
use crate::parameters::Parameters;
use crate::{Learned, Learner};

const ITERATIONS: usize = 10_000;
const MIN_IMPROVEMENT: f64 = 1e-10;

impl Learner {
    /// Finds probabilities at which the likelihood of the examples has a local maximum. The
    /// program's own evidence is part of every example.
    ///
    /// # Errors
    ///
    /// Those of exact inference, and `InconsistentEvidence` for an example that no world agrees with.
    pub fn lfi(&self, program: &Program, examples: &Interpretations) -> Result<Learned, Error> {
        self.check(!examples.is_empty())?;
        let (mut program, leaks) = (program.clone(), self.leaks(program, examples));
        if !leaks.is_empty() {
            program.load("<leaks>", &leaks)?;
        }
        let mut parameters = Parameters::new(&program, self.start)?;
        let problem = Problem::new(&self.solver, &program, examples, &mut parameters)?;
        let most = self.iterations.unwrap_or(ITERATIONS);
        let circuits = Circuits::new(&problem, &parameters)?;

        let (score, mut counts) = circuits.expect(&parameters, &parameters.values)?;
        for distribution in &mut parameters.distributions {
            distribution.is_reached = counts[distribution.slots.clone()].iter().any(|&c| c > 0.0);
        }
        let mut ending = Ending { score, ..Ending::default() };
        self.tell(0, score);
        while ending.iterations < most && !ending.has_converged {
            let values = maximise(&parameters, &counts);
            let (score, next_counts) = circuits.expect(&parameters, &values)?;
            ending.has_converged =
                score - ending.score <= self.min_improvement.unwrap_or(MIN_IMPROVEMENT);
            // Only rounding can lower the likelihood, and then nothing is left to gain.
            if score >= ending.score {
                (parameters.values, counts, ending.score) = (values, next_counts, score);
            }
            ending.iterations += 1;
            self.tell(ending.iterations, ending.score);
        }
        parameters.complete();
        parameters.even_out_unreached();
        Ok(Learned { additions: leaks, ..Learned::new(&program, parameters, ending) })
    }

    /// A fact for each ground atom that is seen to hold.
    fn leaks(&self, program: &Program, examples: &Interpretations) -> String {
        let Some(probability) = self.leak else { return String::new() };
        let seen = examples.examples.iter().flat_map(|example| &example.observations);
        let held: BTreeSet<usize> = seen.filter(|seen| seen.holds).map(|seen| seen.atom).collect();
        let mut text = String::new();
        for atom in held.into_iter().map(|atom| &examples.atoms[atom]) {
            if atom.root().is_ground() {
                let fact = Term::compound("::", &[Term::float(probability), atom.clone()]);
                write_term(&mut text, fact.root(), program.operators(), WriteOptions::writeq());
                text += ".\n";
            }
        }
        text
    }
}

/// The values under which the expected counts are most likely.
fn maximise(parameters: &Parameters, counts: &[f64]) -> Vec<f64> {
    let mut values = parameters.values.clone();
    for distribution in &parameters.distributions {
        let total: f64 = counts[distribution.slots.clone()].iter().sum();
        for slot in distribution.slots.clone().filter(|_| total > 0.0) {
            values[slot] = distribution.mass * (counts[slot] / total);
        }
    }
    values
}
