//! Atoms and numbers, without a term around them.

/// An argument of a fact that is loaded in bulk.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant<'text> {
    /// An atom, as its text without quotes.
    Atom(&'text str),
    /// An integer.
    Integer(i64),
    /// A float.
    Float(f64),
}
