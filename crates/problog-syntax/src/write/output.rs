//! Tokens to text: quotes, and the spaces that keep one token from running into the next.

use crate::characters::{is_alphanumeric, is_symbol, starts_name};
use crate::term::{CURLY, NIL};

pub(super) struct Output<'a> {
    text: &'a mut String,
    /// The last character written, if it may need a space after it.
    last: Option<char>,
    /// Set while the last token is a prefix operator, which more things must not touch.
    prefix: Option<Prefix>,
    /// Whether the last token had to be set apart from the one before it.
    spaced: bool,
    /// Whether touching symbols are set apart. ProbLog 2 writes `1--1`.
    separates_symbols: bool,
}

#[derive(Clone, Copy)]
enum Prefix {
    Minus,
    Word,
    Other,
}

impl<'a> Output<'a> {
    pub(super) fn new(text: &'a mut String, separates_symbols: bool) -> Self {
        Output { text, last: None, prefix: None, spaced: false, separates_symbols }
    }

    /// Writes text that may touch whatever is before and after it.
    pub(super) fn punctuation(&mut self, text: &str) {
        self.text.push_str(text);
        (self.last, self.prefix) = (None, None);
    }

    pub(super) fn token(&mut self, token: &str) {
        let Some(first) = token.chars().next() else { return };
        self.separate(first);
        self.text.push_str(token);
        self.last = token.chars().next_back();
    }

    pub(super) fn atom(&mut self, name: &str, quoted: bool) {
        if quoted && needs_quotes(name) { self.quoted(name, '\'') } else { self.token(name) }
    }

    pub(super) fn prefix_operator(&mut self, name: &str, quoted: bool) {
        self.atom(name, quoted);
        self.prefix = Some(match name {
            "-" => Prefix::Minus,
            _ if name.starts_with(starts_name) => Prefix::Word,
            _ => Prefix::Other,
        });
    }

    /// An operator that needs a space before it gets one after it too.
    pub(super) fn infix_operator(&mut self, name: &str, quoted: bool) {
        self.atom(name, quoted);
        if self.spaced {
            self.punctuation(" ");
        }
    }

    pub(super) fn quoted(&mut self, text: &str, quote: char) {
        self.separate(quote);
        self.text.push(quote);
        for character in text.chars() {
            match escape_letter(character, quote) {
                Some(letter) => self.text.extend(['\\', letter]),
                None if character.is_control() => {
                    self.text.push_str(&format!("\\x{:X}\\", u32::from(character)))
                }
                None => self.text.push(character),
            }
        }
        self.text.push(quote);
        self.last = Some(quote);
    }

    /// Writes a space if a token that starts with `next` would otherwise be misread.
    fn separate(&mut self, next: char) {
        let after_prefix = self.prefix.take().is_some_and(|prefix| match prefix {
            _ if next == '(' => self.separates_symbols,
            Prefix::Minus => next.is_ascii_digit(),
            Prefix::Word => !matches!(next, '[' | '{'),
            Prefix::Other => false,
        });
        self.spaced = after_prefix
            || self.last.is_some_and(|last| {
                (is_alphanumeric(last) && is_alphanumeric(next))
                    || (is_symbol(last) && is_symbol(next) && self.separates_symbols)
                    || (matches!(last, '\'' | '"') && next == last)
                    || (last.is_ascii_digit() && matches!(next, '\'' | '.'))
                    || (last == '.' && next.is_ascii_digit())
            });
        if self.spaced {
            self.text.push(' ');
        }
    }
}

fn needs_quotes(name: &str) -> bool {
    if name.starts_with(starts_name) {
        return !name.chars().all(is_alphanumeric);
    }
    if name.starts_with(is_symbol) {
        // The lexer does not take these runs of symbols as one name.
        let is_cut =
            name == "." || ["/*", "./*", "?::"].iter().any(|start| name.starts_with(start));
        return is_cut || !name.chars().all(is_symbol);
    }
    !matches!(name, "!" | ";" | NIL | CURLY)
}

fn escape_letter(character: char, quote: char) -> Option<char> {
    match character {
        '\x07' => Some('a'),
        '\x08' => Some('b'),
        '\x0b' => Some('v'),
        '\x0c' => Some('f'),
        '\n' => Some('n'),
        '\r' => Some('r'),
        '\t' => Some('t'),
        _ => (character == '\\' || character == quote).then_some(character),
    }
}
