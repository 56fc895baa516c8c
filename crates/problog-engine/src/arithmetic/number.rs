//! A number outside the heap.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive};

use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap, View};

/// The value of an expression.
#[derive(Clone, Debug)]
pub(crate) enum Number {
    Integer(i64),
    /// Only an integer outside `i64`.
    Big(BigInt),
    Float(f64),
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        value.to_i64().map_or(Self::Big(value), Self::Integer)
    }
}

/// Whether a float holds this integer, and all that are nearer to zero, exactly.
pub(super) fn fits_float(value: i64) -> bool {
    value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS
}

impl Number {
    /// The number that a dereferenced cell is, if it is one.
    #[inline]
    pub(crate) fn of(heap: &Heap, cell: Cell) -> Option<Self> {
        if let Some(value) = cell.as_small() {
            Some(Self::Integer(value))
        } else if let Some(value) = cell.as_float() {
            Some(Self::Float(value))
        } else if cell.is_integer()
            && let View::Big(value) = heap.view(cell)
        {
            Some(value.to_i64().map_or_else(|| Self::Big(value.clone()), Self::Integer))
        } else {
            None
        }
    }

    #[inline]
    pub(crate) fn into_cell(self, heap: &mut Heap) -> Cell {
        match self {
            Self::Integer(value) => heap.pool.integer(value),
            Self::Big(value) => heap.pool.big_integer(value),
            Self::Float(value) => Cell::float(value),
        }
    }

    /// Compares the exact values, without rounding an integer to a float. NaN has no order.
    pub(crate) fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(left), Self::Integer(right)) => Some(left.cmp(right)),
            (Self::Big(left), Self::Big(right)) => Some(left.cmp(right)),
            (Self::Big(left), Self::Integer(_)) => Some(left.cmp(&BigInt::ZERO)),
            (Self::Integer(_), Self::Big(right)) => Some(BigInt::ZERO.cmp(right)),
            (Self::Float(left), Self::Float(right)) => left.partial_cmp(right),
            (Self::Float(_), _) => other.compare(self).map(Ordering::reverse),
            (&Self::Integer(left), Self::Float(right)) if fits_float(left) => {
                (left as f64).partial_cmp(right)
            }
            // The integer is so large that any float near it is whole.
            (_, &Self::Float(right)) => match BigInt::from_f64(right) {
                Some(whole) => self.compare(&whole.into()),
                None => 0.0.partial_cmp(&right),
            },
        }
    }

    /// The nearest float, which is infinite for an integer past the largest.
    pub(crate) fn to_f64(&self) -> f64 {
        match self {
            Self::Integer(value) => *value as f64,
            Self::Big(value) => value.to_f64().unwrap_or(f64::NAN),
            Self::Float(value) => *value,
        }
    }

    pub(crate) fn is_float(&self) -> bool {
        matches!(self, Self::Float(_))
    }

    pub(super) fn is_negative(&self) -> bool {
        match self {
            Self::Integer(value) => *value < 0,
            Self::Big(value) => value.is_negative(),
            Self::Float(value) => *value < 0.0,
        }
    }

    /// The nearest float, or an error for an integer past the largest.
    pub(crate) fn float_operand(&self) -> Outcome<f64> {
        let value = self.to_f64();
        if value.is_infinite() && !self.is_float() {
            return Err(Exception::evaluation("float_overflow"));
        }
        Ok(value)
    }

    /// The integer, or a type error for a float.
    pub(crate) fn integer_operand(self) -> Outcome<BigInt> {
        match self {
            Self::Integer(value) => Ok(value.into()),
            Self::Big(value) => Ok(value),
            Self::Float(value) => Err(Exception::wrong_type("integer", Cell::float(value))),
        }
    }

    /// A function's result. It may be infinite, or NaN, only if an operand already was.
    pub(super) fn float_result(value: f64, operands: &[f64]) -> Outcome<Self> {
        if value.is_nan() && !operands.iter().any(|operand| operand.is_nan()) {
            Err(Exception::evaluation("undefined"))
        } else if value.is_infinite() && operands.iter().all(|operand| operand.is_finite()) {
            Err(Exception::evaluation("float_overflow"))
        } else {
            Ok(Self::Float(value))
        }
    }

    /// The integer that `round` makes of a float. An integer stays as it is.
    pub(super) fn rounded(self, round: fn(f64) -> f64) -> Outcome<Self> {
        let Self::Float(value) = self else { return Ok(self) };
        let whole = round(value);
        let integer = whole.to_i64().map(Self::Integer);
        integer
            .or_else(|| BigInt::from_f64(whole).map(Self::from))
            .ok_or_else(|| Exception::evaluation("undefined"))
    }
}
