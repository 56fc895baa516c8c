//! A model's gradients.

use std::iter;

use problog_bdd::Scaled;
use rayon::prelude::*;

use super::duals::Duals;
use super::{Answer, Gradient, Model, Setting, require_length};
use crate::CircuitError;
use crate::numbers::{Evaluation, Precision, Signed};

/// For up to this many queries of a piece, a pass each is cheaper than one in dual numbers.
const FEW_QUERIES: usize = 2;

/// One term of a weighted sum of queries.
struct Summand {
    piece: usize,
    position: usize,
    weight: f64,
}

/// A number that is being added up, and its derivative for each alternative.
struct Sum<'a> {
    model: &'a Model,
    masses: Vec<f64>,
    value: f64,
    derivatives: Vec<f64>,
}

impl Model {
    /// The probability of the query at this position, given the evidence, and its gradient.
    ///
    /// # Errors
    ///
    /// As [`Self::evaluate`], or if there is no such query, or a derivative is too large for an `f64`.
    pub fn gradient(&self, query: usize, setting: Setting) -> Result<Gradient, CircuitError> {
        let answer = self.queries.get(query);
        let answer = answer
            .ok_or_else(|| CircuitError::InvalidInput(format!("there is no query {query}")))?;
        self.sum_of(iter::once((answer, &1.0)), setting)
    }

    /// The sum of each query's probability times its weight, and the gradient of that. With the
    /// derivatives of a loss for the queries as the weights, it is the gradient of the loss.
    ///
    /// # Errors
    ///
    /// As [`Self::gradient`], or unless there is a finite weight for each query.
    pub fn weighted_gradient(
        &self,
        weights: &[f64],
        setting: Setting,
    ) -> Result<Gradient, CircuitError> {
        require_length("weights", weights.len(), self.queries.len())?;
        if let Some(query) = weights.iter().position(|weight| !weight.is_finite()) {
            let message = format!("query {query} has the weight {}", weights[query]);
            return Err(CircuitError::InvalidInput(message));
        }
        self.sum_of(self.queries.iter().zip(weights), setting)
    }

    /// The natural logarithm of the probability of the evidence and the observations, and its gradient.
    ///
    /// # Errors
    ///
    /// As [`Self::evaluate`], or if a derivative is too large for an `f64`.
    pub fn log_likelihood(&self, setting: Setting) -> Result<Gradient, CircuitError> {
        let mut sum = Sum::new(self, setting)?;
        for piece in (0..self.pieces.len()).filter(|&piece| self.has_own_evidence(piece)) {
            let found = self.possible(piece, &sum.masses, true)?;
            sum.value += found.value.ln();
            sum.add(piece, over(&found.alternatives, found.value));
        }
        sum.finish()
    }

    /// [`Self::gradient`] for each query and setting, on the threads of the current rayon pool.
    pub fn gradient_batch(
        &self,
        asked: &[(usize, Setting)],
    ) -> Vec<Result<Gradient, CircuitError>> {
        asked.par_iter().map(|&(query, setting)| self.gradient(query, setting)).collect()
    }

    fn has_own_evidence(&self, piece: usize) -> bool {
        self.pieces[piece].has_evidence && self.weighs_evidence[piece]
    }

    fn sum_of<'a>(
        &self,
        weighted: impl Iterator<Item = (&'a Answer, &'a f64)>,
        setting: Setting,
    ) -> Result<Gradient, CircuitError> {
        let (mut sum, mut summands) = (Sum::new(self, setting)?, Vec::new());
        for (answer, &weight) in weighted.filter(|(_, weight)| **weight != 0.0) {
            match *answer {
                Answer::Constant(holds) => sum.value += weight * f64::from(holds),
                Answer::Marked(piece, position) => {
                    summands.push(Summand { piece, position, weight });
                }
            }
        }
        summands.sort_by_key(|summand| summand.piece);
        let mut groups = summands.chunk_by(|left, right| left.piece == right.piece).peekable();
        for piece in 0..self.pieces.len() {
            if let Some(summands) = groups.next_if(|summands| summands[0].piece == piece) {
                sum.add_queries(piece, summands)?;
            } else if self.has_own_evidence(piece) {
                self.possible(piece, &sum.masses, false)?;
            }
        }
        sum.finish()
    }
}

