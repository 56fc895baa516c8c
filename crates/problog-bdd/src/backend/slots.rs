//! The table from handles to a library's own functions.

use crate::{BddError, Handle};

pub(super) struct Slots<T> {
    pub(super) entries: Vec<Option<T>>,
    free: Vec<usize>,
}

impl<T> Slots<T> {
    pub(super) fn new() -> Self {
        Self { entries: Vec::new(), free: Vec::new() }
    }

    pub(super) fn insert(&mut self, value: T) -> Handle {
        let index = self.free.pop().unwrap_or_else(|| {
            self.entries.push(None);
            self.entries.len() - 1
        });
        self.entries[index] = Some(value);
        Handle::new(index)
    }

    pub(super) fn get(&self, handle: Handle) -> Result<&T, BddError> {
        let entry = self.entries.get(handle.index()).and_then(Option::as_ref);
        entry.ok_or_else(|| BddError::Backend(format!("handle {} is not in use", handle.index())))
    }

    pub(super) fn remove(&mut self, handle: Handle) -> Option<T> {
        let value = self.entries.get_mut(handle.index())?.take()?;
        self.free.push(handle.index());
        Some(value)
    }
}

/// The libraries panic on a variable that they were not told of.
pub(super) fn check_variable(variable: u32, variables: u32) -> Result<(), BddError> {
    if variable >= variables {
        return Err(BddError::Backend(format!("there is no variable {variable}")));
    }
    Ok(())
}
