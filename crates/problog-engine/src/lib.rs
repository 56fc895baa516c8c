//! The ProbLog program store, and the Prolog machine that runs it.
//!
//! A [`Program`] is loaded once and then shared. Each thread runs goals on its own [`Machine`],
//! which tells an [`Observer`] of every probabilistic fact that a derivation needs. A
//! [`Grounder`] runs them with tables instead, and builds their ground program. The engine
//! knows nothing of how proofs become a probability, and reaches files and output only through a
//! [`Host`].
//!
//! ```
//! use problog_engine::{AssumeAll, Limits, Machine, Program};
//!
//! let mut program = Program::new();
//! program.load("graph.pl", "
//!     0.9::edge(c,d). 0.8::edge(c,e). 0.5::edge(e,d).
//!     path(X,Y) :- edge(X,Y).
//!     path(X,Y) :- edge(X,Z), path(Z,Y).
//! ")?;
//!
//! let mut machine = Machine::new(&program, AssumeAll, &Limits::default());
//! machine.start(&program.goal("path(c,d)")?);
//! let mut proofs = Vec::new();
//! while machine.next_answer()?.is_some() {
//!     let facts = machine.proof().iter().map(|&fact| machine.choice_probability(fact));
//!     proofs.push(facts.product::<f64>());
//! }
//! assert_eq!(proofs, [0.9, 0.4]);
//! # Ok::<(), problog_engine::Error>(())
//! ```

mod analysis;
mod arithmetic;
mod builtins;
mod compile;
mod database;
mod dense_map;
mod error;
mod exception;
mod foreign;
mod ground;
mod grounder;
mod host;
#[doc(hidden)]
pub mod internal;
mod library;
mod limits;
mod lint;
mod location;
mod machine;
mod observer;
mod program;
mod roomy;
mod tables;
mod term;

pub use error::{Error, ErrorKind};
pub use foreign::ForeignCall;
pub use grounder::Grounder;
pub use host::{Host, Source};
pub use limits::Limits;
pub use lint::{Warning, WarningKind};
pub use location::{Location, SourceLine};
pub use machine::{Answer, Machine, Reason, Step};
pub use observer::{AssumeAll, Choice, ChoiceId, Decision, Derivation, Observer};
pub use program::{Evidence, FactBatch, Goal, LineCounter, Program};

// What the signatures mention, so that this crate is the only dependency to name.
pub use problog_ground;
pub use problog_syntax;
