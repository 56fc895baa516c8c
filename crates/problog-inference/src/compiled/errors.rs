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
            CircuitError::InconsistentEvidence => self.premises.conflict(setting, &self.limits),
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
}
