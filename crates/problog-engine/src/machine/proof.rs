//! What the current derivation assumes: choices, or while grounding the codes of literals.

/// Among the first entries, a larger value is searched for. Noting its position would touch a new page
/// for most links of a large network.
const SEARCHED_ENTRIES: usize = 24;
const SMALLEST_SEARCHED: u32 = 1 << 16;

#[derive(Default)]
pub(super) struct Proof {
    entries: Vec<u32>,
    /// Where each value last stood. It is there now if `entries` agrees, so backtracking has nothing
    /// to undo here.
    positions: Vec<u32>,
}

impl Proof {
    #[inline(always)]
    pub(super) fn as_slice(&self) -> &[u32] {
        &self.entries
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub(super) fn truncate(&mut self, length: usize) {
        self.entries.truncate(length);
    }

    /// Whether the value was last pushed at `start` or later, and is still there.
    #[inline(always)]
    pub(super) fn contains(&self, value: u32, start: u32) -> bool {
        if value >= SMALLEST_SEARCHED {
            let searched = &self.entries[..self.entries.len().min(SEARCHED_ENTRIES)];
            if searched.get(start as usize..).is_some_and(|rest| rest.contains(&value)) {
                return true;
            }
            if searched.len() == self.entries.len() {
                return false;
            }
        }
        self.positions.get(value as usize).is_some_and(|&position| {
            position >= start && self.entries.get(position as usize) == Some(&value)
        })
    }

    #[inline(always)]
    pub(super) fn push(&mut self, value: u32) {
        if value < SMALLEST_SEARCHED || self.entries.len() >= SEARCHED_ENTRIES {
            if value as usize >= self.positions.len() {
                self.make_room(value as usize);
            }
            self.positions[value as usize] = self.entries.len() as u32;
        }
        self.entries.push(value);
    }

    /// Zeroed memory costs nothing until it is touched, and most of a large network never is.
    #[cold]
    fn make_room(&mut self, value: usize) {
        self.positions = vec![0; 2 * value + 64];
        for (position, &entry) in (0..).zip(&self.entries) {
            if let Some(noted) = self.positions.get_mut(entry as usize) {
                *noted = position;
            }
        }
    }
}
