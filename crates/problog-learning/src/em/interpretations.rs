//! Examples that say of some atoms whether they hold.

use std::ops::Range;

use problog_engine::{Location, Source};
use problog_syntax::Term;
use rustc_hash::FxHashMap;

/// What a reader of files has seen of one atom.
#[derive(Clone, Debug)]
pub struct Observation {
    /// A number from [`atom_number`](crate::internal::atom_number).
    pub atom: usize,
    /// Whether it was seen to hold.
    pub holds: bool,
    /// Its bytes in the source.
    pub range: Range<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Example {
    pub observations: Vec<Observation>,
    /// The position of its source, if it was read from one.
    source: Option<usize>,
    /// Counted from 1, within the source if it has one.
    pub number: usize,
}

/// The examples of [`Learner::lfi`](crate::Learner::lfi). Each is one world, of which some atoms were
/// seen to hold and some to fail. An atom with variables holds if some instance does.
#[derive(Clone, Debug, Default)]
pub struct Interpretations {
    pub(super) atoms: Vec<Term>,
    pub(super) examples: Vec<Example>,
    /// Where each atom is named, if that is not where it is observed: a source, and bytes of it.
    headings: FxHashMap<usize, (usize, Range<usize>)>,
    numbers: FxHashMap<Term, usize>,
    sources: Vec<Source>,
}

impl Interpretations {
    /// No examples yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of examples.
    pub fn len(&self) -> usize {
        self.examples.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.examples.is_empty()
    }

    /// Adds an example: atoms, and whether each holds. Errors count the examples from 1.
    pub fn push(&mut self, observed: impl IntoIterator<Item = (Term, bool)>) {
        let observation =
            |(atom, holds)| Observation { atom: self.number(atom), holds, range: 0..0 };
        let observations = observed.into_iter().map(observation).collect();
        self.examples.push(Example { observations, source: None, number: self.len() + 1 });
    }

    /// The atoms of each example, and whether each holds.
    pub fn iter(&self) -> impl Iterator<Item = Vec<(&Term, bool)>> {
        let pair = |seen: &Observation| (&self.atoms[seen.atom], seen.holds);
        self.examples.iter().map(move |example| example.observations.iter().map(pair).collect())
    }

    pub(crate) fn number(&mut self, atom: Term) -> usize {
        *self.numbers.entry(atom).or_insert_with_key(|atom| {
            self.atoms.push(atom.clone());
            self.atoms.len() - 1
        })
    }

    pub(crate) fn append(
        &mut self,
        source: Source,
        examples: Vec<Vec<Observation>>,
        headings: Vec<(usize, Range<usize>)>,
    ) {
        let position = self.sources.len();
        self.sources.push(source);
        for (atom, range) in headings {
            self.headings.entry(atom).or_insert((position, range));
        }
        let example =
            |(number, observations)| Example { observations, source: Some(position), number };
        self.examples.extend((1..).zip(examples).map(example));
    }

    pub(super) fn locate(&self, example: &Example, seen: &Observation) -> Option<Location> {
        Some(self.place(example.source?, &seen.range))
    }

    pub(super) fn heading(&self, atom: usize) -> Option<Location> {
        self.headings.get(&atom).map(|(source, range)| self.place(*source, range))
    }

    fn place(&self, source: usize, range: &Range<usize>) -> Location {
        let source = &self.sources[source];
        Location::new(source.name(), source.text(), range.clone())
    }
}
