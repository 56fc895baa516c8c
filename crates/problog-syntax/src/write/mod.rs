//! Terms to text.

mod float;
mod options;
mod output;
mod writer;

use std::fmt;

pub use float::format_float;
pub use options::WriteOptions;
use writer::Writer;

use crate::{Operators, Term, TermRef};

/// Appends the text of a term to `out`.
///
/// A variable is written as its name, or as `_G<number>` if it has none.
///
/// ```
/// use problog_syntax::{Operators, Term, WriteOptions, write_term};
///
/// let term: Term = "route('New York', [1,2])".parse()?;
/// let mut text = String::new();
/// write_term(&mut text, term.root(), &Operators::default(), WriteOptions::problog());
/// assert_eq!(text, "route('New York',[1, 2])");
/// # Ok::<(), problog_syntax::SyntaxError>(())
/// ```
pub fn write_term(
    out: &mut String,
    term: TermRef<'_>,
    operators: &Operators,
    options: WriteOptions,
) {
    Writer::new(out, operators, options).write(term);
}

fn show(
    term: TermRef<'_>,
    options: WriteOptions,
    formatter: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut text = String::new();
    write_term(&mut text, term, Operators::standard(), options);
    formatter.pad(&text)
}

/// Writes as `writeq/1` does, with the default operators.
impl fmt::Display for TermRef<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        show(*self, WriteOptions::writeq(), formatter)
    }
}

/// Writes as `write_canonical/1` does.
impl fmt::Debug for TermRef<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        show(*self, WriteOptions::canonical(), formatter)
    }
}

/// Writes as `writeq/1` does, with the default operators.
impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), formatter)
    }
}

/// Writes as `write_canonical/1` does.
impl fmt::Debug for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.root(), formatter)
    }
}
