//! A model's probabilities.

use problog_bdd::Scaled;
use problog_ground::internal::rest_of;
use rayon::prelude::*;

use super::{Answer, Model, Posterior, Setting, require_length};
use crate::CircuitError;
use crate::input::checked_total;
use crate::numbers::{Evaluation, Precision, Request};

impl Model {
    /// The probability of the evidence, and of each query given it.
    ///
    /// # Errors
    ///
    /// If the setting does not fit the model, or makes the evidence impossible.
    pub fn evaluate(&self, setting: Setting) -> Result<Posterior, CircuitError> {
        let masses = self.masses(setting)?;
        let (mut evidence, mut marginals) = (Scaled::ONE, Vec::with_capacity(self.pieces.len()));
        for (piece, &weighs_evidence) in self.weighs_evidence.iter().enumerate() {
            if self.pieces[piece].is_one_query() {
                let found = self.run(piece, &masses, Some(0), false, Precision::default())?;
                marginals.push(vec![found.value.to_f64().min(1.0)]);
                continue;
            }
            let found = self.possible(piece, &masses, false)?;
            evidence = if weighs_evidence { evidence * found.value } else { evidence };
            marginals.push(found.marginals().map(Scaled::to_f64).collect());
        }
        let answer = |answer: &Answer| match *answer {
            Answer::Constant(holds) => f64::from(u8::from(holds)),
            Answer::Marked(piece, position) => marginals[piece][position],
        };
        Ok(Posterior { evidence, queries: self.queries.iter().map(answer).collect() })
    }

    /// [`Self::evaluate`] for each setting, on the threads of the current rayon pool.
    pub fn evaluate_batch(&self, settings: &[Setting]) -> Vec<Result<Posterior, CircuitError>> {
        settings.par_iter().map(|&setting| self.evaluate(setting)).collect()
    }

    /// The probability of each alternative of the simplified program.
    pub(crate) fn masses(&self, setting: Setting) -> Result<Vec<f64>, CircuitError> {
        let mut masses = Vec::new();
        self.fill_masses(setting, &mut masses).map(|()| masses)
    }

    pub(super) fn fill_masses(
        &self,
        Setting { probabilities, observations }: Setting,
        masses: &mut Vec<f64>,
    ) -> Result<(), CircuitError> {
        require_length("probabilities", probabilities.len(), self.probabilities.len())?;
        masses.clear();
        masses.resize(self.alternatives.len(), 0.0);
        for source in self.own_choices() {
            let own = &probabilities[source.outcomes.clone()];
            let (total, rest) = (checked_total(own, source.outcomes.start)?, rest_of(own));
            let scale = if rest == 0.0 { total } else { 1.0 };
            let targets = self.targets[source.outcomes.clone()].iter().chain([&source.rest]);
            for (target, mass) in targets.flatten().zip(own.iter().chain([&rest])) {
                masses[*target] += mass / scale;
            }
        }
        self.observed(observations)?.for_each(|target| masses[target] = 1.0);
        if self.is_impossible { Err(CircuitError::InconsistentEvidence) } else { Ok(()) }
    }

    pub(super) fn run(
        &self,
        piece: usize,
        masses: &[f64],
        selected: Option<usize>,
        wants_gradient: bool,
        precision: Precision,
    ) -> Result<Evaluation, CircuitError> {
        let piece = &self.pieces[piece];
        let masses: &Vec<_> =
            &self.alternatives.of_all(&piece.choices).map(|at| masses[at]).collect();
        let (circuit, limits) = (&piece.circuit, &self.limits);
        Ok(Request { circuit, masses, selected, wants_gradient, limits }.evaluate(precision)?)
    }

    pub(super) fn possible(
        &self,
        piece: usize,
        masses: &[f64],
        wants_gradient: bool,
    ) -> Result<Evaluation, CircuitError> {
        let found = self.run(piece, masses, None, wants_gradient, Precision::default())?;
        if found.value.is_zero() { Err(CircuitError::InconsistentEvidence) } else { Ok(found) }
    }
}
