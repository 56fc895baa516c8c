//! Collecting the garbage above the newest choice point, by marking and sliding.
//!
//! Sliding keeps variables in their order of age, which is their standard order.

use super::{Cell, Heap};

/// One bit for each cell from the floor up.
struct Bits(Vec<u64>);

impl Bits {
    fn get(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    /// Sets the bit, and tells whether it was clear.
    fn set(&mut self, index: usize) -> bool {
        let was_clear = !self.get(index);
        self.0[index / 64] |= 1 << (index % 64);
        was_clear
    }
}

/// The address that a cell points to, if that is on the heap at `floor` or above.
fn target(cell: Cell, floor: usize) -> Option<usize> {
    let is_pointer = cell.is_variable() || (cell.is_compound() && !cell.is_frozen_compound());
    Some(cell.address()).filter(|&address| is_pointer && address >= floor)
}

impl Heap {
    /// Keeps, of the cells from `floor` on, those that `roots` or older cells reach, and updates
    /// `roots`. The trail from `trail_floor` on must hold every binding made since `floor`.
    pub(crate) fn collect_garbage(&mut self, floor: usize, trail_floor: usize, roots: &mut [Cell]) {
        // Backtracking drops the newer cells whole, so their bindings need no undoing.
        let mut bound = self.trail.split_off(trail_floor);
        bound.retain(|&address| (address as usize) < floor);
        self.trail.extend(&bound);

        let from_below = bound.iter().map(|&address| self.cells[address as usize]);
        let (live, headers) = self.mark(floor, roots.iter().copied().chain(from_below).collect());
        let mut live_before = Vec::with_capacity(live.0.len());
        let survivors = live.0.iter().fold(0, |count, word| {
            live_before.push(count);
            count + word.count_ones() as usize
        });
        let relocate = |cell: Cell| {
            let Some(address) = target(cell, floor) else { return cell };
            let (word, bit) = ((address - floor) / 64, (address - floor) % 64);
            let moved =
                floor + live_before[word] + (live.0[word] & ((1 << bit) - 1)).count_ones() as usize;
            Cell::from_bits(cell.bits() - (address - moved) as u64)
        };

        roots.iter_mut().for_each(|root| *root = relocate(*root));
        for address in bound {
            self.cells[address as usize] = relocate(self.cells[address as usize]);
        }
        for (to, from) in
            (floor..).zip((0..self.cells.len() - floor).filter(|&index| live.get(index)))
        {
            let cell = self.cells[floor + from];
            self.cells[to] = if headers.get(from) { cell } else { relocate(cell) };
        }
        self.cells.truncate(floor + survivors);
    }

    /// The live cells, and those among them that are headers rather than terms.
    fn mark(&self, floor: usize, mut pending: Vec<Cell>) -> (Bits, Bits) {
        let words = (self.cells.len() - floor).div_ceil(64);
        let (mut live, mut headers) = (Bits(vec![0; words]), Bits(vec![0; words]));
        while let Some(cell) = pending.pop() {
            let Some(mut first) = target(cell, floor) else { continue };
            if cell.is_structure() {
                headers.set(first - floor);
                if !live.set(first - floor) {
                    continue;
                }
                first += 1;
            }
            for address in first..first + self.arguments(cell).len().max(1) {
                if live.set(address - floor) && target(self.cells[address], floor).is_some() {
                    pending.push(self.cells[address]);
                }
            }
        }
        (live, headers)
    }
}
