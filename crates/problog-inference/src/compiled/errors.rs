//! Putting names to what a circuit reports by number.

use problog_circuit::{CircuitError, Model, Setting};
use problog_engine::{Error, ErrorKind};

use super::CompiledModel;

impl CompiledModel {
    pub(super) fn ask<T>(
        &self,
        setting: Setting,
        question: impl FnOnce(&Model) -> Result<T, CircuitError>,
    ) -> Result<T, Error> {
        self.limits.check_time()?;
        question(&self.circuit).map_err(|cause| self.explain(&cause, setting))
    }

    pub(super) fn require_finite(&self, weights: &[f64]) -> Result<(), Error> {
        match self.queries().iter().zip(weights).find(|(_, weight)| !weight.is_finite()) {
            None => Ok(()),
            Some((query, weight)) => {
                let message = format!("the weight of {query} is {weight}");
                Err(Error::new(ErrorKind::InvalidValue, message))
            }
        }
    }

    #[cold]
    fn explain(&self, cause: &CircuitError, setting: Setting) -> Error {
        let as_kind = |kind| Error::new(kind, cause.to_string());
        match *cause {
            CircuitError::InvalidProbability { fact, total } => self.invalid(fact, total, setting),
            CircuitError::InconsistentEvidence => self.inconsistent(setting),
            CircuitError::UnsuitableSemiring(_) => as_kind(ErrorKind::Unsupported),
            CircuitError::Diagram(_) => {
                self.limits.check().err().unwrap_or_else(|| as_kind(ErrorKind::OutOfMemory))
            }
            _ => as_kind(ErrorKind::InvalidValue),
        }
    }

    fn invalid(&self, position: usize, total: f64, setting: Setting) -> Error {
        let fact = &self.facts()[position];
        let (message, help) = if (0.0..=1.0).contains(&setting.probabilities[position]) {
            (
                format!("{} and the other heads of its disjunction sum to {total}", fact.term),
                "they exclude each other, so their sum can be at most 1",
            )
        } else {
            (format!("the probability of {} is {total}", fact.term), "use a number from 0 to 1")
        };
        Error::new(ErrorKind::InvalidValue, message).with_help(help).at(fact.location.as_ref())
    }

    /// Names the first observation that no world agrees with, given those before it.
    fn inconsistent(&self, setting: Setting) -> Error {
        let seen = setting.observations.iter().enumerate();
        let seen: Vec<_> = seen.filter_map(|(at, holds)| Some((at, (*holds)?))).collect();
        let is_possible_before = |&(at, _): &(usize, bool)| {
            let mut earlier = setting.observations.to_vec();
            earlier[at..].fill(None);
            self.circuit.evaluate(setting.observing(&earlier)).is_ok()
        };
        let culprit = seen.partition_point(is_possible_before).checked_sub(1);
        if let Err(limit) = self.limits.check_time() {
            return limit;
        }
        let Some(number) = culprit else {
            let message = "the evidence holds in no world under these probabilities";
            return Error::new(ErrorKind::InconsistentEvidence, message).at(self.evidence.as_ref());
        };
        let given = if number == 0 { "the evidence" } else { "the observations before it" };
        let (atom, holds) = (&self.observables()[seen[number].0], seen[number].1);
        let message = format!("{atom} is {holds} in no world, given the probabilities and {given}");
        Error::new(ErrorKind::InconsistentEvidence, message)
    }
}
