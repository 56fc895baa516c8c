//! Walking a term that may be cyclic, or exponentially larger than the memory that it takes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cell, Heap};
use crate::error::Error;
use crate::exception::{Exception, Outcome};

const STEPS_BETWEEN_CHECKS: usize = 1 << 14;

impl Heap {
    /// Counts one step of a walk over `roots`, and ends a walk that would not end by itself.
    #[inline]
    pub(crate) fn step(&self, steps: &mut usize, roots: &[Cell]) -> Outcome<()> {
        *steps += 1;
        if steps.is_multiple_of(STEPS_BETWEEN_CHECKS) {
            self.check_walk(*steps, roots)?;
        }
        Ok(())
    }

    #[cold]
    fn check_walk(&self, steps: usize, roots: &[Cell]) -> Outcome<()> {
        self.watch.check(self.bytes())?;
        // Only a walk longer than the heap can be in a cycle, and doubling keeps the search linear.
        let suspect = steps > self.top() && steps.is_power_of_two();
        if suspect && roots.iter().any(|&root| self.is_cyclic(root)) {
            return Err(Exception::representation("acyclic_term"));
        }
        self.watch.check_unshared("a term", steps).map_err(|error| self.too_large(error, roots))
    }

    /// A limit may be met before a cycle is suspected.
    #[cold]
    pub(super) fn too_large(&self, error: Error, roots: &[Cell]) -> Box<Exception> {
        if roots.iter().any(|&root| self.is_cyclic(root)) {
            return Exception::representation("acyclic_term");
        }
        Exception::TooLarge(error).into()
    }

    pub(crate) fn is_cyclic(&self, root: Cell) -> bool {
        let mut finished: FxHashMap<Cell, bool> = FxHashMap::default();
        let mut pending = vec![(self.deref(root), false)];
        while let Some((cell, leaving)) = pending.pop() {
            if leaving {
                finished.insert(cell, true);
            } else if cell.is_compound() && !cell.is_frozen_compound() {
                match finished.get(&cell) {
                    Some(true) => {}
                    Some(false) => return true,
                    None => {
                        finished.insert(cell, false);
                        pending.push((cell, true));
                        pending
                            .extend(self.arguments(cell).iter().map(|&a| (self.deref(a), false)));
                    }
                }
            }
        }
        false
    }

    /// Shows `visit` each occurrence of a variable, left to right, until it returns false.
    fn all_variables(&self, root: Cell, mut visit: impl FnMut(Cell) -> bool) -> Outcome {
        let mut pending = Vec::new();
        let mut steps = 0;
        let mut next = Some(root);
        while let Some(cell) = next {
            let cell = self.deref(cell);
            if cell.is_variable() {
                if !visit(cell) {
                    return Ok(false);
                }
            } else if !cell.is_constant() {
                self.step(&mut steps, &[root])?;
                pending.extend(self.arguments(cell).iter().rev());
            }
            next = pending.pop();
        }
        Ok(true)
    }

    pub(crate) fn is_ground(&self, root: Cell) -> Outcome {
        self.all_variables(root, |_| false)
    }

    /// The distinct variables of a term, in order of first occurrence.
    pub(crate) fn variables(&self, root: Cell) -> Outcome<Vec<Cell>> {
        let mut seen = FxHashSet::default();
        let mut variables = Vec::new();
        self.all_variables(root, |variable| {
            if seen.insert(variable) {
                variables.push(variable);
            }
            true
        })?;
        Ok(variables)
    }
}
