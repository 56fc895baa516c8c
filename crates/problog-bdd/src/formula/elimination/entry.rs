//! What a table holds: the chance that some term holds, in one of three forms.

use crate::probability::Chance;

/// Underflow costs each operation less than 1e-307, which is nothing to a result above this.
pub(super) const SAFE_FROM_UNDERFLOW: f64 = 1e-250;

/// The complement of a probability up to this loses two bits at most.
const SAFE_TO_COMPLEMENT: f64 = 0.8;

pub(super) trait Entry: Copy {
    fn new(chance: Chance) -> Self;

    /// The disjunction of independent events.
    fn or(self, other: Self) -> Self;

    /// As [`Chance::choose`], where `odds` are the same chance's two sides as floats.
    fn choose(chance: Chance, odds: [f64; 2], high: Self, low: Self) -> Self;

    /// Both sides, if this form has kept their relative precision.
    fn chance(self) -> Option<Chance>;
}

/// Only the probability that no term holds. Suits a likely formula.
#[derive(Clone, Copy)]
pub(super) struct Fails(pub(super) f64);

/// Only the probability that some term holds. Suits an unlikely formula.
#[derive(Clone, Copy)]
pub(super) struct Holds(f64);

impl Entry for Fails {
    fn new(chance: Chance) -> Self {
        Self(chance.fails.to_f64())
    }

    fn or(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }

    fn choose(_: Chance, [holds, fails]: [f64; 2], high: Self, low: Self) -> Self {
        Self(holds * high.0 + fails * low.0)
    }

    fn chance(self) -> Option<Chance> {
        Holds(self.0).chance().map(Chance::complement)
    }
}

impl Entry for Holds {
    fn new(chance: Chance) -> Self {
        Self(chance.holds.to_f64())
    }

    fn or(self, other: Self) -> Self {
        Self(self.0 + (1.0 - self.0) * other.0)
    }

    fn choose(_: Chance, [holds, fails]: [f64; 2], high: Self, low: Self) -> Self {
        Self(holds * high.0 + fails * low.0)
    }

    fn chance(self) -> Option<Chance> {
        (SAFE_FROM_UNDERFLOW..=SAFE_TO_COMPLEMENT).contains(&self.0).then(|| Chance::new(self.0))
    }
}

/// Suits every formula, but is many times slower.
impl Entry for Chance {
    fn new(chance: Chance) -> Self {
        chance
    }

    fn or(self, other: Self) -> Self {
        Self { holds: self.holds + self.fails * other.holds, fails: self.fails * other.fails }
    }

    fn choose(chance: Chance, _: [f64; 2], high: Self, low: Self) -> Self {
        chance.choose(high, low)
    }

    fn chance(self) -> Option<Chance> {
        Some(self)
    }
}
