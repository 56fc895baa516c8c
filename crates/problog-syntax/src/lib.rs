//! ProbLog and ISO Prolog text to terms with spans, and back.
//!
//! A [`Reader`] yields one clause at a time as a [`Term`], which [`TermRef`] takes apart and
//! [`write_term`] turns back into text. Both consult a table of [`Operators`]. The crate knows
//! nothing of what a clause means: it is for the caller to act on an `op/3` directive.
//!
//! ```
//! use problog_syntax::{Kind, OperatorKind, Operators, Reader};
//!
//! let mut operators = Operators::default();
//! let mut reader = Reader::new("0.8::edge(a, c).  path(X, Y) :- X to Y.");
//!
//! let fact = reader.next_clause(&operators).unwrap()?.root();
//! assert_eq!(fact.functor(), Some(("::", 2)));
//! assert_eq!(fact.argument(0).unwrap().kind(), Kind::Float(0.8));
//!
//! operators.define(700, OperatorKind::Xfx, "to")?;
//! let rule = reader.next_clause(&operators).unwrap()?;
//! assert_eq!(rule.to_string(), "path(X,Y):-to(X,Y)");
//! assert!(reader.next_clause(&operators).is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Nothing here recurses on its input, so the depth of a term is limited only by memory.
//!
//! # Departures from ISO Prolog
//!
//! As in SWI-Prolog:
//!
//! - An argument or a list item may have any priority: `assertz(0.5::a)`, `[a :- b]`.
//! - An operator may be an operand without parentheses: `not/1`.
//! - `"text"` is a [string](Kind::String), and may span lines; text in backquotes is a code list.
//! - `- 1` is the compound `-(1)`; only `-1` is a number.
//! - Names may have Unicode letters. The escapes `\e`, `\s`, `\uXXXX` and `\UXXXXXXXX` exist, and
//!   so do the numbers `16'ff`, `1e-5`, `1.0Inf` and `1.5NaN`.
//!
//! As in ProbLog 2:
//!
//! - `.5` is a number.
//! - No space is needed in `a:-\+b`, `X=-1`, `P>.5` or `?::d`.
//! - The argument `avg<X>` is an aggregate, read as `'$aggregate'(avg, X)`.
//!
//! Besides, `(a | b)` is `(a ; b)`, and an `fy` operator may follow a tighter one: `2 ** -X`.

mod builder;
mod characters;
mod constant;
mod operators;
mod read;
mod scan;
mod span;
mod term;
mod term_ref;
mod write;

pub use builder::TermBuilder;
pub use constant::Constant;
pub use operators::{OperatorError, OperatorKind, Operators};
pub use read::{MAX_INTEGER_BITS, Reader, SyntaxError, read_number, read_term};
pub use span::Span;
pub use term::Term;
pub use term_ref::{Kind, TermRef};
pub use write::{WriteOptions, write_term};

// What the signatures mention, so that this crate is the only dependency to name.
pub use num_bigint::BigInt;

/// What the other `problog` crates need of this one. It is not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::read::depends_on_operators;
    pub use crate::scan::{FactScanner, SimpleFact};
    pub use crate::write::format_float;
}
