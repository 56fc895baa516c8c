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
//! # Method
//!
//! The program is simplified and split into independent parts. Each atom of a part gets a decision
//! diagram, bottom up, with a least fixpoint for each cycle, as in Vlasselaer, Van den Broeck,
//! Kimmig, Meert and De Raedt, *Tp-Compilation for Inference in Probabilistic Logic Programs* (2016).
//!
//! Unlike there, a part may be cut into stages wherever few atoms link what comes before to what
//! comes after. Only the joint values of those atoms cross a cut, so each stage has small diagrams
//! of its own, and the forward-backward algorithm gives all marginals. Ways to cut and to order
//! variables are tried under a growing budget, which counts work and not time: the same input always
//! gives the same digits.
//!
//! Nothing is subtracted and nothing underflows, so tiny probabilities keep their precision.

mod compile;
mod error;
mod inference;
mod parts;
mod plan;
mod race;
mod sweep;
mod trellis;

pub use error::CircuitError;
pub use inference::{joint, marginals};
