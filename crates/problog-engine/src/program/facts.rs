//! Ground facts in columns, with an index for each pattern of bound arguments that is used.

use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::term::{Atom, Cell};

/// The arguments that an index is on, one bit each. Those past the 64th are never indexed.
pub(crate) type Pattern = u64;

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
    len: usize,
    /// A chain that only grows, so that threads read it without a lock.
    indexes: OnceLock<Box<Index>>,
}

/// The rows of a table, grouped by the values of some columns and in order within a group.
#[derive(Clone)]
pub(crate) struct Index {
    pattern: Pattern,
    buckets: FxHashMap<u64, (u32, u32)>,
    pub rows: Vec<u32>,
    next: OnceLock<Box<Index>>,
}

/// Folds one more value into the key of a bucket. The key of a single value is that value, so an
/// index on one column is exact; on several, a bucket may hold strangers.
pub(crate) fn extend_key(key: u64, value: Cell) -> u64 {
    key.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29) ^ value.bits()
}

impl FactTable {
    pub(crate) fn new(name: Atom, arity: usize) -> Self {
        Self {
            name,
            columns: vec![Vec::new(); arity],
            compound_columns: 0,
            probabilities: Vec::new(),
            len: 0,
            indexes: OnceLock::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn push(&mut self, arguments: &[Cell], probability: Option<f64>) {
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
        self.len += 1;
        self.indexes.take();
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

    /// The rows in the order of the pattern's index; `None` where that is their own order.
    #[inline]
    pub(crate) fn rows(&self, pattern: Pattern) -> Option<&[u32]> {
        (pattern != 0).then(|| self.index(pattern).rows.as_slice())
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

impl Index {
    fn build(table: &FactTable, pattern: Pattern) -> Self {
        let columns: Vec<&[Cell]> = (0..Pattern::BITS)
            .zip(&table.columns)
            .filter(|(position, _)| pattern >> position & 1 == 1)
            .map(|(_, column)| column.as_slice())
            .collect();
        let key = |row: usize| columns.iter().fold(0, |key, column| extend_key(key, column[row]));

        // A counting sort, with each bucket's number standing in its place until the end.
        let mut buckets: FxHashMap<u64, (u32, u32)> = FxHashMap::default();
        let mut ends: Vec<u32> = Vec::new();
        let mut bucket_of_row = Vec::with_capacity(table.len);
        for row in 0..table.len {
            let (bucket, _) = *buckets.entry(key(row)).or_insert_with(|| {
                ends.push(0);
                (ends.len() as u32 - 1, 0)
            });
            ends[bucket as usize] += 1;
            bucket_of_row.push(bucket);
        }
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut rows = vec![0; table.len];
        for (row, bucket) in (0..).zip(bucket_of_row) {
            rows[ends[bucket as usize] as usize] = row;
            ends[bucket as usize] += 1;
        }
        for range in buckets.values_mut() {
            let bucket = range.0 as usize;
            *range = (bucket.checked_sub(1).map_or(0, |previous| ends[previous]), ends[bucket]);
        }
        Self { pattern, buckets, rows, next: OnceLock::new() }
    }

    /// The part of `rows` that has this key.
    #[inline]
    pub(crate) fn bucket(&self, key: u64) -> Range<u32> {
        self.buckets.get(&key).map_or(0..0, |&(start, end)| start..end)
    }
}
