//! Probabilities as ProbLog 2 prints them.

use problog::bdd::Scaled;

const DIGITS: usize = 8;

/// C's `%.8g`.
pub(crate) fn general(value: f64) -> String {
    general_to(DIGITS, value)
}

fn general_to(precision: usize, value: f64) -> String {
    // The exponent is that of the rounded value: 0.999999999 has 0.
    let scientific = format!("{value:.*e}", precision - 1);
    let parts = scientific.split_once('e');
    match parts.and_then(|(digits, exponent)| Some((digits, exponent.parse::<isize>().ok()?))) {
        Some((_, exponent)) if (-4..precision as isize).contains(&exponent) => {
            let decimals = (precision - 1).saturating_add_signed(-exponent);
            without_trailing_zeros(&format!("{value:.decimals$}")).to_owned()
        }
        Some((digits, exponent)) => format!("{}e{exponent:+03}", without_trailing_zeros(digits)),
        None => scientific.to_lowercase(),
    }
}

/// As [`general`], also for a probability that is too small for an `f64`.
pub(crate) fn scaled(value: Scaled) -> String {
    scaled_to(DIGITS, value)
}

/// As [`scaled`], to so many digits.
pub(crate) fn scaled_to(precision: usize, value: Scaled) -> String {
    if value.is_zero() || value.to_f64().is_normal() {
        return general_to(precision, value.to_f64());
    }
    let logarithm = value.ln() / std::f64::consts::LN_10;
    match general_to(precision, 10_f64.powf(logarithm - logarithm.floor())).as_str() {
        "10" => format!("1e{}", logarithm.floor() + 1.0),
        digits => format!("{digits}e{}", logarithm.floor()),
    }
}

/// As [`general`], but never more than `value`.
pub(crate) fn rounded_down(value: f64) -> String {
    rounded_towards(value, -1.0)
}

/// As [`general`], but never less than `value`.
pub(crate) fn rounded_up(value: f64) -> String {
    rounded_towards(value, 1.0)
}

fn rounded_towards(value: f64, sign: f64) -> String {
    // Less than a unit of the last digit, whatever the first is.
    let step = sign * value * 0.1_f64.powi(DIGITS as i32);
    let is_safe =
        |text: &String| text.parse().is_ok_and(|shown: f64| sign * (shown - value) >= 0.0);
    let mut nearby = (0..=10).map(|steps| general(value + f64::from(steps) * step));
    nearby.find(is_safe).unwrap_or_else(|| shortest(value))
}

/// Python's `repr`: the fewest digits that read back as the same number.
pub(crate) fn shortest(value: f64) -> String {
    let text = format!("{value:?}");
    match text.split_once("e-") {
        Some((digits, exponent)) => format!("{digits}e-{exponent:0>2}"),
        None => text,
    }
}

fn without_trailing_zeros(number: &str) -> &str {
    if number.contains('.') { number.trim_end_matches('0').trim_end_matches('.') } else { number }
}

#[cfg(test)]
mod tests {
    use super::{general, rounded_down, rounded_up, shortest};

    #[test]
    fn bounds_are_rounded_outwards() {
        for (value, down, up) in [
            (0.0, "0", "0"),
            (1.0, "1", "1"),
            (0.123456789, "0.12345678", "0.12345679"),
            (0.999999999, "0.99999999", "1"),
            (1.00000001e-20, "1e-20", "1.0000001e-20"),
        ] {
            assert_eq!([rounded_down(value), rounded_up(value)], [down, up]);
        }
    }

    #[test]
    fn agrees_with_python() {
        let texts = [0.0, 1.0, 0.0001, 0.00001, 2.5e-300].map(shortest);
        assert_eq!(texts, ["0.0", "1.0", "0.0001", "1e-05", "2.5e-300"]);
    }

    #[test]
    fn agrees_with_printf() {
        for (value, text) in [
            (0.0, "0"),
            (1.0, "1"),
            (0.999999999, "1"),
            (0.123456789, "0.12345679"),
            (0.0001, "0.0001"),
            (0.000099999999999, "0.0001"),
            (0.00001, "1e-05"),
            (3.92205421e-9, "3.9220542e-09"),
            (1e-300, "1e-300"),
            (1e7, "10000000"),
            (1e8, "1e+08"),
            (f64::NAN, "nan"),
        ] {
            assert_eq!(general(value), text);
        }
    }
}
