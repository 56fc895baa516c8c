//! The values of number tokens.

use num_bigint::BigInt;

use super::error::Problem;
use super::lexer::Lexer;
use super::token::{Notation, TokenKind};
use crate::{Span, Term, TermBuilder};

/// The size of the largest integer: about five million digits. One operation on an integer cannot be
/// interrupted, and at this size it takes seconds.
pub const MAX_INTEGER_BITS: u64 = 1 << 24;

/// Reads a text that is one number, as `number_codes/2` does.
///
/// Layout and a sign may come before the number, and nothing after it.
///
/// ```
/// use problog_syntax::{Term, read_number};
///
/// assert_eq!(read_number("-0x1f"), Some(Term::integer(-31)));
/// assert_eq!(read_number("1+2"), None);
/// ```
pub fn read_number(text: &str) -> Option<Term> {
    let mut lexer = Lexer::new(text, 0);
    let first = lexer.next_token().ok()?;
    let sign = first.source(text);
    let token = match sign {
        "-" | "+" => lexer.next_token().ok().filter(|next| next.span.start == first.span.end)?,
        _ => first,
    };
    let TokenKind::Number(notation) = token.kind else {
        return None;
    };
    if token.span.end != text.len() {
        return None;
    }
    let mut builder = TermBuilder::default();
    push(&mut builder, token.source(text), notation, sign == "-").ok()?;
    builder.locate(Span::to(first.span, token.span));
    Some(builder.finish())
}

/// Pushes the number that is written `source`, or its negation.
pub(super) fn push(
    builder: &mut TermBuilder,
    source: &str,
    notation: Notation,
    negative: bool,
) -> Result<(), Problem> {
    let sign = if negative { -1 } else { 1 };
    match notation {
        Notation::Decimal => push_integer(builder, source, 10, sign)?,
        Notation::Radix { radix, prefix } => {
            push_integer(builder, &source[prefix.into()..], radix.into(), sign)?
        }
        Notation::Character(character) => builder.integer(sign * i64::from(u32::from(character))),
        Notation::Float => {
            let value = match source.parse::<f64>() {
                Ok(value) if value.is_infinite() => return Err(Problem::FloatOverflow),
                Ok(value) => value,
                Err(_) if source.ends_with("Inf") => f64::INFINITY,
                Err(_) => f64::NAN,
            };
            builder.float(if negative { -value } else { value });
        }
    }
    Ok(())
}

fn push_integer(
    builder: &mut TermBuilder,
    digits: &str,
    radix: u32,
    sign: i64,
) -> Result<(), Problem> {
    if let Ok(value) = i64::from_str_radix(digits, radix) {
        builder.integer(sign * value);
        return Ok(());
    }
    // The lexer has checked the digits, so they can only have been too many.
    let digits = digits.trim_start_matches('0').as_bytes();
    let least_bits = digits.len().saturating_sub(1) as f64 * f64::from(radix).log2();
    let value = (least_bits < MAX_INTEGER_BITS as f64).then(|| big_integer(digits, radix));
    let value = value.filter(|value| value.bits() <= MAX_INTEGER_BITS);
    builder.big_integer(value.ok_or(Problem::IntegerOverflow)? * sign);
    Ok(())
}

/// By halves, since digit by digit takes quadratic time.
fn big_integer(digits: &[u8], radix: u32) -> BigInt {
    const SHORT: usize = 1 << 12;
    if digits.len() <= SHORT {
        return BigInt::parse_bytes(digits, radix).unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    big_integer(high, radix) * BigInt::from(radix).pow(low.len() as u32) + big_integer(low, radix)
}
