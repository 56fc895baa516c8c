//! Quoted text and its escape sequences.

use std::borrow::Cow;

use super::error::{Problem, SyntaxError};
use crate::Span;

/// Finds the end of the quoted text whose opening quote is at `start`.
pub(super) fn scan(text: &str, start: usize) -> (usize, Result<(), SyntaxError>) {
    let bytes = text.as_bytes();
    let quote = bytes[start];
    let mut result = Ok(());
    let mut offset = start + 1;
    while let Some(&byte) = bytes.get(offset) {
        if byte == quote && bytes.get(offset + 1) == Some(&quote) {
            offset += 2;
        } else if byte == quote {
            return (offset + 1, result);
        } else if byte == b'\\' {
            let (length, character) = escape(&text[offset..]);
            if let (Ok(()), Err(problem)) = (&result, character) {
                result = Err(problem.at(Span { start: offset, end: offset + length }));
            }
            offset += length;
        } else if quote == b'\'' && matches!(byte, b'\n' | b'\r') {
            // A stray apostrophe is far more common than an atom of several lines.
            break;
        } else {
            offset += 1;
        }
    }
    let opener = Span { start, end: start + 1 };
    (offset, Err(Problem::UnclosedQuote(char::from(quote)).at(opener)))
}

/// The text between the quotes of a token that [`scan`] has accepted.
pub(super) fn decode(source: &str) -> Cow<'_, str> {
    let special = [char::from(source.as_bytes()[0]), '\\'];
    let mut rest = &source[1..source.len() - 1];
    if !rest.contains(special) {
        return Cow::Borrowed(rest);
    }
    let mut decoded = String::with_capacity(rest.len());
    while let Some(place) = rest.find(special) {
        decoded.push_str(&rest[..place]);
        rest = &rest[place..];
        let (length, character) =
            if rest.starts_with('\\') { escape(rest) } else { (2, Ok(Some(special[0]))) };
        decoded.extend(character.ok().flatten());
        rest = &rest[length..];
    }
    decoded.push_str(rest);
    Cow::Owned(decoded)
}

/// The length and meaning of the escape sequence that `text` starts with.
///
/// A backslash at the end of a line stands for no character.
pub(super) fn escape(text: &str) -> (usize, Result<Option<char>, Problem>) {
    let Some(letter) = text[1..].chars().next() else {
        return (1, Err(Problem::UnknownEscape));
    };
    let character = match letter {
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1b',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        's' => ' ',
        't' => '\t',
        'v' => '\x0b',
        '\\' | '\'' | '"' | '`' => letter,
        '\r' if text[2..].starts_with('\n') => return (3, Ok(None)),
        '\n' | '\r' => return (2, Ok(None)),
        '0'..='7' => return delimited_code(text, 1, 8),
        'x' => return delimited_code(text, 2, 16),
        'u' => return fixed_code(text, 4),
        'U' => return fixed_code(text, 8),
        _ => return (1 + letter.len_utf8(), Err(Problem::UnknownEscape)),
    };
    (2, Ok(Some(character)))
}

/// `\101\` or `\x41\`. As in SWI-Prolog, the closing backslash may be left out.
fn delimited_code(text: &str, start: usize, radix: u32) -> (usize, Result<Option<char>, Problem>) {
    let end = start + count_digits(&text[start..], radix);
    let length = end + usize::from(text[end..].starts_with('\\'));
    (length, character_code(&text[start..end], radix))
}

/// `\u0041` or `\U00000041`.
fn fixed_code(text: &str, width: usize) -> (usize, Result<Option<char>, Problem>) {
    match text.get(2..2 + width) {
        Some(digits) if count_digits(digits, 16) == width => {
            (2 + width, character_code(digits, 16))
        }
        _ => (2, Err(Problem::InvalidCharacterCode)),
    }
}

fn character_code(digits: &str, radix: u32) -> Result<Option<char>, Problem> {
    let character = u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
    character.map(Some).ok_or(Problem::InvalidCharacterCode)
}

/// How many digits of that radix `text` starts with.
pub(super) fn count_digits(text: &str, radix: u32) -> usize {
    text.bytes().take_while(|&byte| char::from(byte).is_digit(radix)).count()
}
