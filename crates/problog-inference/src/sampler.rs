//! Lazy sampling: a fact is drawn only when a derivation asks for it.
//!
//! The paper keeps an array of the facts drawn so far, and resets it for each sample. Here whether a
//! fact holds is a function of the seed, the sample's number and the fact, so nothing is kept, and
//! it does not matter which thread runs a sample.

use problog_engine::{Choice, Decision, Derivation, Observer};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

/// The value at a position of the SplitMix64 stream that starts at `state`.
#[inline]
fn draw(state: u64, position: u64) -> u64 {
    let mut bits = state.wrapping_add(position.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}

pub(crate) struct Sampler {
    run: u64,
    world: u64,
}

impl Sampler {
    pub(crate) fn new(seed: u64) -> Self {
        Self { run: Xoshiro256PlusPlus::seed_from_u64(seed).next_u64(), world: 0 }
    }

    pub(crate) fn enter_world(&mut self, sample: u64) {
        self.world = draw(self.run, sample);
    }
}

impl Observer for Sampler {
    const ONE_WORLD: bool = true;

    #[inline]
    fn decide(&mut self, choice: Choice, _: Derivation) -> Decision {
        let uniform = (draw(self.world, choice.key) >> 11) as f64 / (1_u64 << 53) as f64;
        let holds = (choice.offset..choice.offset + choice.probability).contains(&uniform);
        if holds { Decision::Holds } else { Decision::Fails }
    }
}
