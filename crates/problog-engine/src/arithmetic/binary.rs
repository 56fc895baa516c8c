//! The functions of two arguments.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::number::fits_float;
use super::unary::natural_logarithm;
use super::{Number, integers};
use crate::exception::{Exception, Outcome};
use crate::term::Heap;

/// An evaluable functor of arity 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    /// Always gives a float, as in ProbLog 2.
    Divide,
    /// Rounds towards zero.
    Quotient,
    Remainder,
    FlooredQuotient,
    Modulo,
    Gcd,
    Min,
    Max,
    Power,
    FloatPower,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    Atan2,
    CopySign,
    /// The base comes first.
    Log,
}

/// The integer that a number equals, if a float can tell it from its neighbours.
fn whole(number: &Number) -> Option<Number> {
    const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let value = number.to_f64();
    (value.fract() == 0.0 && value.abs() < EXACT).then_some(Number::Integer(value as i64))
}

impl Binary {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" => Self::Multiply,
            "/" => Self::Divide,
            "//" => Self::Quotient,
            "rem" => Self::Remainder,
            "div" => Self::FlooredQuotient,
            "mod" => Self::Modulo,
            "gcd" => Self::Gcd,
            "min" => Self::Min,
            "max" => Self::Max,
            "**" | "^" => Self::Power,
            "exp" => Self::FloatPower,
            "<<" => Self::ShiftLeft,
            ">>" => Self::ShiftRight,
            "/\\" => Self::And,
            "\\/" => Self::Or,
            "xor" | "#" | "><" => Self::Xor,
            "atan2" | "atan" => Self::Atan2,
            "copysign" => Self::CopySign,
            "log" => Self::Log,
            _ => return None,
        })
    }

    /// The quick path. `None` leaves the answer, or the error, to [`Self::apply`].
    #[inline]
    pub(crate) fn apply_integers(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Quotient => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
            Self::FlooredQuotient if right > 0 => Some(left.div_euclid(right)),
            Self::Modulo if right > 0 => Some(left.rem_euclid(right)),
            Self::Gcd => left.unsigned_abs().gcd(&right.unsigned_abs()).try_into().ok(),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
            Self::Power => left.checked_pow(right.try_into().ok()?),
            Self::ShiftLeft if (0..63).contains(&right) => left.checked_mul(1 << right),
            Self::ShiftRight if right >= 0 => Some(left >> right.min(63)),
            Self::And => Some(left & right),
            Self::Or => Some(left | right),
            Self::Xor => Some(left ^ right),
            _ => None,
        }
    }

    pub(crate) fn apply(self, heap: &mut Heap, left: Number, right: Number) -> Outcome<Number> {
        if let (&Number::Integer(left), &Number::Integer(right)) = (&left, &right)
            && let Some(value) = self.apply_integers(left, right)
        {
            return Ok(Number::Integer(value));
        }
        let inexact = left.is_float() || right.is_float();
        let divides =
            matches!(self, Self::Quotient | Self::FlooredQuotient | Self::Remainder | Self::Modulo);
        // `/` gives a float even where it divides evenly, and that result may be divided again.
        if let (true, Some(a), Some(b)) = (inexact && divides, whole(&left), whole(&right)) {
            return Ok(Number::Float(self.apply(heap, a, b)?.to_f64()));
        }
        match self {
            Self::Add if inexact => on_floats(left, right, |a, b| a + b),
            Self::Add => on_integers(left, right, |a, b| integers::within_limit(heap, a + b)),
            Self::Subtract if inexact => on_floats(left, right, |a, b| a - b),
            Self::Subtract => on_integers(left, right, |a, b| integers::within_limit(heap, a - b)),
            Self::Multiply if inexact => on_floats(left, right, |a, b| a * b),
            Self::Multiply => on_integers(left, right, |a, b| integers::product(heap, &a, &b)),
            Self::Divide => divide(left, right),
            Self::Quotient => on_integers(left, right, |a, b| Ok(a / divisor(b)?)),
            Self::Remainder => on_integers(left, right, |a, b| Ok(a % divisor(b)?)),
            Self::FlooredQuotient => on_integers(left, right, |a, b| Ok(a.div_floor(&divisor(b)?))),
            Self::Modulo => on_integers(left, right, |a, b| Ok(a.mod_floor(&divisor(b)?))),
            Self::Gcd => on_integers(left, right, |a, b| gcd(heap, a, b)),
            Self::Min => Ok(extreme(left, right, Ordering::Less)),
            Self::Max => Ok(extreme(left, right, Ordering::Greater)),
            Self::Power if !inexact => {
                integers::power(heap, left.integer_operand()?, right.integer_operand()?)
            }
            Self::Power | Self::FloatPower if left.to_f64() == 0.0 && right.is_negative() => {
                Err(Exception::evaluation("zero_divisor"))
            }
            Self::Power | Self::FloatPower => on_floats(left, right, f64::powf),
            Self::ShiftLeft => on_integers(left, right, |a, b| integers::shift(heap, a, &b)),
            Self::ShiftRight => on_integers(left, right, |a, b| integers::shift(heap, a, &-b)),
            Self::And => on_integers(left, right, |a, b| Ok(a & b)),
            Self::Or => on_integers(left, right, |a, b| Ok(a | b)),
            Self::Xor => on_integers(left, right, |a, b| Ok(a ^ b)),
            Self::Atan2 if left.to_f64() == 0.0 && right.to_f64() == 0.0 => {
                Err(Exception::evaluation("undefined"))
            }
            Self::Atan2 => on_floats(left, right, f64::atan2),
            Self::CopySign => on_floats(left, right, f64::copysign),
            Self::Log => {
                let (base, value) = (natural_logarithm(&left)?, natural_logarithm(&right)?);
                divide(Number::Float(value), Number::Float(base))
            }
        }
    }
}

