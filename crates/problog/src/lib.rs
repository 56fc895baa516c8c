//! Probabilistic logic programming: load a ProbLog program and ask for probabilities.
//!
//! A [`Program`] is Prolog in which a fact may carry a probability. A [`Solver`] answers
//! [`Goal`]s about it by one of six [`Method`]s.
//!
//! ```
//! use problog::{Method, Program, Solver};
//!
//! let mut program = Program::new();
//! program.load("graph.pl", "
//!     0.7::edge(a,b). 0.8::edge(a,c). 0.6::edge(b,c).
//!     0.9::edge(c,d). 0.8::edge(c,e). 0.5::edge(e,d).
//!     path(X,Y) :- edge(X,Y).
//!     path(X,Y) :- edge(X,Z), path(Z,Y).
//! ")?;
//! let goals = [program.goal("path(a,d)")?];
//!
//! let exact = Solver::new(Method::Exact).solve(&program, &goals)?;
//! assert!((exact[0].probability.unwrap() - 0.83096).abs() < 1e-12);
//!
//! let two_best = Solver::new(Method::KBest(2)).solve(&program, &goals)?;
//! assert!((two_best[0].probability.unwrap() - 0.7956).abs() < 1e-12);
//! # Ok::<(), problog::Error>(())
//! ```
//!
//! A program made by [`Program::new`] can reach nothing outside itself. One made by [`load`] may
//! consult other files and write to standard output; [`Files`] gives finer control, and loads a
//! [`Table`] as facts.
//!
//! ```
//! use problog::{Limits, Method, Solver};
//!
//! let program = problog::load("examples/coins.pl")?;
//! let goals = program.queries(&Limits::default())?;
//! for estimate in Solver::new(Method::Exact).solve(&program, &goals)? {
//!     println!("{}: {:?}", estimate.query, estimate.probability);
//! }
//! # Ok::<(), problog::Error>(())
//! ```
//!
//! [`Solver::compile`] makes a [`CompiledModel`], which takes new probabilities and observations
//! without grounding again, and gives gradients.
//!
//! # Features
//!
//! Two add a [`Backend`] for binary decision diagrams: `biodivine` (default) and `oxidd`.
//! `sqlite` lets `library(db)` read SQLite databases.

mod answer;
mod db;
mod examples;
mod files;
mod ground;
mod memory;
mod page;
mod proof_set;
mod table;

pub use answer::answer_text;
pub use examples::ExampleFormat;
pub use files::{Files, load};
pub use ground::ground;
pub use memory::usable_memory;
pub use page::explanation_page;
pub use problog_bdd::{self as bdd, Backend, backend_named, backends};
pub use problog_engine::{
    Error, ErrorKind, Evidence, FactBatch, ForeignCall, Goal, Host, Limits, Location, Program,
    Source,
};
pub use problog_engine::{SourceLine, Warning, WarningKind};
pub use problog_ground::Export;
pub use problog_inference::{
    Assumption, Basis, ExplainOptions, Explanation, Influence, Proof, Reason, Step,
};
pub use problog_inference::{
    Batch, CompileOptions, CompiledModel, Fact, Gradient, Gradients, Posterior, Posteriors,
    Semiring, Setting, Weights,
};
pub use problog_inference::{
    Bounds, Estimate, KarpLuby, Method, MonteCarlo, Progress, Report, Round, Solver, Statistics,
    Strategy, Weighting,
};
pub use problog_inference::{Decisions, Map, Mpe, Search};
pub use problog_inference::{Frequencies, Sample, Samples, Sampling, Truth};
pub use problog_inference::{Order, SharedRun};
pub use problog_learning::{
    Interpretations, Iteration, Learned, Learner, Parameter, Relation, Target, Template,
};
pub use problog_syntax::{self as syntax, Term};
pub use problog_trie as trie;
pub use proof_set::ProofSet;
pub use table::{Column, Separator, Table};

/// What the command, the Python package and the benchmarks need. It is no part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use problog_engine::Grounder;
    pub use problog_inference::internal::listing_refuted;

    pub use crate::answer::{name_answer, name_variables};
}

/// An empty program with every library. `subquery/2` and ProbLog 1's predicates use the backend and
/// threads of `solver`. It reaches nothing outside until it is given a [`Host`].
pub fn new_program(solver: &Solver) -> Program {
    let mut program = Program::new();
    problog_inference::install_predicates(&mut program, solver);
    db::install(&mut program);
    program
}
