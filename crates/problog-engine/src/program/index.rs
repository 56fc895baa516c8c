//! An index on some columns of a fact table.

use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::FactTable;
use crate::term::Cell;

/// The arguments that an index is on, one bit each. Those past the 64th are never indexed.
pub(crate) type Pattern = u64;

/// Folds one more value into the key of a bucket. The key of a single value is that value, so an
/// index on one column is exact; on several, a bucket may hold strangers.
#[inline]
pub(crate) fn extend_key(key: u64, value: Cell) -> u64 {
    key.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29) ^ value.bits()
}

/// A row with what a scan needs of it, so that reading a bucket misses the cache once.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// Infinite for a plain fact.
    pub probability: f64,
    /// In a table of two columns, the value in the one that the index is not on.
    pub other: Cell,
    pub row: u32,
}

impl Link {
    pub(crate) fn new(table: &FactTable, pattern: Pattern, row: u32) -> Self {
        let other = table
            .columns
            .get(pattern as usize & 1)
            .map_or(Cell::NIL, |column| column[row as usize]);
        Self { probability: table.probability(row as usize).unwrap_or(f64::INFINITY), other, row }
    }
}

/// How a key gives the number of its bucket.
#[derive(Clone)]
enum Numbering {
    /// By its distance from this one, where the keys lie close together as a network's atoms do.
    Dense(u64),
    Hashed(FxHashMap<u64, u32>),
}

/// The rows of a table, grouped by the values of some columns and in order within a group.
#[derive(Clone)]
pub(crate) struct Index {
    pub(super) pattern: Pattern,
    numbering: Numbering,
    /// Where each bucket starts in `rows`, and then where the last one ends.
    starts: Vec<u32>,
    pub rows: Vec<u32>,
    links: OnceLock<Vec<Link>>,
    pub(super) next: OnceLock<Box<Index>>,
}

impl Index {
    pub(super) fn build(table: &FactTable, pattern: Pattern) -> Self {
        let columns: Vec<&[Cell]> = (0..Pattern::BITS)
            .zip(&table.columns)
            .filter(|(position, _)| pattern >> position & 1 == 1)
            .map(|(_, column)| column.as_slice())
            .collect();
        let keys = (0..table.len())
            .map(|row| columns.iter().fold(0, |key, column| extend_key(key, column[row])));
        let (least, greatest) =
            keys.clone().fold((u64::MAX, 0), |(a, b), key| (key.min(a), key.max(b)));
        let span = greatest.saturating_sub(least);

        let (numbering, count, buckets): (_, _, Vec<u32>) = if span <= 2 * table.len() as u64 {
            (
                Numbering::Dense(least),
                span as usize + 1,
                keys.map(|key| (key - least) as u32).collect(),
            )
        } else {
            let mut numbers = FxHashMap::default();
            let number = |key| {
                let next = numbers.len() as u32;
                *numbers.entry(key).or_insert(next)
            };
            let buckets = keys.map(number).collect();
            let count = numbers.len();
            (Numbering::Hashed(numbers), count, buckets)
        };

        // A counting sort that fills each bucket from its end, which leaves its start behind.
        let mut starts = vec![0; count + 1];
        buckets.iter().for_each(|&bucket| starts[bucket as usize] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut rows = vec![0; table.len()];
        for (row, &bucket) in buckets.iter().enumerate().rev() {
            starts[bucket as usize] -= 1;
            rows[starts[bucket as usize] as usize] = row as u32;
        }
        Self { pattern, numbering, starts, rows, links: OnceLock::new(), next: OnceLock::new() }
    }

    /// The part of `rows` that has this key.
    #[inline]
    pub(crate) fn bucket(&self, key: u64) -> Range<u32> {
        let number = match &self.numbering {
            Numbering::Dense(least) => usize::try_from(key.wrapping_sub(*least)).ok(),
            Numbering::Hashed(numbers) => numbers.get(&key).map(|&number| number as usize),
        };
        match number.and_then(|number| self.starts.get(number..)) {
            Some(&[start, end, ..]) => start..end,
            _ => 0..0,
        }
    }

    /// A link for each of `rows`, made on first use.
    #[inline]
    pub(crate) fn links(&self, table: &FactTable) -> &[Link] {
        self.links.get_or_init(|| {
            self.rows.iter().map(|&row| Link::new(table, self.pattern, row)).collect()
        })
    }
}
