//! The operations on unbounded integers that can outgrow memory or a float.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use problog_syntax::MAX_INTEGER_BITS;

use super::Number;
use crate::exception::{Exception, Outcome};
use crate::term::Heap;

/// Refuses a result of about this many bits, if it would pass a limit.
fn reserve(heap: &Heap, bits: u64) -> Outcome<()> {
    if bits > MAX_INTEGER_BITS {
        return Err(Exception::resource("integer"));
    }
    heap.reserve(bits as usize / 64)
}

/// For a result that is cheap to compute, and at most a bit longer than its operands.
pub(super) fn within_limit(heap: &Heap, value: BigInt) -> Outcome<BigInt> {
    reserve(heap, value.bits()).map(|()| value)
}

pub(super) fn product(heap: &Heap, left: &BigInt, right: &BigInt) -> Outcome<BigInt> {
    reserve(heap, (left.bits() + right.bits()).saturating_sub(1))?;
    within_limit(heap, left * right)
}

/// Shifts left, or right by a negative distance.
pub(super) fn shift(heap: &Heap, value: BigInt, distance: &BigInt) -> Outcome<BigInt> {
    let places = distance.magnitude().to_u64().unwrap_or(u64::MAX);
    if distance.is_negative() || value.is_zero() {
        let places = places.min(value.bits());
        return Ok(value >> places);
    }
    reserve(heap, value.bits().saturating_add(places))?;
    Ok(value << places)
}

/// An integer where the result is one, and a float for the other negative exponents.
pub(super) fn power(heap: &Heap, base: BigInt, exponent: BigInt) -> Outcome<Number> {
    if exponent.is_zero() || base.magnitude().is_one() {
        return Ok(if exponent.is_even() { Number::Integer(1) } else { base.into() });
    }
    if exponent.is_negative() {
        if base.is_zero() {
            return Err(Exception::evaluation("zero_divisor"));
        }
        let sign = if base.is_negative() && exponent.is_odd() { -1.0 } else { 1.0 };
        let size = Number::from(base).to_f64().abs().powf(Number::from(exponent).to_f64());
        return Ok(Number::Float(size.copysign(sign)));
    }
    if base.is_zero() {
        return Ok(Number::Integer(0));
    }
    let exponent = exponent.to_u32().unwrap_or(u32::MAX);
    reserve(heap, (log2(&base) * f64::from(exponent) + 1.0) as u64)?;
    Ok(base.pow(exponent).into())
}

/// The logarithm of the magnitude, also past the largest float.
pub(super) fn log2(value: &BigInt) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    (value.magnitude() >> dropped).to_f64().unwrap_or(f64::NAN).log2() + dropped as f64
}

/// The float nearest to the quotient of two integers that may not fit floats themselves.
pub(super) fn ratio(dividend: &BigInt, divisor: &BigInt) -> f64 {
    // With a quotient of 64 bits or so, the last can stand for the remainder in rounding.
    let scale = 64 + divisor.bits() as i64 - dividend.bits() as i64;
    let numerator = dividend.magnitude() << scale.max(0);
    let (mut quotient, remainder) = numerator.div_rem(&(divisor.magnitude() << (-scale).max(0)));
    if !remainder.is_zero() {
        quotient.set_bit(0, true);
    }
    let exponent = (-scale).clamp(i32::MIN.into(), i32::MAX.into()) as i32;
    let size = libm::scalbn(quotient.to_f64().unwrap_or(f64::NAN), exponent);
    if dividend.sign() * divisor.sign() == Sign::Minus { -size } else { size }
}
