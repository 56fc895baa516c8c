//! Parameter learning for ProbLog programs.
//!
//! A label `t(_)`, `t(0.5)` or `t(_,X)` marks a probability to learn. A [`Learner`] has two ways:
//!
//! - [`Learner::lfi`] maximises the likelihood of partial [`Interpretations`] by expectation
//!   maximisation, after Gutmann, Thon and De Raedt, *Learning the Parameters of Probabilistic Logic
//!   Programs from Interpretations* (2011).
//! - [`Learner::least_squares`] fits the probabilities of queries to [`Target`]s, after Gutmann,
//!   Kimmig, Kersting and De Raedt, *Parameter Learning in Probabilistic Databases: A Least Squares
//!   Approach* (2008).
//!
//! ```
//! use problog_engine::{Program, Source};
//! use problog_learning::{Interpretations, Learner, Template};
//! use problog_syntax::Term;
//!
//! let source = Source::new("coin.pl", "t(_)::heads. % a bent coin\n");
//! let mut program = Program::new();
//! program.load(source.name(), source.text())?;
//! let mut tosses = Interpretations::new();
//! for holds in [true, true, true, false] {
//!     tosses.push([(Term::atom("heads"), holds)]);
//! }
//! let learned = Learner::default().lfi(&program, &tosses)?;
//! assert_eq!(learned.parameters[0].probability, 0.75);
//! let template = Template::new(&program, &[source])?;
//! assert_eq!(learned.text(&template)?, "0.75::heads. % a bent coin\n");
//! # Ok::<(), problog_engine::Error>(())
//! ```

mod blame;
mod circuit;
mod clause;
mod em;
#[doc(hidden)]
pub mod internal;
mod learned;
mod learner;
mod least_squares;
mod narrowed;
mod parallel;
mod parameters;
mod start;
mod template;
mod text;

pub use em::Interpretations;
pub use learned::{Learned, Parameter};
pub use learner::{Iteration, Learner};
pub use least_squares::{Relation, Target};
pub use template::Template;

// What the signatures mention, so that this crate is the only dependency to name.
pub use problog_engine;
pub use problog_inference;
pub use problog_syntax;
