//! Floats as text.

/// The shortest text that reads back as this float, laid out as SWI-Prolog does.
///
/// ```
/// use problog_syntax::internal::format_float;
///
/// assert_eq!(format_float(1.0), "1.0");
/// assert_eq!(format_float(1e-10), "1.0e-10");
/// assert_eq!(format_float(f64::INFINITY), "1.0Inf");
/// ```
pub fn format_float(value: f64) -> String {
    if value.is_nan() {
        return "1.5NaN".to_owned();
    }
    if value.is_infinite() {
        return if value < 0.0 { "-1.0Inf" } else { "1.0Inf" }.to_owned();
    }
    match scientific(value) {
        (_, -4..15) => with_fraction(value.to_string()),
        (mantissa, exponent) => format!("{}e{exponent:+}", with_fraction(mantissa)),
    }
}

/// As ProbLog 2 prints a float in a term: rounded to 15 decimals, in Python's layout.
pub(super) fn format_problog_float(value: f64) -> String {
    if !value.is_finite() {
        return value.to_string().to_lowercase();
    }
    // Unlike ProbLog 2, never show a small number as zero.
    let rounded =
        format!("{value:.15}").parse().ok().filter(|&rounded| rounded != 0.0).unwrap_or(value);
    match scientific(rounded) {
        (_, -4..16) => with_fraction(rounded.to_string()),
        (mantissa, exponent) => format!("{mantissa}e{exponent:+03}"),
    }
}

/// The shortest mantissa of a finite float, and its decimal exponent.
fn scientific(value: f64) -> (String, i32) {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), exponent.parse().unwrap_or(0))
}

fn with_fraction(digits: String) -> String {
    if digits.contains('.') { digits } else { digits + ".0" }
}
