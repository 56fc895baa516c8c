//! The expected counts of one instance in one example.
//!
//! An instance makes its choice where its body holds. The circuit tells the share of the evidence
//! that takes each alternative, but it leaves the choice open in some worlds where the body holds,
//! and may fix it in some where the body fails. In both the choice is independent of the evidence, so
//! the difference is spread over the alternatives by their probabilities.

use problog_ground::internal::rest_of;

use crate::parameters::Distribution;

/// The rounding error of a share: relative, or in a circuit that subtracts, absolute.
const ROUNDING: f64 = 1e-14;
const ROUNDING_OF_DIFFERENCES: f64 = 1e-13;
/// A body must be this much more likely than the error, or its example says nothing of the choice.
const MARGIN: f64 = 1e4;

/// What an evaluation says of an instance.
pub(super) struct Use<'a> {
    /// The probability of its body, given the example.
    pub body: f64,
    /// The probability and the share of each head.
    pub probabilities: &'a [f64],
    pub shares: &'a [f64],
    pub share_of_rest: f64,
    pub subtracts: bool,
}

impl Use<'_> {
    /// Adds the counts of `weight` such examples to the distribution's slots.
    pub(super) fn count(&self, distribution: &Distribution, weight: f64, counts: &mut [f64]) {
        let fixed = self.shares.iter().sum::<f64>() + self.share_of_rest;
        let error = ROUNDING * (self.body + fixed.abs())
            + if self.subtracts { ROUNDING_OF_DIFFERENCES } else { 0.0 };
        let heads = distribution.heads.iter().map(|&h| (self.probabilities[h], self.shares[h]));
        let alternatives = heads.chain([(rest_of(self.probabilities), self.share_of_rest)]);
        for ((probability, share), slot) in alternatives.zip(distribution.slots.clone()) {
            let count = share + probability * (self.body - fixed);
            if self.body < MARGIN * error {
                counts[slot] += weight * probability * self.body;
            } else if count > probability * error {
                counts[slot] += weight * count;
            }
        }
    }
}
