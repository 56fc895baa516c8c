//! A model's value in a semiring of the user's.

use super::{Answer, Model, Weights, require_length};
use crate::{CircuitError, Semiring};

const MUST_NEGATE: &str =
    "the model subtracts and the semiring cannot; compile it without subtraction";
const MUST_DIVIDE: &str =
    "the labels of a choice do not add up to one, and the semiring cannot divide by their sum";

impl Model {
    /// The weight of the evidence and of each query with it, given a label for each of the `facts`,
    /// and for each choice a label for having `none` of its outcomes. `observations` may be empty.
    ///
    /// A circuit leaves out the choices that do not matter in some worlds, which is right if their
    /// labels add up to one. Other labels are first divided by their sum.
    ///
    /// # Errors
    ///
    /// If a length is wrong, or the semiring cannot negate or divide where it must.
    pub fn evaluate_in<S: Semiring>(
        &self,
        semiring: &S,
        facts: &[S::Value],
        none: &[S::Value],
        observations: &[Option<bool>],
    ) -> Result<Weights<S::Value>, CircuitError> {
        if self.subtracts() && semiring.negate(&semiring.one()).is_none() {
            return Err(CircuitError::UnsuitableSemiring(MUST_NEGATE));
        }
        let (mut labels, scale) = self.shares(semiring, facts, none)?;
        self.observed(observations)?.for_each(|target| labels[target] = semiring.one());
        let mut found = Vec::new();
        for piece in &self.pieces {
            let own = self.alternatives.of_all(&piece.choices).map(|at| labels[at].clone());
            found.push(piece.circuit.differentiate(
                semiring,
                own,
                None,
                &self.limits,
                |_, _| {},
            )?);
        }

        // The weight of all other parts is a product of those before and those after.
        let mut parts =
            vec![semiring.one(); self.pieces.iter().map(|piece| piece.part + 1).max().unwrap_or(0)];
        self.pieces
            .iter()
            .zip(&found)
            .for_each(|(piece, found)| parts[piece.part] = found.value.clone());
        let mut evidence = if self.is_impossible { semiring.zero() } else { scale };
        let mut others = Vec::new();
        for part in &parts {
            let longer = semiring.multiply(&evidence, part);
            others.push(std::mem::replace(&mut evidence, longer));
        }
        let mut after = semiring.one();
        for (other, part) in others.iter_mut().zip(&parts).rev() {
            *other = semiring.multiply(other, &after);
            after = semiring.multiply(&after, part);
        }
        let answer = |answer: &Answer| match *answer {
            Answer::Constant(true) => evidence.clone(),
            Answer::Constant(false) => semiring.zero(),
            Answer::Marked(piece, position) => {
                semiring.multiply(&found[piece].marks[position], &others[self.pieces[piece].part])
            }
        };
        let queries = self.queries.iter().map(answer).collect();
        Ok(Weights { evidence, queries })
    }

    /// Each alternative's share of its choice, and the product of what the shares are of.
    fn shares<S: Semiring>(
        &self,
        semiring: &S,
        facts: &[S::Value],
        none: &[S::Value],
    ) -> Result<(Vec<S::Value>, S::Value), CircuitError> {
        require_length("labels of facts", facts.len(), self.probabilities.len())?;
        require_length("labels of choices", none.len(), self.own_choices().len())?;
        let (mut shares, mut scale) =
            (vec![semiring.zero(); self.alternatives.len()], semiring.one());
        for (source, none) in self.own_choices().iter().zip(none) {
            let labels = || facts[source.outcomes.clone()].iter().chain([none]);
            let total = labels().fold(semiring.zero(), |total, label| semiring.add(&total, label));
            let targets = self.targets[source.outcomes.clone()].iter().chain([&source.rest]);
            for (&target, label) in targets.flatten().zip(labels()) {
                let share = match &total {
                    _ if total == semiring.one() => Some(label.clone()),
                    _ if total == semiring.zero() => {
                        labels().all(|label| *label == total).then(|| total.clone())
                    }
                    total => semiring.divide(label, total),
                };
                let share = share.ok_or(CircuitError::UnsuitableSemiring(MUST_DIVIDE))?;
                shares[target] = semiring.add(&shares[target], &share);
            }
            scale = semiring.multiply(&scale, &total);
        }
        Ok((shares, scale))
    }
}
