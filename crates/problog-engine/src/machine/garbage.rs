//! When to collect garbage, and where its roots are.

use super::Machine;
use super::continuations::live_slots;
use crate::compile::stubs;
use crate::observer::Observer;
use crate::term::Cell;

/// The heap grows by at least this many cells between two collections.
pub(super) const LEAST_GROWTH: usize = 1 << 20;

impl<O: Observer> Machine<'_, O> {
    /// Call it at a call, when only the arguments and the frames hold terms.
    pub(super) fn collect_garbage_if_due(&mut self, predicate: u32) {
        let top = self.context.heap.top();
        let Some(floor) = self.choice_points.last().map(|newest| newest.marks) else { return };
        if top < self.next_collection || top - (floor.heap as usize) < LEAST_GROWTH {
            return;
        }
        // Listing the roots takes up to twice the room of the frames.
        if self.context.heap.watch.limits().memory_left().is_some_and(|left| left / 16 < self.frame)
        {
            return;
        }
        let places = self.live_places();
        let arity = self.definitions.predicates[predicate as usize].functor.arity();
        let mut roots: Vec<Cell> = self.registers.range(0, arity).to_vec();
        roots.extend(places.iter().map(|&place| self.frames[place]));
        self.context.heap.collect_garbage(floor.heap as usize, floor.trail as usize, &mut roots);

        self.registers.fill(0, &roots[..arity]);
        for (&place, &root) in places.iter().zip(&roots[arity..]) {
            self.frames[place] = root;
        }
        let top = self.context.heap.top();
        self.next_collection = top + LEAST_GROWTH.max(top - floor.heap as usize + self.frame);
    }

    /// The positions in `frames` of the slots that the rest of the derivation reads.
    fn live_places(&mut self) -> Vec<usize> {
        let current = (self.frame, self.continuation);
        let mut places = Vec::new();
        while let Some((_, live)) = self.frame_shape(self.continuation) {
            places.extend(live_slots(live).map(|slot| self.place_of(slot)));
            self.deallocate();
        }
        if self.continuation == stubs::NEW_ANSWER {
            places.push(self.place_of(0));
        }
        (self.frame, self.continuation) = current;
        places
    }
}
