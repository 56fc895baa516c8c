//! Many short lists in one allocation.

use std::ops::{Index, Range};

pub(crate) struct Lists<T> {
    items: Vec<T>,
    /// Where each list starts in `items`, and where the last one ends.
    bounds: Vec<usize>,
}

impl<T> Lists<T> {
    pub(super) fn new() -> Self {
        Self { items: Vec::new(), bounds: vec![0] }
    }

    pub(super) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.bounds.push(self.items.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The items of some consecutive lists.
    pub(super) fn span(&self, lists: Range<usize>) -> &[T] {
        &self.items[self.bounds[lists.start]..self.bounds[lists.end]]
    }
}

impl Lists<usize> {
    /// For each list, the lists that have its number as an item.
    pub(super) fn transposed(&self) -> Self {
        let mut bounds = vec![0; self.bounds.len()];
        self.items.iter().for_each(|&item| bounds[item] += 1);
        for index in 1..bounds.len() {
            bounds[index] += bounds[index - 1];
        }
        let mut items = vec![0; self.items.len()];
        for list in (0..self.len()).rev() {
            for &item in &self[list] {
                bounds[item] -= 1;
                items[bounds[item]] = list;
            }
        }
        Self { items, bounds }
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    fn index(&self, list: usize) -> &[T] {
        self.span(list..list + 1)
    }
}
