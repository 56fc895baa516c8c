//! What a cell means. It is data, and never read as Prolog.

use problog_syntax::Constant;
use problog_syntax::internal::format_float;

/// A number if Prolog writes that number in just this way, and else an atom. So two cells that
/// differ, such as `7` and `007`, never become one constant.
pub(crate) fn constant(text: &str) -> Constant<'_> {
    match text.as_bytes() {
        [b'0'] | [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..] if let Ok(value) = text.parse() => {
            Constant::Integer(value)
        }
        [b'0'..=b'9' | b'-', ..]
            if let Ok(value) = text.parse::<f64>()
                && format_float(value) == text =>
        {
            Constant::Float(value)
        }
        _ => Constant::Atom(text),
    }
}

/// A number as people write it: `0.5`, `0,5`, `5E-1` or `50 %`.
pub(crate) fn number(text: &str) -> Option<f64> {
    if !text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | '+' | '-')) {
        return None;
    }
    let value = match text.strip_suffix('%') {
        Some(percent) => {
            let percent = percent.trim_end();
            // Moving the point gives the very float of the fraction, which dividing may not.
            decimal(&format!("{percent}e-2")).or_else(|| Some(decimal(percent)? / 100.0))
        }
        None => decimal(text),
    };
    value.filter(|value| value.is_finite())
}

pub(super) fn is_whole(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn is_fraction(text: &str) -> bool {
    number(text).is_some_and(|value| value > 0.0 && value < 1.0)
}

/// Whether this stands for a number that is not there, as `NA`, `#N/A` and `#DIV/0!` do.
pub(crate) fn is_missing(text: &str) -> bool {
    const MISSING: [&str; 9] = ["na", "n/a", "nan", "inf", "infinity", "null", "none", "-", "?"];
    (text.starts_with('#') && text.contains(['/', '!']))
        || MISSING.iter().any(|missing| text.eq_ignore_ascii_case(missing))
}

/// Whether this has a number with a fraction in it, as `<0.01`, `0.5x` and `1/2` do.
pub(super) fn is_near_number(text: &str) -> bool {
    let characters: Vec<char> = text.chars().collect();
    characters.windows(3).any(|three| {
        three[0].is_numeric() && matches!(three[1], '.' | ',' | '/' | '．') && three[2].is_numeric()
    })
}

fn decimal(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| text.replacen(',', ".", 1).parse().ok())
}

/// The probability that a cell gives, or the cause and the cure if it gives none.
pub(super) fn probability(text: &str, scale: f64) -> Result<f64, (String, &'static str)> {
    let Some(value) = number(text) else {
        let help = "mend the row, or choose another column with `--facts-probability`";
        return Err((format!("the probability `{text}` is not a number"), help));
    };
    let scale = if text.ends_with('%') { 1.0 } else { scale };
    if value >= 1.0 && value * 1000.0 <= scale && is_like_thousands(text) {
        let message = format!("`{text}` may be {value} or {}", (value * 1000.0).round());
        return Err((message, "write scores without a thousands separator"));
    }
    if (0.0..=scale).contains(&value) {
        return Ok(value / scale);
    }
    let help = "for scores that run to 100 or 1000, give that number with `--facts-scale`; \
                `--facts-probability` chooses another column";
    Err((format!("the probability `{text}` is not between 0 and {scale}"), help))
}

fn is_like_thousands(text: &str) -> bool {
    text.split_once(['.', ',']).is_some_and(|(whole, rest)| whole.len() <= 3 && rest.len() == 3)
}
