//! Numbers as `~d`, `~D`, `~f`, `~e` and `~g` write them.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::arithmetic::Number;

/// No float has more digits that are not zero, and Rust refuses a precision much above it.
const EXACT_DIGITS: usize = 1100;

/// An integer with a point before its last `decimals` digits, and perhaps commas in the rest.
pub(super) fn decimal(value: &BigInt, decimals: usize, grouped: bool) -> String {
    let mut digits = value.magnitude().to_string();
    digits.insert_str(0, &"0".repeat((decimals + 1).saturating_sub(digits.len())));
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut text = String::from(if value.is_negative() { "-" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        if grouped && index > 0 && (whole.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    if decimals > 0 { format!("{text}.{fraction}") } else { text }
}

fn not_finite(value: f64) -> Option<String> {
    (!value.is_finite()).then(|| value.to_string().to_lowercase())
}

fn zeros_past_exact(decimals: usize) -> String {
    "0".repeat(decimals.saturating_sub(EXACT_DIGITS))
}

/// C's `%f`, but exact for any integer.
pub(super) fn fixed(number: &Number, decimals: usize) -> String {
    let whole = match number {
        Number::Integer(value) => value.to_string(),
        Number::Big(value) => value.to_string(),
        &Number::Float(value) => {
            let exact = decimals.min(EXACT_DIGITS);
            let finite = || format!("{value:.exact$}{}", zeros_past_exact(decimals));
            return not_finite(value).unwrap_or_else(finite);
        }
    };
    if decimals > 0 { format!("{whole}.{}", "0".repeat(decimals)) } else { whole }
}

fn mantissa_and_exponent(value: f64, decimals: usize) -> (String, i64) {
    let text = format!("{value:.*e}", decimals.min(EXACT_DIGITS));
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (format!("{mantissa}{}", zeros_past_exact(decimals)), exponent.parse().unwrap_or(0))
}

/// C's `%e`.
pub(super) fn exponential(value: f64, decimals: usize) -> String {
    not_finite(value).unwrap_or_else(|| {
        let (mantissa, exponent) = mantissa_and_exponent(value, decimals);
        format!("{mantissa}e{exponent:+03}")
    })
}

/// C's `%g`.
pub(super) fn general(value: f64, digits: usize) -> String {
    let decimals = digits.clamp(1, EXACT_DIGITS) - 1;
    let (mantissa, exponent) = mantissa_and_exponent(value, decimals);
    if (-4..=decimals as i64).contains(&exponent) {
        let text = fixed(&Number::Float(value), (decimals as i64 - exponent) as usize);
        without_trailing_zeros(&text).to_owned()
    } else {
        format!("{}e{exponent:+03}", without_trailing_zeros(&mantissa))
    }
}

fn without_trailing_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}
