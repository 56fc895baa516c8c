//! Lazy sampling: a fact is drawn only when a derivation asks for it.
//!
//! The paper keeps an array of the facts drawn so far, and resets it for each sample. Here whether a
//! fact holds is a function of the seed, the sample's number and the fact, so nothing is kept, and
//! it does not matter which thread runs a sample.

use problog_engine::{Choice, Decision, Derivation, Observer};

use super::Stream;

pub(crate) struct Sampler {
    run: Stream,
    world: Stream,
}

impl Sampler {
    pub(crate) fn new(seed: u64) -> Self {
        Self { run: Stream::new(seed), world: Stream::default() }
    }

    pub(crate) fn enter_world(&mut self, sample: u64) {
        self.world = self.run.branch(sample);
    }
}

impl Observer for Sampler {
    const ONE_WORLD: bool = true;

    #[inline]
    fn decide(&mut self, choice: Choice, _: Derivation) -> Decision {
        let uniform = self.world.fraction(choice.key);
        let holds = (choice.offset..choice.offset + choice.probability).contains(&uniform);
        if holds { Decision::Holds } else { Decision::Fails }
    }
}
