//! Random numbers as functions of a seed and a position, so that any thread can compute any of them.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

const STRIDE: u64 = 0x9E37_79B9_7F4A_7C15;

/// The word that SplitMix64 gives next in this state.
#[inline(always)]
pub fn split_mix(state: u64) -> u64 {
    let mut bits = state.wrapping_add(STRIDE);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}

/// A SplitMix64 stream.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stream(u64);

impl Stream {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed).next_u64())
    }

    #[inline(always)]
    pub(crate) fn word(self, position: u64) -> u64 {
        split_mix(self.0.wrapping_add(position.wrapping_mul(STRIDE)))
    }

    /// An independent stream for each position.
    #[inline(always)]
    pub(crate) fn branch(self, position: u64) -> Self {
        Self(self.word(position))
    }

    /// A number from [0, 1).
    #[inline(always)]
    pub(crate) fn fraction(self, position: u64) -> f64 {
        (self.word(position) >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// The position of one of `masses`, in proportion, for a `fraction` from [0, 1). It is never that of
/// a mass of 0, unless all are.
pub(crate) fn pick(masses: impl Iterator<Item = f64> + Clone, fraction: f64) -> usize {
    let mut left = fraction * masses.clone().sum::<f64>();
    let mut picked = 0;
    for (position, mass) in masses.enumerate().filter(|&(_, mass)| mass > 0.0) {
        picked = position;
        left -= mass;
        if left < 0.0 {
            break;
        }
    }
    picked
}
