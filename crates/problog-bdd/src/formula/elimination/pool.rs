//! Reusing the memory of tables, which the allocator would return to the system and fault in again.

use super::entry::Entry;
use crate::probability::Chance;

const SPARES_PER_SIZE: usize = 4;

/// Spare tables, by their number of variables.
pub(super) struct Pool<E> {
    spares: [Vec<Vec<E>>; u32::BITS as usize],
}

impl<E: Entry> Pool<E> {
    pub(super) fn new() -> Self {
        Self { spares: Default::default() }
    }

    /// Arbitrary entries for a table over the variables in the mask `scope`.
    pub(super) fn take(&mut self, scope: u32) -> Vec<E> {
        let spare = self.spares[scope.count_ones() as usize].pop();
        spare.unwrap_or_else(|| vec![E::new(Chance::NEVER); 1 << scope.count_ones()])
    }

    pub(super) fn give(&mut self, entries: Vec<E>) {
        let spares = &mut self.spares[entries.len().trailing_zeros() as usize];
        if spares.len() < SPARES_PER_SIZE {
            spares.push(entries);
        }
    }
}
