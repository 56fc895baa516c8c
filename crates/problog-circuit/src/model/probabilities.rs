//! A model's probabilities and their gradients.

use problog_bdd::Scaled;
use problog_ground::rest_of;
use rayon::prelude::*;

use super::{Answer, Gradient, Model, Posterior, Setting, require_length};
use crate::CircuitError;
use crate::numbers::{Evaluation, Precision, Request};

/// How far the probabilities of a choice may sum past 1, as those of a softmax in single precision do.
const EXCESS: f64 = 1e-6;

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
            let found = self.possible(piece, &masses, false)?;
            evidence = if weighs_evidence { evidence * found.value } else { evidence };
            marginals.push(found.marginals().collect::<Vec<_>>());
        }
        let answer = |answer: &Answer| match *answer {
            Answer::Constant(holds) => f64::from(u8::from(holds)),
            Answer::Marked(piece, position) => marginals[piece][position].to_f64(),
        };
        Ok(Posterior { evidence, queries: self.queries.iter().map(answer).collect() })
    }

    /// The probability of the query at this position, given the evidence, and its gradient.
    ///
    /// # Errors
    ///
    /// As [`Self::evaluate`], or if there is no such query.
    pub fn gradient(&self, query: usize, setting: Setting) -> Result<Gradient, CircuitError> {
        let masses = self.masses(setting)?;
        let answer = self.queries.get(query).copied();
        let answer = answer
            .ok_or_else(|| CircuitError::InvalidInput(format!("there is no query {query}")))?;
        let mut derivatives = vec![0.0; masses.len()];
        let mut value = f64::from(u8::from(matches!(answer, Answer::Constant(true))));
        for (number, piece) in self.pieces.iter().enumerate() {
            match answer {
                Answer::Marked(own, position) if own == number => {
                    let all = self.possible(number, &masses, true)?;
                    let both = self.run(number, &masses, Some(position), true, all.precision)?;
                    value = (both.value / all.value).to_f64().min(1.0);
                    let pairs = both.alternatives.iter().zip(&all.alternatives);
                    for (target, (both_moves, all_moves)) in
                        self.alternatives.of_all(&piece.choices).zip(pairs)
                    {
                        derivatives[target] =
                            both_moves.over(all.value) - value * all_moves.over(all.value);
                    }
                }
                _ if piece.has_evidence && self.weighs_evidence[number] => {
                    self.possible(number, &masses, false)?;
                }
                _ => {}
            }
        }
        Ok(Gradient { value, facts: self.per_fact(&derivatives) })
    }

    /// The natural logarithm of the probability of the evidence and the observations, and its gradient.
    ///
    /// # Errors
    ///
    /// As [`Self::evaluate`].
    pub fn log_likelihood(&self, setting: Setting) -> Result<Gradient, CircuitError> {
        let masses = self.masses(setting)?;
        let (mut value, mut derivatives) = (0.0, vec![0.0; masses.len()]);
        for (number, piece) in self.pieces.iter().enumerate() {
            if piece.has_evidence && self.weighs_evidence[number] {
                let found = self.possible(number, &masses, true)?;
                value += found.value.ln();
                for (target, moves) in
                    self.alternatives.of_all(&piece.choices).zip(&found.alternatives)
                {
                    derivatives[target] = moves.over(found.value);
                }
            }
        }
        Ok(Gradient { value, facts: self.per_fact(&derivatives) })
    }

    /// [`Self::evaluate`] for each setting, on the threads of the current rayon pool.
    pub fn evaluate_batch(&self, settings: &[Setting]) -> Vec<Result<Posterior, CircuitError>> {
        settings.par_iter().map(|&setting| self.evaluate(setting)).collect()
    }

    /// [`Self::gradient`] for each query and setting, on the threads of the current rayon pool.
    pub fn gradient_batch(
        &self,
        asked: &[(usize, Setting)],
    ) -> Vec<Result<Gradient, CircuitError>> {
        asked.par_iter().map(|&(query, setting)| self.gradient(query, setting)).collect()
    }

    /// The probability of each alternative of the simplified program.
    fn masses(
        &self,
        Setting { probabilities, observations }: Setting,
    ) -> Result<Vec<f64>, CircuitError> {
        require_length("probabilities", probabilities.len(), self.probabilities.len())?;
        if let Some(fact) = probabilities.iter().position(|p| !(0.0..=1.0).contains(p)) {
            return Err(CircuitError::InvalidProbability { fact, total: probabilities[fact] });
        }
        let mut masses = vec![0.0; self.alternatives.len()];
        for source in self.own_choices() {
            let own = &probabilities[source.outcomes.clone()];
            let (total, rest) = (own.iter().sum::<f64>(), rest_of(own));
            if total > 1.0 + EXCESS {
                return Err(CircuitError::InvalidProbability {
                    fact: source.outcomes.start,
                    total,
                });
            }
            let scale = if rest == 0.0 { total } else { 1.0 };
            let targets = self.targets[source.outcomes.clone()].iter().chain([&source.rest]);
            for (target, mass) in targets.flatten().zip(own.iter().chain([&rest])) {
                masses[*target] += mass / scale;
            }
        }
        self.observed(observations)?.for_each(|target| masses[target] = 1.0);
        if self.is_impossible { Err(CircuitError::InconsistentEvidence) } else { Ok(masses) }
    }

    fn per_fact(&self, derivatives: &[f64]) -> Vec<f64> {
        let of = |target: Option<usize>| target.map_or(0.0, |target| derivatives[target]);
        let facts = self.own_choices().iter().flat_map(|source| {
            self.targets[source.outcomes.clone()]
                .iter()
                .map(move |&target| of(target) - of(source.rest))
        });
        facts.collect()
    }

    fn run(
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

    fn possible(
        &self,
        piece: usize,
        masses: &[f64],
        wants_gradient: bool,
    ) -> Result<Evaluation, CircuitError> {
        let found = self.run(piece, masses, None, wants_gradient, Precision::default())?;
        if found.value.is_zero() { Err(CircuitError::InconsistentEvidence) } else { Ok(found) }
    }
}