fn on_floats(left: Number, right: Number, apply: impl Fn(f64, f64) -> f64) -> Outcome<Number> {
    let (left, right) = (left.float_operand()?, right.float_operand()?);
    Number::float_result(apply(left, right), &[left, right])
}

fn on_integers(
    left: Number,
    right: Number,
    apply: impl FnOnce(BigInt, BigInt) -> Outcome<BigInt>,
) -> Outcome<Number> {
    Ok(apply(left.integer_operand()?, right.integer_operand()?)?.into())
}

fn divisor(value: BigInt) -> Outcome<BigInt> {
    if value.is_zero() { Err(Exception::evaluation("zero_divisor")) } else { Ok(value) }
}

fn divide(left: Number, right: Number) -> Outcome<Number> {
    if right.to_f64() == 0.0 {
        return Err(Exception::evaluation("zero_divisor"));
    }
    let is_exact = |number: &Number| matches!(*number, Number::Integer(value) if fits_float(value));
    if left.is_float() || right.is_float() || (is_exact(&left) && is_exact(&right)) {
        return on_floats(left, right, |a, b| a / b);
    }
    Number::float_result(integers::ratio(&left.integer_operand()?, &right.integer_operand()?), &[])
}

/// Euclid's algorithm, which takes long enough on huge integers to need the time limit.
fn gcd(heap: &Heap, left: BigInt, right: BigInt) -> Outcome<BigInt> {
    const LONG: u64 = 1 << 14;
    let (mut left, mut right) = (left.into_parts().1, right.into_parts().1);
    while !right.is_zero() {
        if right.bits() > LONG {
            heap.watch.check(0)?;
        }
        let remainder = left % &right;
        left = std::mem::replace(&mut right, remainder);
    }
    Ok(left.into())
}

/// The operand that lies on `side` of the other. NaN wins, and so does the float of an equal pair.
fn extreme(left: Number, right: Number, side: Ordering) -> Number {
    let takes_left = match left.compare(&right) {
        None => left.to_f64().is_nan(),
        Some(Ordering::Equal) => left.is_float(),
        Some(order) => order == side,
    };
    if takes_left { left } else { right }
}
