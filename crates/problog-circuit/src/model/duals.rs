//! Dual numbers, with which one pass weighs all the queries of a circuit.
//!
//! If each query's `mark` is its weight times ε, where ε² = 0, the value of the circuit is the
//! probability of the evidence, plus ε times the weighted sum of the queries together with it.

use crate::Semiring;

/// `[a, b]` is a + bε.
pub(super) struct Duals;

impl Semiring for Duals {
    type Value = [f64; 2];

    fn zero(&self) -> [f64; 2] {
        [0.0, 0.0]
    }

    fn one(&self) -> [f64; 2] {
        [1.0, 0.0]
    }

    fn add(&self, [a, b]: &[f64; 2], [c, d]: &[f64; 2]) -> [f64; 2] {
        [a + c, b + d]
    }

    fn multiply(&self, [a, b]: &[f64; 2], [c, d]: &[f64; 2]) -> [f64; 2] {
        [a * c, a * d + b * c]
    }

    fn negate(&self, [a, b]: &[f64; 2]) -> Option<[f64; 2]> {
        Some([-a, -b])
    }
}