fn over(numbers: &[Signed], divisor: Scaled) -> impl Iterator<Item = f64> {
    numbers.iter().map(move |number| number.over(divisor))
}

impl<'a> Sum<'a> {
    fn new(model: &'a Model, setting: Setting) -> Result<Self, CircuitError> {
        let masses = model.masses(setting)?;
        Ok(Self { model, value: 0.0, derivatives: vec![0.0; masses.len()], masses })
    }

    fn add(&mut self, piece: usize, derivatives: impl Iterator<Item = f64>) {
        let targets = self.model.alternatives.of_all(&self.model.pieces[piece].choices);
        targets.zip(derivatives).for_each(|(target, more)| self.derivatives[target] += more);
    }

    fn add_queries(&mut self, piece: usize, summands: &[Summand]) -> Result<(), CircuitError> {
        let (model, are_many) = (self.model, summands.len() > FEW_QUERIES);
        let has_evidence = model.pieces[piece].has_evidence;
        let all = (has_evidence || are_many)
            .then(|| model.possible(piece, &self.masses, has_evidence))
            .transpose()?;
        if are_many && all.as_ref().is_some_and(|all| all.precision == Precision::Plain) {
            return self.add_at_once(piece, summands);
        }
        let evidence = all.as_ref().filter(|_| has_evidence);
        summands.iter().try_for_each(|summand| self.add_query(summand, evidence))
    }

    fn add_query(
        &mut self,
        &Summand { piece, position, weight }: &Summand,
        evidence: Option<&Evaluation>,
    ) -> Result<(), CircuitError> {
        let (all, precision) =
            evidence.map_or((Scaled::ONE, Precision::Plain), |all| (all.value, all.precision));
        let both = self.model.run(piece, &self.masses, Some(position), true, precision)?;
        let value = (both.value / all).to_f64().min(1.0);
        self.value += weight * value;
        let both_move = over(&both.alternatives, all);
        match evidence {
            None => self.add(piece, both_move.map(|moves| weight * moves)),
            Some(evidence) => {
                let pairs = both_move.zip(over(&evidence.alternatives, all));
                self.add(piece, pairs.map(|(both, all)| weight * (both - value * all)));
            }
        }
        Ok(())
    }

    /// Doubles must be precise enough for each of the piece's queries.
    fn add_at_once(&mut self, number: usize, summands: &[Summand]) -> Result<(), CircuitError> {
        let (model, piece) = (self.model, &self.model.pieces[number]);
        // Marks of at most about one neither overflow nor all underflow.
        let scale = summands.iter().fold(0.0, |most, summand| summand.weight.abs().max(most));
        let mut marks = vec![[0.0; 2]; piece.queries.len()];
        summands.iter().for_each(|summand| marks[summand.position][1] += summand.weight / scale);
        let masses = model.alternatives.of_all(&piece.choices).map(|at| [self.masses[at], 0.0]);
        let inputs = masses.chain(iter::repeat_n([1.0, 0.0], marks.len())).chain(marks);
        let found = piece.circuit.differentiate(&Duals, inputs, None, &model.limits, |_, _| {})?;
        let [evidence, weighted] = found.value;
        let value = weighted / evidence;
        self.value += scale * value;
        let derivative = |[all, both]: &[f64; 2]| scale * ((both - value * all) / evidence);
        self.add(number, found.alternatives.iter().map(derivative));
        Ok(())
    }

    fn finish(self) -> Result<Gradient, CircuitError> {
        let of = |target: Option<usize>| target.map_or(0.0, |target| self.derivatives[target]);
        let mut facts = Vec::with_capacity(self.model.probabilities.len());
        for source in self.model.own_choices() {
            let targets = &self.model.targets[source.outcomes.clone()];
            facts.extend(targets.iter().map(|&target| of(target) - of(source.rest)));
        }
        if facts.iter().any(|derivative| !derivative.is_finite()) {
            let message = "a derivative is too large for a 64-bit float";
            return Err(CircuitError::InvalidInput(message.to_owned()));
        }
        Ok(Gradient { value: self.value, facts })
    }
}
