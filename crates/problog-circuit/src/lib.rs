//! Exact inference on ground ProbLog programs.
//!
//! ```
//! use problog_bdd::{Limits, backends};
//! use problog_ground::{GroundProgram, Literal};
//!
//! // 0.1::burglary.  0.2::earthquake.  alarm :- burglary.  alarm :- earthquake.
//! let mut program = GroundProgram::new();
//! let alarm = program.add_atom();
//! let mut causes = Vec::new();
//! for probability in [0.1, 0.2] {
//!     let fact = program.add_choice(&[probability]);
//!     causes.extend(program.outcomes(fact).map(Literal::from));
//! }
//! causes.iter().for_each(|&cause| program.add_rule(alarm, &[cause]));
//!
//! for backend in backends() {
//!     let (evidence, limits) = ([alarm.into()], Limits::default());
//!     let given_alarm = problog_circuit::marginals(&program, &causes, &evidence, &*backend, &limits)?;
//!     assert!((given_alarm[0] - 0.1 / 0.28).abs() < 1e-12);
//! }
//! # Ok::<(), problog_circuit::CircuitError>(())
//! ```
//!
//! [`marginals`] and [`joint`] ask once. A [`Compiler`] also keeps the answers that it finished
//! before a limit, and makes a [`Model`] that can be asked many times. It finds the likeliest world,
//! the likeliest values of some queries, and the best decisions.
//!
//! # Method
//!
//! The program is simplified and split into independent parts, and each part is compiled to an
//! arithmetic circuit. One forward and one backward pass over that give all its marginals. The
//! [`Technique`]s race under a growing budget, which counts work and not time: the same input always
//! gives the same digits.
//!
//! - Each atom gets a decision diagram, bottom up, with a least fixpoint for each cycle, as in
//!   Vlasselaer, Van den Broeck, Kimmig, Meert and De Raedt, *Tp-Compilation for Inference in
//!   Probabilistic Logic Programs* (2016).
//! - Unlike there, a part may be cut into stages wherever few atoms link what comes before to what
//!   comes after, so that each stage has small diagrams of its own.
//! - Variable elimination takes linear time at any fixed treewidth. It handles cycles without
//!   unrolling them, by a signed sum over weak orders of their atoms.
//!
//! Underflow and cancellation are detected and answered with wider arithmetic, so tiny probabilities
//! keep their relative precision.

mod alternatives;
mod best;
mod circuit;
mod compile;
mod compiler;
mod eliminate;
mod error;
mod events;
mod flat;
mod groups;
mod input;
mod jobs;
mod model;
mod numbers;
mod parts;
mod plan;
mod questions;
mod race;
mod scatter;
mod semiring;
mod sweep;

pub use best::{BestStrategy, BestValues, BestWorld, Search};
pub use compiler::{Compiler, Finished, Technique};
pub use error::CircuitError;
pub use model::{Gradient, Model, Posterior, Setting, Weights, Worlds};
pub use questions::{joint, marginals};
pub use semiring::Semiring;

// What the signatures mention, so that this crate is the only dependency to name.
pub use problog_bdd;
pub use problog_ground;

/// What the other `problog` crates share. It is not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::best::{Conflict, minimal_conflict};
    pub use crate::model::Usage;
}
