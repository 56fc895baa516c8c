//! Floating-point arithmetic of any precision and range.

use num_bigint::{BigInt, Sign};
use num_traits::float::FloatCore;
use num_traits::{ToPrimitive, Zero};
use problog_bdd::Scaled;

use super::{Arithmetic, Signed};
use crate::Semiring;

pub(super) const FIRST_BITS: u64 = 256;

pub(super) struct Big {
    pub bits: u64,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Float {
    digits: BigInt,
    /// Of two.
    exponent: i64,
}

impl Float {
    fn truncated(self, bits: u64) -> Self {
        match self.digits.bits().saturating_sub(bits) {
            0 => self,
            excess => {
                Self { digits: self.digits >> excess, exponent: self.exponent + excess as i64 }
            }
        }
    }

    /// The exponent of its leading digit, plus one.
    fn top(&self) -> i64 {
        self.exponent + self.digits.bits() as i64
    }
}

fn power_of_two(exponent: i64) -> Scaled {
    let mut square = Scaled::from(if exponent < 0 { 0.5 } else { 2.0 });
    let (mut power, mut rest) = (Scaled::ONE, exponent.unsigned_abs());
    while rest > 0 {
        power = if rest % 2 == 1 { power * square } else { power };
        (square, rest) = (square * square, rest / 2);
    }
    power
}

impl Semiring for Big {
    type Value = Float;

    fn zero(&self) -> Float {
        Float::default()
    }

    fn one(&self) -> Float {
        Float { digits: 1.into(), exponent: 0 }
    }

    fn add(&self, left: &Float, right: &Float) -> Float {
        for (small, large) in [(left, right), (right, left)] {
            let is_negligible = small.top() + (self.bits as i64) < large.top();
            if small.digits.is_zero() || (is_negligible && !large.digits.is_zero()) {
                return large.clone();
            }
        }
        let (fine, coarse) =
            if left.exponent < right.exponent { (left, right) } else { (right, left) };
        let digits = (&coarse.digits << (coarse.exponent - fine.exponent)) + &fine.digits;
        Float { digits, exponent: fine.exponent }.truncated(self.bits)
    }

    fn multiply(&self, left: &Float, right: &Float) -> Float {
        if left.digits.is_zero() || right.digits.is_zero() {
            return self.zero();
        }
        let digits = &left.digits * &right.digits;
        Float { digits, exponent: left.exponent + right.exponent }.truncated(self.bits)
    }

    fn negate(&self, value: &Float) -> Option<Float> {
        Some(Float { digits: -&value.digits, ..*value })
    }
}

impl Arithmetic for Big {
    fn number(&self, value: f64) -> Float {
        let (digits, exponent, _) = value.integer_decode();
        Float { digits: digits.into(), exponent: exponent.into() }
    }

    fn signed(&self, value: &Float) -> Signed {
        let excess = value.digits.bits().saturating_sub(u64::BITS.into());
        let leading = (value.digits.magnitude() >> excess).to_f64().unwrap_or(0.0);
        Signed {
            magnitude: Scaled::from(leading) * power_of_two(value.exponent + excess as i64),
            is_negative: value.digits.sign() == Sign::Minus,
        }
    }

    fn roundoff(&self) -> Scaled {
        power_of_two(2 - self.bits as i64)
    }
}
