//! Drawing whole worlds from a model, given its evidence.

use problog_bdd::Scaled;

use super::{Model, Setting, Source};
use crate::CircuitError;
use crate::flat::{Flat, Node, Recorder};

/// The worlds of a [`Model`] that agree with the evidence, to be drawn by their probabilities.
#[derive(Clone, Debug)]
pub struct Worlds {
    flat: Flat,
    /// For each sum, the share of its first operand.
    shares: Vec<f64>,
    evidence: Scaled,
    /// For each alternative, the choice that it is of, and what it stands for there.
    alternatives: Vec<Option<(usize, Lottery)>>,
    priors: Vec<Lottery>,
}

/// Outcomes of a choice, or none of them, each with the sum of the probabilities up to its own.
#[derive(Clone, Debug, Default)]
struct Lottery(Vec<(Option<usize>, f64)>);

impl Lottery {
    fn add(&mut self, outcome: Option<usize>, probability: f64) {
        if probability > 0.0 {
            self.0.push((outcome, self.0.last().map_or(0.0, |last| last.1) + probability));
        }
    }

    fn draw(&self, uniform: &mut impl FnMut() -> f64) -> Option<usize> {
        let (&(last, total), others) = self.0.split_last()?;
        if others.is_empty() {
            return last;
        }
        let point = uniform() * total;
        self.0[others.partition_point(|&(_, end)| end <= point)].0
    }
}

impl Worlds {
    /// The probability of the evidence and the observations.
    pub fn evidence(&self) -> Scaled {
        self.evidence
    }

    /// One world: for each choice of the program, the position of its outcome if it has one.
    /// `uniform` gives independent numbers that are at least 0 and less than 1.
    pub fn draw(&self, mut uniform: impl FnMut() -> f64) -> Vec<Option<usize>> {
        let mut lotteries: Vec<&Lottery> = self.priors.iter().collect();
        self.flat.descend(
            |sum, a, b| if uniform() < self.shares[sum as usize] { a } else { b },
            |alternative| {
                if let Some((choice, lottery)) = &self.alternatives[alternative] {
                    lotteries[*choice] = lottery;
                }
            },
        );
        lotteries.into_iter().map(|lottery| lottery.draw(&mut uniform)).collect()
    }
}

impl Model {
    /// An exact sampler of worlds, however unlikely the evidence is.
    ///
    /// # Errors
    ///
    /// As [`Self::evaluate`], or if the model [subtracts](Self::subtracts).
    pub fn worlds(&self, setting: Setting) -> Result<Worlds, CircuitError> {
        let masses = self.masses(setting)?;
        let flat = self.flatten(&masses)?;
        let values = flat.values(&masses);
        let evidence = values[flat.root as usize];
        if evidence.is_zero() {
            return Err(CircuitError::InconsistentEvidence);
        }
        let share = |(node, &sum): (&Node, &Scaled)| match *node {
            Node::Sum(first, _) => (values[first as usize] / sum).to_f64(),
            _ => 0.0,
        };
        let shares = flat.nodes.iter().zip(&values).map(share).collect();

        let (mut alternatives, mut priors) = (vec![None; masses.len()], Vec::new());
        for (choice, Source { outcomes, rest }) in self.own_choices().iter().enumerate() {
            let own = &setting.probabilities[outcomes.clone()];
            let heads = (0..).map(Some).zip(own.iter().copied());
            let targets = self.targets[outcomes.clone()].iter().chain([rest]);
            let mut prior = Lottery::default();
            for ((outcome, probability), target) in
                heads.chain([(None, problog_ground::internal::rest_of(own))]).zip(targets)
            {
                prior.add(outcome, probability);
                if let Some(target) = *target {
                    let entry = alternatives[target].get_or_insert((choice, Lottery::default()));
                    entry.1.add(outcome, probability);
                }
            }
            priors.push(prior);
        }
        Ok(Worlds { flat, shares, evidence, alternatives, priors })
    }

    /// The probability of the evidence, over the alternatives that have a mass.
    pub(crate) fn flatten(&self, masses: &[f64]) -> Result<Flat, CircuitError> {
        if self.subtracts() {
            let message = "the model subtracts, so its worlds cannot be told apart";
            return Err(CircuitError::UnsuitableSemiring(message));
        }
        let recorder = Recorder::new(&self.limits);
        for (piece, _) in self.pieces.iter().zip(&self.weighs_evidence).filter(|(_, does)| **does) {
            let own = self.alternatives.of_all(&piece.choices);
            recorder.include(&piece.circuit, own.map(|at| (masses[at] > 0.0).then_some(at)))?;
        }
        Ok(recorder.finish())
    }
}
