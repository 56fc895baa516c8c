//! Work on diagrams and circuits under a solver's limits, and the errors that it ends in.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use problog_bdd::{Backend, BddError, Interrupt};
use problog_circuit::CircuitError;
use problog_engine::{Error, ErrorKind, Limits};
use problog_ground::NegativeCycle;

use crate::Solver;

/// Diagrams count their own nodes, but not the plans and copies around them, so the size of the
/// process is looked at too. That is far dearer than the clock.
fn interrupt(limits: Limits) -> Interrupt {
    const MILLISECONDS_BETWEEN_MEMORY_CHECKS: u64 = 10;
    let (started, checked) = (Instant::now(), AtomicU64::new(0));
    Arc::new(move || {
        let period = started.elapsed().as_millis() as u64 / MILLISECONDS_BETWEEN_MEMORY_CHECKS;
        if checked.load(Ordering::Relaxed) == period {
            return limits.check_time().is_err();
        }
        // A failed check is repeated at the next poll, so that every caller hears of it.
        limits.check().inspect(|()| checked.store(period, Ordering::Relaxed)).is_err()
    })
}

/// For evaluating a circuit, which takes no more memory than it has.
pub(crate) fn time_limit(limits: &Limits) -> problog_bdd::Limits {
    let watched = limits.clone();
    problog_bdd::Limits::default().interrupt(Arc::new(move || watched.check_time().is_err()))
}

/// It names no goal. The grounder does, and gives no program that has such a cycle.
pub(crate) fn negative_cycle(cycle: NegativeCycle) -> Error {
    Error::new(ErrorKind::NegativeCycle, cycle.to_string())
}

impl Solver {
    /// Runs work on diagrams of at most about `bytes`.
    pub(crate) fn with_diagrams<T>(
        &self,
        bytes: usize,
        work: impl FnOnce(&dyn Backend, &problog_bdd::Limits) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let backend = self.backend.clone().or_else(|| problog_bdd::backends().into_iter().next());
        let backend = backend.ok_or_else(|| {
            Error::new(ErrorKind::Backend, "no BDD backend is compiled in")
                .with_help("turn on the feature biodivine or oxidd, or give the solver a backend")
        })?;
        let mut limits = problog_bdd::Limits::default().interrupt(interrupt(self.limits.clone()));
        if bytes < usize::MAX {
            limits = limits.brief();
        }
        let bytes = bytes.min(self.limits.memory_left().unwrap_or(usize::MAX));
        if bytes < usize::MAX {
            limits = limits.max_bytes(bytes);
        }
        work(backend.as_ref(), &limits)
    }

    pub(crate) fn diagram_error(&self, cause: &BddError) -> Error {
        let out_of_memory =
            || Error::new(ErrorKind::OutOfMemory, BddError::OutOfMemory.to_string());
        match cause {
            BddError::Interrupted => self.limits.check().err().unwrap_or_else(out_of_memory),
            BddError::OutOfMemory => out_of_memory(),
            _ => Error::new(ErrorKind::Backend, cause.to_string()),
        }
    }

    pub(crate) fn circuit_error(&self, cause: CircuitError) -> Error {
        let kind = match &cause {
            CircuitError::Diagram(cause) => return self.diagram_error(cause),
            CircuitError::InconsistentEvidence => ErrorKind::InconsistentEvidence,
            CircuitError::NegativeCycle(_) => ErrorKind::NegativeCycle,
            _ => ErrorKind::Backend,
        };
        Error::new(kind, cause.to_string())
    }
}
