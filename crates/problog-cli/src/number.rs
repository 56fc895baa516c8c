//! Probabilities as ProbLog 2 prints them.

const DIGITS: usize = 8;

/// C's `%.8g`.
pub(crate) fn general(value: f64) -> String {
    // The exponent is that of the rounded value: 0.999999999 has 0.
    let scientific = format!("{value:.*e}", DIGITS - 1);
    let parts = scientific.split_once('e');
    match parts.and_then(|(digits, exponent)| Some((digits, exponent.parse::<isize>().ok()?))) {
        Some((_, exponent)) if (-4..DIGITS as isize).contains(&exponent) => {
            let decimals = (DIGITS - 1).saturating_add_signed(-exponent);
            without_trailing_zeros(&format!("{value:.decimals$}")).to_owned()
        }
        Some((digits, exponent)) => format!("{}e{exponent:+03}", without_trailing_zeros(digits)),
        None => scientific.to_lowercase(),
    }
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
    use super::{general, shortest};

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
