//! The questions that maximise: the likeliest world, the likeliest values, and the best strategy.

mod branching;
mod strategy;
mod values;
mod world;

pub use self::strategy::{BestStrategy, Search};
pub use self::values::BestValues;
pub use self::world::{BestWorld, Conflict, minimal_conflict};
use crate::{CircuitError, Compiler};

impl Compiler<'_> {
    /// Gives nothing if the work needs more than about `bytes`, or more than the backend can do.
    fn attempt<T>(
        &self,
        bytes: usize,
        work: impl FnOnce(&Compiler) -> Result<T, CircuitError>,
    ) -> Result<Option<T>, CircuitError> {
        let limits = self.limits.clone().max_bytes(bytes.min(self.limits.bytes())).brief();
        match work(&Compiler { limits: &limits, ..*self }) {
            Ok(found) => Ok(Some(found)),
            Err(CircuitError::Diagram(_)) => Ok(self.limits.poll().map(|()| None)?),
            Err(error) => Err(error),
        }
    }
}
