//! ProbLog and ISO Prolog text to terms with spans, and back.

mod builder;
mod operators;
mod span;
mod term;
mod term_ref;

pub use builder::TermBuilder;
pub use operators::{OperatorError, OperatorKind, Operators};
pub use span::Span;
pub use term::Term;
pub use term_ref::{Kind, TermRef};
