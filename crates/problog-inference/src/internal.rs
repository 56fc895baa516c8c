//! What the other `problog` crates need of this one. It is not part of the stable interface, and may
//! change in any release.

use problog_circuit::CircuitError;
use problog_engine::{Error, Limits};

use crate::Solver;
pub use crate::conflict::conflict_error;
pub use crate::open::{OpenGrounding, compile_ground, ground_best_proofs, ground_open};
pub use crate::predicates::without_nested_inference;
pub use crate::recorder::muted;
pub use crate::sampling::split_mix;

/// The limits that a solver gives up at.
pub fn limits_of(solver: &Solver) -> &Limits {
    &solver.limits
}

/// How many threads a solver may use.
pub fn thread_count(solver: &Solver) -> usize {
    solver.thread_count()
}

/// The error for what a circuit of [`compile_ground`] reports.
pub fn circuit_error(solver: &Solver, cause: CircuitError) -> Error {
    solver.circuit_error(cause)
}

/// Also lists the answers that the evidence plainly rules out, as ProbLog 2's Python API does.
pub fn listing_refuted(solver: Solver) -> Solver {
    Solver { lists_refuted: true, ..solver }
}
