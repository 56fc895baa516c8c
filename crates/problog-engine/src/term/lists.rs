//! Prolog lists to and from vectors.

use super::{Cell, Heap};
use crate::exception::{Exception, Outcome};

impl Heap {
    pub(crate) fn list(&mut self, items: &[Cell]) -> Cell {
        self.list_with_tail(items, Cell::NIL)
    }

    pub(crate) fn list_with_tail(&mut self, items: &[Cell], tail: Cell) -> Cell {
        items.iter().rev().fold(tail, |tail, &item| self.pair(item, tail))
    }

    /// Follows the pairs of `list`, and gives their number and the dereferenced term after them.
    pub(crate) fn skip_list(&self, list: Cell) -> Outcome<(usize, Cell)> {
        let mut rest = self.deref(list);
        let mut length = 0;
        while rest.is_list() {
            rest = self.argument(rest, 1);
            self.step(&mut length, &[list])?;
        }
        Ok((length, rest))
    }

    /// What is left of `list` after some leading items that are atomic and differ from `sought`.
    #[inline]
    pub(crate) fn skip_others(&self, sought: Cell, mut list: Cell) -> Cell {
        // The list may be cyclic, so the caller must get to look at its limits.
        const MOST_AT_ONCE: usize = 1 << 12;
        let sought = self.deref(sought);
        for _ in 0..if sought.is_atomic() { MOST_AT_ONCE } else { 0 } {
            if !list.is_list() {
                list = self.deref(list);
                if !list.is_list() {
                    break;
                }
            }
            let pair = self.words(list.address(), 2);
            let item = self.deref(pair[0]);
            if item == sought || !item.is_atomic() {
                break;
            }
            list = pair[1];
        }
        list
    }

    /// The dereferenced items of a proper list, or the ISO error for anything else.
    pub(crate) fn list_items(&self, list: Cell) -> Outcome<Vec<Cell>> {
        let (length, end) = self.skip_list(list)?;
        if end.is_variable() {
            return Err(Exception::instantiation());
        }
        if end != Cell::NIL {
            return Err(Exception::wrong_type("list", list));
        }
        let mut rest = self.deref(list);
        let items = (0..length).map(|_| {
            let item = self.argument(rest, 0);
            rest = self.argument(rest, 1);
            item
        });
        Ok(items.collect())
    }
}
