//! Binary decision diagram backends for ProbLog, and the probability of a formula.
//!
//! Build a [`Formula`] over independent random variables and ask for its probability. It is split
//! into independent parts, each part becomes a [`Diagram`] on a [`Backend`], and each diagram is
//! evaluated by Algorithm 3 of Kimmig, Demoen, De Raedt, Santos Costa and Rocha, *On the
//! Implementation of the Probabilistic Logic Programming Language ProbLog* (2011).
//!
//! ```
//! use problog_bdd::{Formula, Limits, backends};
//!
//! // Two of three sensors work.
//! let mut formula = Formula::default();
//! let [a, b, c] = [1, 2, 3].map(|id| formula.variable(id, 0.9));
//! let pairs = [[a, b], [a, c], [b, c]].map(|pair| formula.and(&pair));
//! let root = formula.or(&pairs);
//!
//! for backend in backends() {
//!     let probability = formula.probability(root, backend.as_ref(), &Limits::default())?;
//!     assert!((probability.to_f64() - 0.972).abs() < 1e-12);
//! }
//! # Ok::<(), problog_bdd::BddError>(())
//! ```
//!
//! # Backends
//!
//! | feature and name | library | most variables in one diagram |
//! |---|---|---|
//! | `biodivine` (default) | biodivine-lib-bdd | 65,533 |
//! | `oxidd` | OxiDD | 1,048,576 |
//!
//! To add another, implement [`Backend`] and [`Manager`] in a crate of your own, as the example
//! `own_backend` does.
//!
//! # Departures from the paper
//!
//! - Diagrams are built in this process, not by a script run through CUDD.
//! - The variable order is chosen up front; no backend has to reorder.
//! - A part that has no small diagram may be solved by variable elimination instead.
//! - Probabilities are [`Scaled`] numbers, which do not underflow.

mod backend;
mod diagram;
mod dot;
mod error;
mod formula;
mod limits;
mod probability;
mod scaled;
mod union_find;

pub use backend::{Backend, Handle, Manager, backend_named, backends};
pub use diagram::{Decision, Diagram, Link};
pub use error::BddError;
pub use formula::{Formula, Node};
pub use limits::{Interrupt, Limits};
pub use scaled::Scaled;

/// What the other `problog` crates share. It is not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::formula::{Layout, arrange};
    pub use crate::union_find::UnionFind;
}
