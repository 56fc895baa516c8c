//! The texts of atoms, and the hash table that finds them.
//!
//! With a million atoms, a lookup is three cache misses, each waiting for the one before. The table
//! is a plain array so that [`TextTable::warm`] can have the misses of many lookups overlap.

use std::hash::BuildHasher;
use std::hint::black_box;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

#[inline]
pub(super) fn hash_text(text: &str) -> u32 {
    let hash = FxBuildHasher.hash_one(text);
    (hash ^ hash >> 32) as u32
}

/// Texts end to end.
#[derive(Clone, Debug, Default)]
struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    #[inline]
    fn range(&self, index: usize) -> Range<usize> {
        index.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[index]
    }

    #[inline]
    fn get(&self, index: usize) -> &str {
        &self.joined[self.range(index)]
    }

    #[inline]
    fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
    }
}

/// Texts that any thread can make ready to be interned.
#[derive(Clone, Debug, Default)]
pub(crate) struct HashedTexts {
    texts: Texts,
    pub(super) hashes: Vec<u32>,
}

impl HashedTexts {
    /// Gives the text's position.
    #[inline]
    pub(crate) fn push(&mut self, text: &str) -> usize {
        self.texts.push(text);
        self.hashes.push(hash_text(text));
        self.hashes.len() - 1
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &str {
        self.texts.get(index)
    }
}

/// The hash is kept so that neither growing nor passing a stranger has to read a text.
#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    index: u32,
}

const VACANT: Slot = Slot { hash: 0, index: u32::MAX };

/// Distinct texts, numbered in the order of their arrival.
#[derive(Clone, Default)]
pub(super) struct TextTable {
    texts: Texts,
    /// Probed linearly. There are none or a power of two, and at least half are vacant.
    slots: Vec<Slot>,
}

impl TextTable {
    pub(super) fn len(&self) -> usize {
        self.texts.ends.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.texts.joined.len() + 8 * (self.len() + self.slots.len())
    }

    pub(super) fn get(&self, index: usize) -> &str {
        self.texts.get(index)
    }

    /// The first text with this hash that is accepted.
    #[inline]
    fn probe(&self, hash: u32, accepts: impl Fn(usize) -> bool) -> Option<usize> {
        let mask = self.slots.len().checked_sub(1)?;
        let mut place = hash as usize;
        loop {
            let slot = self.slots[place & mask];
            if slot.index == VACANT.index {
                return None;
            }
            if slot.hash == hash && accepts(slot.index as usize) {
                return Some(slot.index as usize);
            }
            place = (place & mask) + 1;
        }
    }

    #[inline]
    pub(super) fn find(&self, hash: u32, text: &str) -> Option<usize> {
        self.probe(hash, |index| {
            self.texts.joined.as_bytes()[self.texts.range(index)] == *text.as_bytes()
        })
    }

    /// Adds a text that is not there yet.
    pub(super) fn add(&mut self, hash: u32, text: &str) -> usize {
        let index = self.len();
        if 2 * index >= self.slots.len() {
            let larger = vec![VACANT; (2 * self.slots.len()).max(16)];
            let old = std::mem::replace(&mut self.slots, larger);
            for slot in old.into_iter().filter(|slot| slot.index != VACANT.index) {
                self.place(slot);
            }
        }
        self.texts.push(text);
        self.place(Slot { hash, index: index as u32 });
        index
    }

    fn place(&mut self, slot: Slot) {
        let mask = self.slots.len() - 1;
        let mut place = slot.hash as usize & mask;
        while self.slots[place].index != VACANT.index {
            place = (place + 1) & mask;
        }
        self.slots[place] = slot;
    }

    /// Brings what these lookups will read into the cache. No read in a loop waits for another.
    pub(super) fn warm(&self, hashes: &[u32], scratch: &mut Vec<usize>) {
        let Some(mask) = self.slots.len().checked_sub(1) else { return };
        black_box(hashes.iter().fold(0, |all, &hash| all ^ self.slots[hash as usize & mask].index));
        scratch.clear();
        scratch.extend(hashes.iter().filter_map(|&hash| self.probe(hash, |_| true)));
        for found in scratch.iter_mut() {
            *found = black_box(self.texts.range(*found)).start;
        }
        let bytes = self.texts.joined.as_bytes();
        let byte = |at: usize| bytes.get(at).copied().unwrap_or(0);
        // A comparison reads a whole vector, which often runs into the next cache line.
        black_box(scratch.iter().fold(0, |all, &start| all ^ byte(start) ^ byte(start + 31)));
    }
}
