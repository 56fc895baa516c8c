//! Arithmetic with the precision of a double.

use problog_bdd::Scaled;

use super::{Arithmetic, Signed};
use crate::Semiring;

/// No value or derivative exceeds one, so what underflow loses stays near the least double, and a
/// result of at least this has not felt it.
pub(crate) const SMALLEST_DOUBLE: f64 = 1e-280;

pub(super) struct Plain;

impl Semiring for Plain {
    type Value = f64;

    fn zero(&self) -> f64 {
        0.0
    }

    fn one(&self) -> f64 {
        1.0
    }

    fn add(&self, left: &f64, right: &f64) -> f64 {
        left + right
    }

    fn multiply(&self, left: &f64, right: &f64) -> f64 {
        left * right
    }

    fn negate(&self, value: &f64) -> Option<f64> {
        Some(-value)
    }
}

impl Arithmetic for Plain {
    fn number(&self, value: f64) -> f64 {
        value
    }

    fn signed(&self, value: &f64) -> Signed {
        (*value).into()
    }

    fn roundoff(&self) -> Scaled {
        f64::EPSILON.into()
    }

    fn smallest(&self) -> Scaled {
        SMALLEST_DOUBLE.into()
    }

    fn as_double(&self, value: &f64) -> Option<f64> {
        Some(value.abs())
    }
}

/// With an exponent that does not run out, but without subtraction.
pub(super) struct Unbounded;

impl Semiring for Unbounded {
    type Value = Scaled;

    fn zero(&self) -> Scaled {
        Scaled::ZERO
    }

    fn one(&self) -> Scaled {
        Scaled::ONE
    }

    fn add(&self, left: &Scaled, right: &Scaled) -> Scaled {
        *left + *right
    }

    fn multiply(&self, left: &Scaled, right: &Scaled) -> Scaled {
        *left * *right
    }
}

impl Arithmetic for Unbounded {
    fn number(&self, value: f64) -> Scaled {
        value.into()
    }

    fn signed(&self, value: &Scaled) -> Signed {
        Signed { magnitude: *value, is_negative: false }
    }

    fn roundoff(&self) -> Scaled {
        f64::EPSILON.into()
    }
}
