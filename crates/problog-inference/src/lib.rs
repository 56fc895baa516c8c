//! Exact and approximate inference for ProbLog programs.
//!
//! All methods but [`KarpLuby`] are those of Kimmig, Demoen, De Raedt, Santos Costa and Rocha, *On the
//! Implementation of the Probabilistic Logic Programming Language ProbLog* (2011). Each has a module
//! of its name, which notes where it departs from the paper. Programs with cycles, negation or
//! annotated disjunctions take a second route, through their ground program; see [`Strategy`].
//!
//! ```
//! use problog_engine::Program;
//! use problog_inference::{Method, Solver};
//!
//! let mut program = Program::new();
//! program.load("graph.pl", "
//!     0.9::edge(c,d). 0.8::edge(c,e). 0.5::edge(e,d).
//!     path(X,Y) :- edge(X,Y).
//!     path(X,Y) :- edge(X,Z), path(Z,Y).
//! ")?;
//! let goals = [program.goal("path(c,d)")?];
//!
//! let exact = Solver::new(Method::Exact).solve(&program, &goals)?;
//! assert!((exact[0].probability.unwrap() - 0.94).abs() < 1e-12);
//!
//! let best = Solver::new(Method::Explanation).solve(&program, &goals)?;
//! assert_eq!(best[0].explanation.as_ref().unwrap()[0].to_string(), "edge(c,d)");
//! # Ok::<(), problog_engine::Error>(())
//! ```

mod answers;
mod best;
mod bounds;
mod compiled;
mod conflict;
mod coverage;
mod cycles;
mod delegation;
mod diagrams;
mod draws;
mod estimate;
mod exact;
mod explain;
mod explanation;
mod frontier;
mod ground;
mod grounding;
#[doc(hidden)]
pub mod internal;
mod karp_luby;
mod kbest;
mod method;
mod minimal_proofs;
mod monte_carlo;
mod open;
mod predicates;
mod progress;
mod recorder;
mod rescue;
mod sampling;
mod search;
mod solver;
mod tabled;
mod task;
mod threshold;

pub use best::{Decisions, Map, Mpe};
pub use compiled::{Batch, CompileOptions, CompiledModel, Gradients, Posteriors};
pub use delegation::{Order, SharedRun};
pub use draws::{Frequencies, Sample, Samples, Sampling, Truth};
pub use estimate::{Estimate, Report, Statistics};
pub use explain::{Assumption, Basis, ExplainOptions, Explanation, Influence, Proof, Reason, Step};
pub use grounding::Fact;
pub use method::{Bounds, KarpLuby, Method, MonteCarlo, Strategy, Weighting};
pub use predicates::install_predicates;
pub use problog_circuit::{Gradient, Posterior, Search, Semiring, Setting, Weights};
pub use progress::{Progress, Round};
pub use solver::Solver;

// What the signatures mention, so that this crate is the only dependency to name.
pub use problog_bdd;
pub use problog_engine;
pub use problog_syntax;
