//! Keeping a term beyond backtracking.
//!
//! A frozen term is interned in the pool, with its variables numbered by first occurrence. It is
//! one word, and two terms freeze to the same word exactly when they are variants.

use super::{Cell, Heap};
use crate::exception::Outcome;

impl Heap {
    #[inline]
    pub(crate) fn freeze(&mut self, term: Cell) -> Outcome<Cell> {
        let term = self.deref(term);
        if term.is_constant() { Ok(term) } else { self.freeze_listing(term, &mut Vec::new()) }
    }

    /// Freezes a term, and adds its variables to the empty `variables` in the order of their slots.
    pub(crate) fn freeze_listing(
        &mut self,
        term: Cell,
        variables: &mut Vec<Cell>,
    ) -> Outcome<Cell> {
        let trail_top = self.trail_top();
        let frozen = self.intern(term, variables);
        self.unbind(trail_top);
        frozen
    }

    /// How many compounds the last `freeze` had to visit, if they were many. It tells this once.
    pub(crate) fn take_notable_parts(&mut self) -> usize {
        const NOTABLE: usize = 256;
        Some(std::mem::take(&mut self.parts_frozen)).filter(|&parts| parts > NOTABLE).unwrap_or(0)
    }

    /// Binds each variable to its slot on the way.
    fn intern(&mut self, root: Cell, variables: &mut Vec<Cell>) -> Outcome<Cell> {
        const ENTER: Cell = Cell::NIL;
        const LEAVE: Cell = Cell::TRUE;
        let mut steps = 0;
        self.values.clear();
        self.pairs.clear();
        self.pairs.push((root, ENTER));
        while let Some((cell, direction)) = self.pairs.pop() {
            let cell = self.deref(cell);
            match self.functor(cell).filter(|_| !cell.is_constant()) {
                None if cell.is_variable() => {
                    let slot = Cell::slot(variables.len());
                    variables.push(cell);
                    self.bind(cell, slot);
                    self.values.push(slot);
                }
                None => self.values.push(cell),
                Some(functor) if direction == ENTER => {
                    self.step(&mut steps, &[root])?;
                    self.pairs.push((cell, LEAVE));
                    for index in (0..functor.arity()).rev() {
                        self.pairs.push((self.argument(cell, index), ENTER));
                    }
                }
                Some(functor) => {
                    let first = self.values.len() - functor.arity();
                    let frozen = self.pool.compound(functor.name, &self.values[first..]);
                    self.values.truncate(first);
                    self.values.push(frozen);
                }
            }
        }
        self.parts_frozen = steps;
        Ok(self.values[0])
    }

    /// A frozen term with fresh variables. Its ground parts are not copied.
    #[inline]
    pub(crate) fn thaw(&mut self, frozen: Cell) -> Cell {
        if frozen.is_constant() { frozen } else { self.thaw_with(frozen, &mut Vec::new()) }
    }

    /// Thaws with `variables[n]` for slot n, adding fresh variables for the slots past its end.
    pub(crate) fn thaw_with(&mut self, frozen: Cell, variables: &mut Vec<Cell>) -> Cell {
        if frozen.is_constant() {
            return frozen;
        }
        let root = self.top();
        self.push(frozen);
        self.values.clear();
        self.values.push(Cell::reference(root));
        while let Some(place) = self.values.pop() {
            let cell = self.cells[place.address()];
            let thawed = if let Some(slot) = cell.as_slot() {
                while variables.len() <= slot {
                    variables.push(self.variable());
                }
                variables[slot]
            } else if let Some(functor) = self.pool.functor(cell) {
                let compound = self.begin_compound(functor);
                for &argument in self.pool.arguments(cell) {
                    if !argument.is_constant() {
                        self.values.push(Cell::reference(self.cells.len()));
                    }
                    self.cells.push(argument);
                }
                compound
            } else {
                cell
            };
            self.cells[place.address()] = thawed;
        }
        self.cells[root]
    }
}
