//! Telling which cases are too light to show in the result.

use crate::Scaled;

/// The relative error of one floating-point operation.
const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// The first cases get no more than one in this many parts of the allowance.
const FIRST_SHARES: f64 = 256.0;

/// Keeps all that is rounded away, taken together, under one rounding error of the result.
pub(super) struct Rounding {
    /// The result is at least this.
    found: Scaled,
    /// The part of the allowance that is left.
    left: f64,
    shares: f64,
}

impl Rounding {
    pub(super) fn new() -> Self {
        Self { found: Scaled::ZERO, left: 1.0, shares: FIRST_SHARES }
    }

    /// Notes that `probability` has been added to the result.
    pub(super) fn found(&mut self, probability: Scaled) {
        self.found = self.found + probability;
    }

    /// Whether the result can absorb this error. If so, it is taken from the allowance.
    pub(super) fn absorbs(&mut self, error: Scaled) -> bool {
        let part = (error / (self.found * UNIT_ROUNDOFF.into())).to_f64();
        // The shares shrink slowly, since nobody knows how many more cases will ask.
        let is_absorbed = !self.found.is_zero() && part <= self.left / self.shares;
        if is_absorbed {
            self.left -= part;
            self.shares += 1.0;
        }
        is_absorbed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_errors_together_stay_under_one_rounding() {
        let mut rounding = Rounding::new();
        assert!(!rounding.absorbs(1e-300.into()));
        rounding.found(1e-100.into());
        let errors = (0..1_000_000).map(|i| 1e-116 * 0.5f64.powi(i % 40));
        let total: f64 = errors.filter(|&error| rounding.absorbs(error.into())).sum();
        assert!(total > 1e-117 && total <= 1e-100 * UNIT_ROUNDOFF, "{total}");
    }
}
