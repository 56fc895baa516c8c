//! Reading a large bucket of facts by falling probability, so that a threshold ends a hub's scan.
//!
//! It is done only where the order of solutions cannot be observed. A bucket is sorted when it is
//! first read, since a search touches few of a large network's.

use std::cmp::Ordering;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Machine;
use crate::compile::stubs;
use crate::exception::Outcome;
use crate::observer::{Decision, Observer};
use crate::program::{FactTable, Link, Pattern};

/// Smaller buckets are read in the order of the program.
pub(super) const SMALLEST_RANKED: usize = 12;
/// Marks, in a saved scan, a range of ranked rows.
pub(super) const RANKED: u32 = 1 << 31;

fn by_likelihood(left: &Link, right: &Link) -> Ordering {
    right.probability.total_cmp(&left.probability).then(left.row.cmp(&right.row))
}

#[derive(Default)]
pub(super) struct Rankings {
    rows: Vec<Link>,
    /// Where each bucket starts in `rows`, by its table, its pattern and its start in the index.
    starts: FxHashMap<(u32, Pattern, u32), u32>,
}

impl Rankings {
    /// The range of the bucket's rows in order, unless there is no room for more.
    pub(super) fn rank(
        &mut self,
        number: u32,
        table: &FactTable,
        pattern: Pattern,
        bucket: Range<u32>,
    ) -> Option<Range<u32>> {
        if self.rows.len() + bucket.len() >= RANKED as usize {
            return None;
        }
        let start = *self.starts.entry((number, pattern, bucket.start)).or_insert_with(|| {
            let (start, rows) = (self.rows.len(), table.rows(pattern));
            let row = |candidate: u32| rows.map_or(candidate, |rows| rows[candidate as usize]);
            self.rows
                .extend(bucket.clone().map(|candidate| Link::new(table, pattern, row(candidate))));
            self.rows[start..].sort_unstable_by(by_likelihood);
            start as u32
        });
        Some(start..start + bucket.len() as u32)
    }
}

impl<O: Observer> Machine<'_, O> {
    #[inline(never)]
    pub(super) fn scan_ranked(
        &mut self,
        number: u32,
        table: &FactTable,
        pattern: Pattern,
        mut candidates: Range<u32>,
        retry: u32,
    ) -> Outcome<u32> {
        let marks = self.marks();
        let first_choice = self.definitions.first_choices[number as usize];
        let free = self.link_call(number, pattern, retry).map(|call| call.free);
        while let Some(candidate) = candidates.next() {
            let link = self.rankings.rows[candidate as usize];
            let matches = free.is_some() || self.match_row(table, link.row as usize, pattern)?;
            let decision =
                if matches { self.choose_link(first_choice, &link)? } else { Decision::Fails };
            match decision {
                Decision::Holds => {
                    if let Some(free) = free {
                        self.context.heap.bind(free, link.other);
                    }
                    let rest = candidates.start | RANKED..candidates.end | RANKED;
                    self.save_scan(table.columns.len(), pattern, rest, marks, retry);
                    return Ok(self.continuation);
                }
                Decision::Abandon => break,
                Decision::TooUnlikely => {
                    candidates.start = self.next_assumed(table, pattern, first_choice, &candidates)
                }
                _ => {}
            }
            self.context.heap.unbind(marks.trail as usize);
        }
        Ok(stubs::FAIL)
    }

    /// The first of the candidates that is already in the proof, and so costs nothing.
    fn next_assumed(
        &self,
        table: &FactTable,
        pattern: Pattern,
        first_choice: u32,
        candidates: &Range<u32>,
    ) -> u32 {
        let ranked = &self.rankings.rows[candidates.start as usize..candidates.end as usize];
        let proof = self.proof.as_slice();
        let position = if ranked.len() <= 4 * proof.len() {
            ranked.iter().position(|ranked| self.proof.contains(first_choice + ranked.row, 0))
        } else {
            let rows = proof.iter().filter_map(|choice| choice.checked_sub(first_choice));
            let sought = rows
                .filter(|&row| (row as usize) < table.len())
                .map(|row| Link::new(table, pattern, row));
            sought
                .filter_map(|sought| {
                    ranked.binary_search_by(|ranked| by_likelihood(ranked, &sought)).ok()
                })
                .min()
        };
        position.map_or(candidates.end, |position| candidates.start + position as u32)
    }
}
