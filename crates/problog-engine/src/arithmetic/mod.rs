//! The values of arithmetic expressions: unbounded integers and floats.

mod binary;
mod evaluate;
mod integers;
mod number;
mod unary;

pub(crate) use binary::Binary;
pub(crate) use evaluate::evaluate;
pub(crate) use number::Number;
pub(crate) use unary::Unary;
