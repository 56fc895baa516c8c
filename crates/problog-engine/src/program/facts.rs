//! Ground facts in columns, with an index for each pattern of bound arguments that is used.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::index::{Index, Pattern, extend_key};
use super::lines::{Place, RowPlaces};
use crate::term::{Atom, Cell};

/// A run of neighbouring ground facts of one predicate.
#[derive(Clone)]
pub(crate) struct FactTable {
    /// The name of the facts as written.
    pub name: Atom,
    pub columns: Vec<Vec<Cell>>,
    /// The columns that hold a compound somewhere.
    pub compound_columns: Pattern,
    /// NaN for a plain fact. It is empty until a fact has a probability.
    probabilities: Vec<f64>,
    places: RowPlaces,
    len: usize,
    /// A chain that only grows, so that threads read it without a lock.
    indexes: OnceLock<Box<Index>>,
}

impl FactTable {
    pub(crate) fn new(name: Atom, arity: usize) -> Self {
        Self {
            name,
            columns: vec![Vec::new(); arity],
            compound_columns: 0,
            probabilities: Vec::new(),
            places: RowPlaces::default(),
            len: 0,
            indexes: OnceLock::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn push(&mut self, arguments: &[Cell], probability: Option<f64>, place: Place) {
        for (position, (column, &argument)) in self.columns.iter_mut().zip(arguments).enumerate() {
            column.push(argument);
            if argument.is_compound() && position < Pattern::BITS as usize {
                self.compound_columns |= 1 << position;
            }
        }
        if let Some(probability) = probability {
            self.probabilities.resize(self.len, f64::NAN);
            self.probabilities.push(probability);
        }
        self.places.push(self.len as u32, place);
        self.len += 1;
        self.indexes.take();
    }

    /// Changes the probability of a row that has one.
    pub(crate) fn set_probability(&mut self, row: usize, probability: f64) {
        self.probabilities[row] = probability;
        self.indexes.take();
    }

    pub(crate) fn place(&self, row: usize) -> Place {
        self.places.get(row as u32)
    }

    pub(crate) fn row(&self, row: usize) -> impl Iterator<Item = Cell> {
        self.columns.iter().map(move |column| column[row])
    }

    #[inline]
    pub(crate) fn probability(&self, row: usize) -> Option<f64> {
        self.probabilities.get(row).copied().filter(|probability| !probability.is_nan())
    }

    /// The number of rows up to the last that has a probability.
    pub(crate) fn choice_count(&self) -> usize {
        self.probabilities.len()
    }

    /// Whether some fact is there twice. A large table is not searched, as loading must stay cheap.
    pub(crate) fn is_known_to_repeat(&self) -> bool {
        const MOST_SEARCHED: usize = 1 << 16;
        let mut seen = FxHashSet::default();
        self.len <= MOST_SEARCHED
            && !(0..self.len).all(|row| seen.insert(self.row(row).fold(0, extend_key)))
    }

    /// The rows in the order of the pattern's index; `None` where that is their own order.
    #[inline]
    pub(crate) fn rows(&self, pattern: Pattern) -> Option<&[u32]> {
        (pattern != 0).then(|| self.index(pattern).rows(self))
    }

    /// The index for a pattern, built on first use.
    #[inline]
    pub(crate) fn index(&self, pattern: Pattern) -> &Index {
        let mut link = &self.indexes;
        loop {
            let index = link.get_or_init(|| Box::new(Index::build(self, pattern)));
            if index.pattern == pattern {
                return index;
            }
            link = &index.next;
        }
    }
}
