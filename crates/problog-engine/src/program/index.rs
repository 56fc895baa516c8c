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

impl Numbering {
    #[inline]
    fn number(&self, key: u64) -> Option<usize> {
        match self {
            Self::Dense(least) => usize::try_from(key.wrapping_sub(*least)).ok(),
            Self::Hashed(numbers) => numbers.get(&key).map(|&number| number as usize),
        }
    }
}

/// The key of each row.
fn keys(table: &FactTable, pattern: Pattern) -> impl Iterator<Item = u64> + Clone {
    let columns: Vec<&[Cell]> = (0..Pattern::BITS)
        .zip(&table.columns)
        .filter(|(position, _)| pattern >> position & 1 == 1)
        .map(|(_, column)| column.as_slice())
        .collect();
    (0..table.len())
        .map(move |row| columns.iter().fold(0, |key, column| extend_key(key, column[row])))
}

/// The rows of a table, grouped by the values of some columns and in order within a group.
#[derive(Clone)]
pub(crate) struct Index {
    pub(super) pattern: Pattern,
    numbering: Numbering,
    /// Where each bucket starts, and then where the last one ends.
    starts: Vec<u32>,
    /// The buckets end to end, in whichever form has been asked for.
    rows: OnceLock<Vec<u32>>,
    links: OnceLock<Vec<Link>>,
    pub(super) next: OnceLock<Box<Index>>,
}

impl Index {
    pub(super) fn build(table: &FactTable, pattern: Pattern) -> Self {
        let keys = keys(table, pattern);
        let (least, greatest) =
            keys.clone().fold((u64::MAX, 0), |(a, b), key| (key.min(a), key.max(b)));
        let span = greatest.saturating_sub(least);

        let (numbering, mut starts) = if span <= 2 * table.len() as u64 {
            let mut sizes = vec![0; span as usize + 1];
            keys.for_each(|key| sizes[(key - least) as usize] += 1);
            (Numbering::Dense(least), sizes)
        } else {
            let (mut numbers, mut sizes) = (FxHashMap::default(), Vec::new());
            for key in keys {
                let number = *numbers.entry(key).or_insert_with(|| {
                    sizes.push(0);
                    sizes.len() as u32 - 1
                });
                sizes[number as usize] += 1;
            }
            (Numbering::Hashed(numbers), sizes)
        };
        starts.push(0);
        let mut total = 0;
        for start in &mut starts {
            total += std::mem::replace(start, total);
        }
        let (rows, links, next) = Default::default();
        Self { pattern, numbering, starts, rows, links, next }
    }

    /// The places of the rows that have this key.
    #[inline]
    pub(crate) fn bucket(&self, key: u64) -> Range<u32> {
        match self.numbering.number(key).and_then(|number| self.starts.get(number..)) {
            Some(&[start, end, ..]) => start..end,
            _ => 0..0,
        }
    }

    /// Something for each row, at that row's place.
    fn arrange<T: Clone>(&self, table: &FactTable, of_row: impl Fn(u32) -> T) -> Vec<T> {
        let mut items: Vec<T> = (0..table.len()).map(|_| of_row(0)).collect();
        let mut free = self.starts.clone();
        let numbers = keys(table, self.pattern).filter_map(|key| self.numbering.number(key));
        for (row, number) in (0..).zip(numbers) {
            items[free[number] as usize] = of_row(row);
            free[number] += 1;
        }
        items
    }

    #[inline]
    pub(crate) fn rows(&self, table: &FactTable) -> &[u32] {
        self.rows.get_or_init(|| self.arrange(table, |row| row))
    }

    #[inline]
    pub(crate) fn links(&self, table: &FactTable) -> &[Link] {
        self.links.get_or_init(|| self.arrange(table, |row| Link::new(table, self.pattern, row)))
    }

    #[inline]
    pub(crate) fn links_of(&self, table: &FactTable, key: u64) -> &[Link] {
        let bucket = self.bucket(key);
        &self.links(table)[bucket.start as usize..bucket.end as usize]
    }
}
