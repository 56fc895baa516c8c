//! One bit for each world of a block.
//!
//! The operations are plain loops over words. They are always inlined, so that they are compiled
//! for the vector registers of whichever instruction set their caller is compiled for.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not, Range};

pub(super) const WORDS: usize = 8;
/// The worlds of a block. It is the same for every instruction set, so that the results are.
pub(crate) const LANES: usize = 64 * WORDS;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(64))]
pub(crate) struct Lanes(pub(super) [u64; WORDS]);

impl Lanes {
    pub(crate) const NONE: Self = Self([0; WORDS]);
    pub(crate) const ALL: Self = Self([u64::MAX; WORDS]);

    #[inline(always)]
    pub(super) fn from_words(word: impl Fn(usize) -> u64) -> Self {
        let mut lanes = Self::NONE;
        for at in 0..WORDS {
            lanes.0[at] = word(at);
        }
        lanes
    }

    #[inline(always)]
    pub(super) fn all_if(holds: bool) -> Self {
        Self([u64::from(holds).wrapping_neg(); WORDS])
    }

    pub(crate) fn range(Range { start, end }: Range<usize>) -> Self {
        let below =
            |lane: usize, at: usize| ((1_u128 << lane.saturating_sub(64 * at).min(64)) - 1) as u64;
        Self::from_words(|at| below(end, at) & !below(start, at))
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        let mut any = 0;
        for word in self.0 {
            any |= word;
        }
        any == 0
    }

    /// Each lane, or its opposite.
    #[inline(always)]
    pub(crate) fn negated_if(self, is_negated: bool) -> Self {
        let flips = Self::all_if(is_negated);
        Self::from_words(|at| self.0[at] ^ flips.0[at])
    }

    pub(crate) fn insert(&mut self, lane: usize) {
        self.0[lane / 64] |= 1 << (lane % 64);
    }

    pub(crate) fn contains(&self, lane: usize) -> bool {
        self.0[lane / 64] >> (lane % 64) & 1 == 1
    }

    pub(crate) fn count(self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    /// The lanes that are set, in order.
    pub(crate) fn iter(self) -> impl Iterator<Item = usize> {
        (0..WORDS).flat_map(move |at| {
            let mut word = self.0[at];
            std::iter::from_fn(move || {
                let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
                word &= word - 1;
                Some(64 * at + bit)
            })
        })
    }
}

impl BitAnd for Lanes {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self::from_words(|at| self.0[at] & other.0[at])
    }
}

impl BitOr for Lanes {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self::from_words(|at| self.0[at] | other.0[at])
    }
}

impl Not for Lanes {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self::from_words(|at| !self.0[at])
    }
}

impl BitAndAssign for Lanes {
    #[inline(always)]
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

impl BitOrAssign for Lanes {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
