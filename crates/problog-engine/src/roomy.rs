//! A vector whose copies can grow a little without moving.

use std::ops::{Deref, DerefMut};

const SPARE_ITEMS: usize = 256;

/// Every program starts as a copy of the library, and then adds to it. With no room to spare, the first
/// addition would copy it all again, which for a small program is most of its loading.
#[derive(Debug)]
pub(crate) struct Roomy<T>(Vec<T>);

impl<T> Default for Roomy<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Clone> Clone for Roomy<T> {
    fn clone(&self) -> Self {
        let mut copy = Vec::with_capacity(self.len() + self.len().min(SPARE_ITEMS));
        copy.extend_from_slice(self);
        Self(copy)
    }
}

impl<T> Deref for Roomy<T> {
    type Target = Vec<T>;

    #[inline(always)]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Roomy<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
