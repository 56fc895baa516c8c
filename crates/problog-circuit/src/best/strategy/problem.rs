//! The decisions and utilities of one part, and the worth of a strategy for it.

use std::ops::Range;

use problog_bdd::Limits;
use problog_ground::Choice;

use crate::parts::Part;
use crate::{CircuitError, Compiler, Model, Setting};

pub(super) struct Decision {
    pub choice: Choice,
    /// Its outcomes among the model's facts.
    pub facts: Range<usize>,
    /// Whether the evidence depends on it.
    pub is_observed: bool,
}

impl Decision {
    pub(super) fn options(&self) -> usize {
        self.facts.len().max(2)
    }

    /// The first option of a decision of one outcome is to leave it.
    pub(super) fn outcome(&self, option: usize) -> Option<usize> {
        option.checked_sub(usize::from(self.facts.len() == 1))
    }

    pub(super) fn take(&self, option: usize, probabilities: &mut [f64]) {
        for (position, probability) in probabilities[self.facts.clone()].iter_mut().enumerate() {
            *probability = f64::from(self.outcome(option) == Some(position));
        }
    }
}

pub(super) struct Problem<'a> {
    pub part: &'a Part,
    pub limits: &'a Limits,
    pub decisions: Vec<Decision>,
    /// The utility of each of the part's queries.
    pub worths: Vec<f64>,
    pub model: Model,
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        compiler: &Compiler<'a>,
        part: &'a Part,
        decisions: Vec<Choice>,
        worths: Vec<f64>,
    ) -> Result<Self, CircuitError> {
        let (program, limits) = (&part.program, compiler.limits);
        let model = compiler.compile(program, &part.queries, &part.evidence, &[])?;
        let observed = program.components(&part.evidence);
        let ends = program.choices().scan(0, |end, choice| {
            *end += program.outcomes(choice).len();
            Some(*end)
        });
        let ends: Vec<usize> = ends.collect();
        let decision = |choice: Choice| Decision {
            choice,
            facts: ends[choice.index()] - program.outcomes(choice).len()..ends[choice.index()],
            is_observed: program.outcomes(choice).any(|atom| observed.position(atom).is_some()),
        };
        let decisions = decisions.into_iter().map(decision).collect();
        Ok(Self { part, limits, decisions, worths, model: model.limits(limits.clone()) })
    }

    pub(super) fn probabilities(&self, options: &[usize]) -> Vec<f64> {
        let mut probabilities = self.model.probabilities().to_vec();
        for (decision, &option) in self.decisions.iter().zip(options) {
            decision.take(option, &mut probabilities);
        }
        probabilities
    }

    /// What each query of a model is expected to bring, unless the evidence is impossible.
    pub(super) fn gains(
        &self,
        model: &Model,
        probabilities: &[f64],
    ) -> Result<Option<Vec<f64>>, CircuitError> {
        self.limits.poll()?;
        match model.evaluate(Setting::new(probabilities)) {
            Ok(found) => {
                Ok(Some(found.queries.iter().zip(&self.worths).map(|(p, u)| p * u).collect()))
            }
            Err(CircuitError::InconsistentEvidence) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// The expected utility of a strategy, unless it makes the evidence impossible.
    pub(super) fn utility(&self, options: &[usize]) -> Result<Option<f64>, CircuitError> {
        let gains = self.gains(&self.model, &self.probabilities(options))?;
        Ok(gains.map(|gains| gains.iter().sum()))
    }
}

/// Whether a utility is greater than another by more than rounding.
pub(super) fn beats(utility: f64, other: f64) -> bool {
    const ROUNDING: f64 = 1e-14;
    utility - ROUNDING * utility.abs() > other
}
