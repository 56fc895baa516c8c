//! Choices as independent Boolean variables.
//!
//! The alternatives of a choice are the leaves of a balanced tree, with a variable at each fork. A
//! variable's probabilities are quotients of sums, so nothing cancels.

use problog_bdd::Scaled;
use problog_ground::{Choice, GroundProgram, Outcome};
use rustc_hash::FxHashMap;

use super::{Diagrams, Function, Gate};
use crate::error::Stop;

/// The variables of some choices.
#[derive(Default)]
pub(crate) struct Encoding {
    /// The first variable of each choice, and its number of alternatives.
    trees: FxHashMap<Choice, (usize, usize)>,
    /// The probabilities of each variable being false and being true.
    pub(crate) weights: Vec<[Scaled; 2]>,
}

impl Encoding {
    /// Gives variables to the choices in this order, ignoring repeats.
    pub(crate) fn new(program: &GroundProgram, choices: impl IntoIterator<Item = Choice>) -> Self {
        let mut encoding = Self::default();
        for choice in choices {
            if encoding.trees.contains_key(&choice) {
                continue;
            }
            let mut masses = program.probabilities(choice).to_vec();
            masses.extend(Some(program.rest(choice)).filter(|&rest| rest > 0.0));
            encoding.trees.insert(choice, (encoding.weights.len(), masses.len()));
            encoding.add_forks(&masses);
        }
        encoding
    }

    /// A fork comes before the forks of its first half, which is taken when its variable is true.
    fn add_forks(&mut self, masses: &[f64]) {
        if masses.len() > 1 {
            let (first, second) = masses.split_at(masses.len() / 2);
            let [low, high] = [second, first].map(|half| Scaled::from(half.iter().sum::<f64>()));
            self.weights.push([low / (low + high), high / (low + high)]);
            self.add_forks(first);
            self.add_forks(second);
        }
    }

    /// The function that is true when this outcome is chosen.
    pub(super) fn function(&self, outcome: Outcome, diagrams: &Diagrams) -> Result<Function, Stop> {
        let (mut fork, mut leaves) = self.trees[&outcome.choice];
        let mut position = outcome.position;
        let mut path = Function::Constant(true);
        while leaves > 1 {
            let half = leaves / 2;
            let mut turn = diagrams.variable(fork as u32, self.weights.len())?;
            if position < half {
                (fork, leaves) = (fork + 1, half);
            } else {
                (fork, leaves, position) = (fork + half, leaves - half, position - half);
                turn = diagrams.not(&turn)?;
            }
            path = diagrams.join(Gate::And, &path, &turn)?;
        }
        Ok(path)
    }
}
