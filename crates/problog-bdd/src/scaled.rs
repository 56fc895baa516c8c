//! Non-negative numbers that do not underflow.

use std::f64::consts::LN_2;
use std::ops::{Add, Div, Mul};

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: i64 = f64::MAX_EXP as i64 - 1;

/// A non-negative number with the precision of an `f64` and a 64-bit exponent.
///
/// ```
/// use problog_bdd::Scaled;
///
/// let tiny = Scaled::from(1e-200) * Scaled::from(1e-200);
/// assert!(tiny.to_f64() == 0.0 && !tiny.is_zero());
/// assert_eq!((tiny * Scaled::from(0.25) / tiny).to_f64(), 0.25);
/// ```
// The derived order is right because the exponent comes first, and is extreme for zero and infinity.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Scaled {
    exponent: i64,
    /// In [1, 2), unless the number is zero or not finite.
    mantissa: f64,
}

impl Scaled {
    /// Zero.
    pub const ZERO: Self = Self { exponent: i64::MIN, mantissa: 0.0 };
    /// One.
    pub const ONE: Self = Self { exponent: 0, mantissa: 1.0 };

    /// Whether this is exactly zero, and not merely too small for an `f64`.
    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The natural logarithm, which is minus infinity for zero.
    pub fn ln(self) -> f64 {
        // Just under one, the two terms of the general form would cancel.
        if self.exponent == -1 {
            return self.to_f64().ln();
        }
        self.mantissa.ln() + self.exponent as f64 * LN_2
    }

    /// The nearest `f64`, which may be zero or infinite.
    pub fn to_f64(self) -> f64 {
        // In two halves, since the power alone may be out of range when the product is not.
        let exponent = self.exponent.clamp(-2000, 2000);
        self.mantissa * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
    }

    /// `value` × 2^`exponent`, for a `value` that is not subnormal.
    fn new(value: f64, exponent: i64) -> Self {
        if value <= 0.0 {
            return Self::ZERO;
        }
        if !value.is_finite() {
            return Self { exponent: i64::MAX, mantissa: value };
        }
        let bits = value.to_bits();
        let fraction = bits & ((1 << FRACTION_BITS) - 1);
        Self {
            exponent: exponent.saturating_add((bits >> FRACTION_BITS) as i64 - EXPONENT_BIAS),
            mantissa: f64::from_bits(1f64.to_bits() | fraction),
        }
    }
}

/// For exponents within the normal range of an `f64`.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + EXPONENT_BIAS) as u64) << FRACTION_BITS)
}

impl From<f64> for Scaled {
    /// Exact, except that a negative number becomes zero.
    fn from(value: f64) -> Self {
        if value.is_subnormal() {
            Self::new(value * power_of_two(64), -64)
        } else {
            Self::new(value, 0)
        }
    }
}

impl Add for Scaled {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let shift = small.exponent.saturating_sub(large.exponent).max(-64);
        Self::new(large.mantissa + small.mantissa * power_of_two(shift), large.exponent)
    }
}

impl Mul for Scaled {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent.saturating_add(other.exponent))
    }
}

impl Div for Scaled {
    type Output = Self;

    /// As for an `f64`, dividing by zero gives infinity, or not a number for zero itself.
    fn div(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.exponent.saturating_sub(other.exponent))
    }
}
