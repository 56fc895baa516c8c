//! Text and numbers, made safe and short.

use problog_syntax::{Operators, Term};

use crate::answer_text;

/// In characters.
const LONGEST_TEXT: usize = 400;

/// Text that stays text, in an element or in a quoted attribute. Characters that would be invisible,
/// or turn the text around them about, are spelled out.
pub(super) fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' | '<' | '>' | '"' | '\'' => safe += &format!("&#{};", u32::from(character)),
            _ if is_hidden(character) => safe.extend(character.escape_default()),
            _ => safe.push(character),
        }
    }
    safe
}

pub(super) fn is_hidden(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Escaped, and cut off if it is long.
pub(super) fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => escaped(&text[..end]) + "…",
        None => escaped(text),
    }
}

pub(super) fn term(term: &Term, operators: &Operators) -> String {
    shortened(&answer_text(term, operators))
}

/// With this many significant digits, or more if it would pass for 1.
pub(super) fn number(value: f64, digits: usize) -> String {
    let size = value.abs();
    let text = if size == 0.0 {
        "0".to_owned()
    } else if !(1e-4..1e6).contains(&size) {
        format!("{size:.*e}", digits - 1)
    } else {
        let rounded = |digits: usize| {
            let decimals = (digits as f64 - 1.0 - size.log10().floor()).max(0.0) as usize;
            let text = format!("{size:.decimals$}");
            if decimals == 0 {
                text
            } else {
                text.trim_end_matches('0').trim_end_matches('.').into()
            }
        };
        (digits..12).map(rounded).find(|text| text != "1").unwrap_or_else(|| "1".to_owned())
    };
    if value < 0.0 { format!("−{text}") } else { text }
}

/// A probability cut to this many significant digits, so that a lower bound stays one.
pub(super) fn rounded_down(probability: f64, digits: usize) -> f64 {
    let text = format!("{probability:.14e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let cut: String = mantissa.chars().take(digits + 1).collect();
    format!("{cut}e{exponent}").parse().unwrap_or(probability)
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The attributes of an element that has a `key`, and lights up those with the `others` when it is
/// pointed at.
pub(super) fn pointer(key: &str, others: impl IntoIterator<Item = String>) -> String {
    let others: Vec<String> = others.into_iter().collect();
    format!(r#"data-key="{key}" data-show="{}""#, others.join(" "))
}

#[cfg(test)]
mod tests {
    use super::{number, rounded_down};

    #[test]
    fn a_lower_bound_is_not_rounded_up() {
        assert_eq!(
            [0.0, 0.3, 0.99999, 1.23456e-30].map(|p| rounded_down(p, 4)),
            [0.0, 0.3, 0.9999, 1.234e-30]
        );
    }

    #[test]
    fn numbers_are_short_and_never_rounded_to_certainty() {
        let texts =
            [0.0, 1.0, 0.5, 0.12345, 0.99996, -0.001234, 1.234e-9, 120.0].map(|x| number(x, 2));
        assert_eq!(texts, ["0", "1", "0.5", "0.12", "0.99996", "−0.0012", "1.2e-9", "120"]);
    }
}
