//! Numbering the weak orders of some atoms between *bottom* and *never*.
//!
//! An order is built by inserting one atom after another. Among k levels an atom has 2k + 3 places:
//! bottom, a gap, the first level, a gap, ..., the last level, a gap, never. A gap, which is an odd
//! place, becomes a new level. Orders are numbered by their places, the first atom's being the most
//! significant, so those that differ only in the last atom lie side by side.

/// No table of more atoms would fit in memory.
pub(crate) const MAX_ATOMS: usize = 11;

/// `EXTENSIONS[atoms][levels]` is the number of ways to insert that many more atoms.
const EXTENSIONS: [[u64; MAX_ATOMS + 2]; MAX_ATOMS + 1] = {
    let mut ways = [[1; MAX_ATOMS + 2]; MAX_ATOMS + 1];
    let mut atoms = 1;
    while atoms <= MAX_ATOMS {
        let mut levels = 0;
        while atoms + levels <= MAX_ATOMS + 1 {
            let [same, more] = [ways[atoms - 1][levels], ways[atoms - 1][levels + 1]];
            ways[atoms][levels] = (levels as u64 + 2) * same + (levels as u64 + 1) * more;
            levels += 1;
        }
        atoms += 1;
    }
    ways
};

/// The number of weak orders. Past [`MAX_ATOMS`] it is only roughly right.
pub(crate) fn count(atoms: usize) -> f64 {
    let known = EXTENSIONS[atoms.min(MAX_ATOMS)][0] as f64;
    (MAX_ATOMS + 1..=atoms).fold(known, |count, atom| count * 1.45 * atom as f64)
}

#[inline(always)]
pub(super) fn places(levels: usize) -> usize {
    2 * levels + 3
}

/// How many orders come before those that give an atom this place, if `later` atoms follow it.
#[inline(always)]
pub(super) fn before(place: usize, levels: usize, later: usize) -> u32 {
    let ways = &EXTENSIONS[later];
    (place.div_ceil(2) as u64 * ways[levels] + (place / 2) as u64 * ways[levels + 1]) as u32
}

/// By the occupied levels, with never as one more.
static PROJECTIONS: [[u8; 2 * MAX_ATOMS + 2]; 1 << MAX_ATOMS] = {
    let mut table = [[0; 2 * MAX_ATOMS + 2]; 1 << MAX_ATOMS];
    let mut occupied = 0;
    while occupied < table.len() {
        let (row, mut place) = (&mut table[occupied], 2);
        row[1] = 1;
        while place < row.len() {
            // Reaching an occupied level is one step among its atoms, and leaving it another.
            row[place] = row[place - 1] + (occupied >> (place / 2 - 1) & 1) as u8;
            place += 1;
        }
        occupied += 1;
    }
    table
};

/// The levels of an order that hold one of some of its atoms, a bit for each from the lowest.
#[derive(Clone, Copy, Default)]
pub(super) struct Occupied(u32);

impl Occupied {
    /// Each place in the whole order, which has this many levels, as a place among those atoms alone.
    #[inline(always)]
    pub(super) fn projections(self, levels: usize) -> &'static [u8] {
        &PROJECTIONS[(self.0 | 1 << levels) as usize][..places(levels)]
    }

    /// After an atom has been inserted at a place, which is not never.
    #[inline(always)]
    pub(super) fn after(self, place: usize, is_one_of_them: bool) -> Self {
        let Some(level) = place.checked_sub(1).map(|above| above / 2) else { return self };
        let below = (1 << level) - 1;
        let spread = if place % 2 == 1 { self.0 & below | (self.0 & !below) << 1 } else { self.0 };
        Self(spread | u32::from(is_one_of_them) << level)
    }
}

/// The height of an atom that is false.
pub(crate) const NEVER: u8 = u8::MAX;

/// Every weak order in turn, as the height of each atom: 0 for bottom, a level, or [`NEVER`].
pub(crate) fn all(atoms: usize) -> Vec<Vec<u8>> {
    let extend = |order: &Vec<u8>| -> Vec<Vec<u8>> {
        let levels = order.iter().copied().filter(|&height| height != NEVER).max().unwrap_or(0);
        let insert = |place: u8| {
            let is_raised = |other: u8| place % 2 == 1 && other > place / 2 && other != NEVER;
            let others = order.iter().map(|&other| other + u8::from(is_raised(other)));
            others
                .chain([if place == 2 * levels + 2 { NEVER } else { place.div_ceil(2) }])
                .collect()
        };
        (0..2 * levels + 3).map(insert).collect()
    };
    (0..atoms).fold(vec![Vec::new()], |orders, _| orders.iter().flat_map(extend).collect())
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_counts_are_those_of_the_orders() {
        assert_eq!([1, 2, 3, 4, 5, 6].map(super::count), [3., 11., 51., 299., 2163., 18731.]);
        assert_eq!(super::all(5).into_iter().collect::<std::collections::HashSet<_>>().len(), 2163);
    }
}
