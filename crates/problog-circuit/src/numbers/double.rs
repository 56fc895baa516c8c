//! Double-double arithmetic: about 104 bits, as the unevaluated sum of two doubles (Dekker, 1971).

use problog_bdd::Scaled;

use super::{Arithmetic, Signed};
use crate::Semiring;

pub(super) struct Double;

/// The rounded sum, and exactly what the rounding lost.
fn exact_sum(left: f64, right: f64) -> [f64; 2] {
    let sum = left + right;
    let taken = sum - left;
    [sum, (left - (sum - taken)) + (right - taken)]
}

/// Two numbers of 26 bits each, whose products are exact.
fn halves(value: f64) -> [f64; 2] {
    const SPLITTER: f64 = ((1 << 27) + 1) as f64;
    let scaled = SPLITTER * value;
    let high = scaled - (scaled - value);
    [high, value - high]
}

impl Semiring for Double {
    type Value = [f64; 2];

    fn zero(&self) -> [f64; 2] {
        [0.0, 0.0]
    }

    fn one(&self) -> [f64; 2] {
        [1.0, 0.0]
    }

    fn add(&self, left: &[f64; 2], right: &[f64; 2]) -> [f64; 2] {
        let [high, lost] = exact_sum(left[0], right[0]);
        exact_sum(high, lost + (left[1] + right[1]))
    }

    fn multiply(&self, left: &[f64; 2], right: &[f64; 2]) -> [f64; 2] {
        let ([a, b], [c, d]) = (halves(left[0]), halves(right[0]));
        let high = left[0] * right[0];
        let lost = ((a * c - high) + a * d + b * c) + b * d;
        exact_sum(high, lost + (left[0] * right[1] + left[1] * right[0]))
    }

    fn negate(&self, value: &[f64; 2]) -> Option<[f64; 2]> {
        Some([-value[0], -value[1]])
    }
}

impl Arithmetic for Double {
    fn number(&self, value: f64) -> [f64; 2] {
        [value, 0.0]
    }

    fn signed(&self, value: &[f64; 2]) -> Signed {
        value[0].into()
    }

    fn roundoff(&self) -> Scaled {
        (4.0 * f64::EPSILON * f64::EPSILON).into()
    }

    fn smallest(&self) -> Scaled {
        1e-260.into()
    }

    fn as_double(&self, value: &[f64; 2]) -> Option<f64> {
        Some(value[0].abs())
    }
}
