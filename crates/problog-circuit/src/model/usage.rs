//! How much of the evidence goes through each fact, for expectation maximisation.

use problog_bdd::Scaled;
use problog_ground::internal::rest_of;

use super::{Answer, Model, Setting};
use crate::CircuitError;
use crate::numbers::{Request, Signed};

/// The terms of a circuit are disjoint sets of worlds, and each fixes only some of the choices.
/// Given the evidence, a fact holds with its share here, plus its probability times the share of
/// the terms that leave its choice open. Unlike a gradient, no share is a difference of large numbers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Usage {
    /// The probability of the evidence and the observations.
    pub evidence: Scaled,
    /// The probability of each query given those. One under 1e-30 may have lost its digits.
    pub queries: Vec<f64>,
    /// For each fact, the share of the terms that choose it.
    pub facts: Vec<f64>,
    /// For each choice, the share of the terms that choose none of its facts.
    pub rests: Vec<f64>,
}

impl Model {
    /// All of it comes from one pass forward and one back.
    #[doc(hidden)]
    pub fn usage(&self, setting: Setting) -> Result<Usage, CircuitError> {
        let masses = self.masses(setting)?;
        let (mut evidence, mut shares) = (Scaled::ONE, vec![0.0; masses.len()]);
        let mut marginals = Vec::with_capacity(self.pieces.len());
        for (piece, &weighs_evidence) in self.pieces.iter().zip(&self.weighs_evidence) {
            let targets = || self.alternatives.of_all(&piece.choices);
            let own: &Vec<f64> = &targets().map(|at| masses[at]).collect();
            let (circuit, limits) = (&piece.circuit, &self.limits);
            let wants_gradient = weighs_evidence && piece.has_evidence;
            let found = Request { circuit, masses: own, selected: None, wants_gradient, limits }
                .evaluate_shares()?;
            if found.value.is_zero() {
                return Err(CircuitError::InconsistentEvidence);
            }
            evidence = if wants_gradient { evidence * found.value } else { evidence };
            for (at, &derivative) in targets().zip(&found.alternatives) {
                let magnitude = derivative.magnitude * masses[at].into();
                shares[at] = Signed { magnitude, ..derivative }.over(found.value);
            }
            marginals.push(found.marginals().collect::<Vec<_>>());
        }

        // The facts that nothing depends on are one alternative with the rest.
        let share = |target: Option<usize>, probability: f64| match target {
            Some(at) if masses[at] > 0.0 => shares[at] * (probability / masses[at]),
            _ => 0.0,
        };
        let facts = self.targets.iter().zip(setting.probabilities);
        let rests = self.own_choices().iter().map(|source| {
            share(source.rest, rest_of(&setting.probabilities[source.outcomes.clone()]))
        });
        let answer = |answer: &Answer| match *answer {
            Answer::Constant(holds) => f64::from(holds),
            Answer::Marked(piece, position) => marginals[piece][position].to_f64(),
        };
        Ok(Usage {
            evidence,
            queries: self.queries.iter().map(answer).collect(),
            facts: facts.map(|(&target, &probability)| share(target, probability)).collect(),
            rests: rests.collect(),
        })
    }
}
