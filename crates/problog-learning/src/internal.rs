//! What a reader of files of examples needs. It is not part of the stable interface, and may change in
//! any release.

use std::ops::Range;

use problog_engine::Source;
use problog_syntax::Term;

use crate::Interpretations;
pub use crate::em::Observation;

/// The number by which an [`Observation`] names this atom.
pub fn atom_number(examples: &mut Interpretations, atom: Term) -> usize {
    examples.number(atom)
}

/// Adds the examples of a file, in which the atoms of `headings` are named at those bytes.
pub fn append(
    examples: &mut Interpretations,
    source: Source,
    read: Vec<Vec<Observation>>,
    headings: Vec<(usize, Range<usize>)>,
) {
    examples.append(source, read, headings);
}
