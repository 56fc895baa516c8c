//! What is known of an event, and of its probability.

use problog_ground::Literal;

/// The relative error of exact inference is at most 1e-7, and a ratio has that of both its terms.
const ROUNDING: f64 = 2.5e-7;

/// An event that is known only to lie between two literals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bracket {
    pub surely: Literal,
    pub possibly: Literal,
}

impl Bracket {
    pub(crate) const UNKNOWN: Self = Self { surely: Literal::FALSE, possibly: Literal::TRUE };

    pub(crate) fn literals(self) -> [Literal; 2] {
        [self.surely, self.possibly]
    }

    /// The one literal, if both are the same.
    pub(crate) fn exactly(self) -> Option<Literal> {
        Some(self.surely).filter(|&surely| surely == self.possibly)
    }
}

impl From<Literal> for Bracket {
    fn from(literal: Literal) -> Self {
        Self { surely: literal, possibly: literal }
    }
}

/// Bounds on a probability.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub lower: f64,
    pub upper: f64,
}

impl Span {
    pub(crate) const UNKNOWN: Self = Self { lower: 0.0, upper: 1.0 };

    /// Whether little but the allowance for rounding keeps the bounds apart.
    pub(crate) fn is_closed(self) -> bool {
        self.upper - self.lower <= 4.0 * ROUNDING * self.upper
    }

    /// Allows for rounding, and for underflow.
    pub(super) fn widened(self) -> Self {
        let lower = if self.lower.is_normal() { self.lower * (1.0 - ROUNDING) } else { 0.0 };
        Self { lower, upper: (self.upper * (1.0 + ROUNDING)).clamp(f64::MIN_POSITIVE, 1.0) }
    }
}
