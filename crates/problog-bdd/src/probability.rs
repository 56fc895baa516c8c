//! Algorithm 3: the probability of a diagram.

use crate::{Diagram, Link, Scaled};

/// The probability of an event and that of its complement.
///
/// Both are carried because `1 - x` loses every digit of a tiny complement. All that follows is
/// sums of products of non-negative numbers, which keep their relative precision.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chance {
    pub(crate) holds: Scaled,
    pub(crate) fails: Scaled,
}

impl Chance {
    pub(crate) const NEVER: Self = Self { holds: Scaled::ZERO, fails: Scaled::ONE };
    pub(crate) const ALWAYS: Self = Self { holds: Scaled::ONE, fails: Scaled::ZERO };

    pub(crate) fn new(probability: f64) -> Self {
        Self { holds: probability.into(), fails: (1.0 - probability).into() }
    }

    /// The chance of "if this then `high` else `low`", where both are independent of this.
    pub(crate) fn choose(self, high: Self, low: Self) -> Self {
        Self {
            holds: self.holds * high.holds + self.fails * low.holds,
            fails: self.holds * high.fails + self.fails * low.fails,
        }
    }

    pub(crate) fn complement(self) -> Self {
        Self { holds: self.fails, fails: self.holds }
    }
}

impl Diagram {
    /// The probability that the diagram is true, when each variable is true independently with the
    /// probability that `variable` gives, which must be in [0, 1].
    pub fn probability(&self, variable: impl FnMut(u32) -> f64) -> f64 {
        self.scaled_probability(variable).to_f64()
    }

    /// As [`probability`](Self::probability), for results that may be too small for an `f64`.
    pub fn scaled_probability(&self, mut variable: impl FnMut(u32) -> f64) -> Scaled {
        self.chance(|id| Chance::new(variable(id))).holds
    }

    /// Children come first, so one sweep does what the paper's cached recursion does.
    pub(crate) fn chance(&self, mut variable: impl FnMut(u32) -> Chance) -> Chance {
        let follow = |link, known: &[Chance]| match link {
            Link::False => Chance::NEVER,
            Link::True => Chance::ALWAYS,
            Link::Decision(position) => known[position as usize],
        };
        let mut known = Vec::with_capacity(self.decisions().len());
        for decision in self.decisions() {
            let (high, low) = (follow(decision.high, &known), follow(decision.low, &known));
            known.push(variable(decision.variable).choose(high, low));
        }
        follow(self.root(), &known)
    }
}
