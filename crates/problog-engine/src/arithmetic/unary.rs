//! The functions of one argument.

use std::f64::consts::{LN_2, LOG10_2};

use num_traits::Signed;

use super::{Number, integers};
use crate::exception::{Exception, Outcome};
use crate::term::Heap;

/// An evaluable functor of arity 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Plus,
    Negate,
    Abs,
    Sign,
    Successor,
    Complement,
    MostSignificantBit,
    Truncate,
    Round,
    Floor,
    Ceiling,
    Log,
    Log2,
    Log10,
    /// A function from floats to floats, by its place in [`REAL_FUNCTIONS`].
    Real(u8),
}

type RealFunction = fn(f64) -> f64;

/// Each gives NaN where it is undefined, poles included.
const REAL_FUNCTIONS: &[(&str, RealFunction)] = &[
    ("float", |x| x),
    ("float_integer_part", f64::trunc),
    ("float_fractional_part", f64::fract),
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("cot", |x| if x == 0.0 { f64::NAN } else { x.tan().recip() }),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("acot", |x| x.recip().atan()),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
    ("asinh", libm::asinh),
    ("acosh", libm::acosh),
    ("atanh", |x| if x.abs() == 1.0 { f64::NAN } else { libm::atanh(x) }),
    ("erf", libm::erf),
    ("erfc", libm::erfc),
    ("gamma", |x| if is_gamma_pole(x) { f64::NAN } else { libm::tgamma(x) }),
    ("lgamma", |x| if is_gamma_pole(x) { f64::NAN } else { libm::lgamma(x) }),
];

fn is_gamma_pole(x: f64) -> bool {
    x <= 0.0 && x.fract() == 0.0
}

impl Unary {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "+" => Self::Plus,
            "-" => Self::Negate,
            "abs" => Self::Abs,
            "sign" => Self::Sign,
            "succ" => Self::Successor,
            "\\" => Self::Complement,
            "msb" => Self::MostSignificantBit,
            "truncate" => Self::Truncate,
            "round" | "integer" => Self::Round,
            "floor" => Self::Floor,
            "ceiling" => Self::Ceiling,
            "log" => Self::Log,
            "log2" => Self::Log2,
            "log10" => Self::Log10,
            _ => Self::Real(REAL_FUNCTIONS.iter().position(|entry| entry.0 == name)? as u8),
        })
    }

    pub(crate) fn apply(self, heap: &mut Heap, operand: Number) -> Outcome<Number> {
        use Number::{Float, Integer};
        Ok(match (self, operand) {
            (Self::Plus, operand) => operand,
            (Self::Negate, Integer(value)) if value != i64::MIN => Integer(-value),
            (Self::Negate, Float(value)) => Float(-value),
            (Self::Negate, operand) => (-operand.integer_operand()?).into(),
            (Self::Abs, Integer(value)) if value != i64::MIN => Integer(value.abs()),
            (Self::Abs, Float(value)) => Float(value.abs()),
            (Self::Abs, operand) => operand.integer_operand()?.abs().into(),
            (Self::Sign, Integer(value)) => Integer(value.signum()),
            (Self::Sign, Float(value)) => Float(if value == 0.0 { value } else { value.signum() }),
            (Self::Sign, operand) => operand.integer_operand()?.signum().into(),
            (Self::Successor, operand) => (operand.integer_operand()? + 1u8).into(),
            (Self::Complement, Integer(value)) => Integer(!value),
            (Self::Complement, operand) => (!operand.integer_operand()?).into(),
            (Self::MostSignificantBit, operand) => most_significant_bit(heap, operand)?,
            (Self::Truncate, operand) => operand.rounded(f64::trunc)?,
            (Self::Round, operand) => operand.rounded(f64::round)?,
            (Self::Floor, operand) => operand.rounded(f64::floor)?,
            (Self::Ceiling, operand) => operand.rounded(f64::ceil)?,
            (Self::Log, operand) => Float(natural_logarithm(&operand)?),
            (Self::Log2, operand) => Float(logarithm(&operand, f64::log2, 1.0)?),
            (Self::Log10, operand) => Float(logarithm(&operand, f64::log10, LOG10_2)?),
            (Self::Real(index), operand) => {
                let value = operand.float_operand()?;
                Number::float_result(REAL_FUNCTIONS[usize::from(index)].1(value), &[value])?
            }
        })
    }
}

fn most_significant_bit(heap: &mut Heap, operand: Number) -> Outcome<Number> {
    let value = operand.integer_operand()?;
    if !value.is_positive() {
        return Err(Exception::domain("not_less_than_one", heap.pool.big_integer(value)));
    }
    Ok(Number::Integer(value.bits() as i64 - 1))
}

pub(super) fn natural_logarithm(operand: &Number) -> Outcome<f64> {
    logarithm(operand, f64::ln, LN_2)
}

/// `log_of_two` serves the integers that are too large for `log` itself.
fn logarithm(operand: &Number, log: RealFunction, log_of_two: f64) -> Outcome<f64> {
    let value = operand.to_f64();
    match operand {
        _ if value <= 0.0 => Err(Exception::evaluation("undefined")),
        Number::Big(big) if value.is_infinite() => Ok(integers::log2(big) * log_of_two),
        _ => Ok(log(value)),
    }
}
