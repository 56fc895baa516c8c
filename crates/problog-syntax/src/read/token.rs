//! Tokens: a kind and a span. Their values are taken from the text when the term is built.

use std::borrow::Cow;

use super::quoted;
use crate::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(super) kind: TokenKind,
    pub(super) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// An atom, quoted or not.
    Name,
    Variable,
    Number(Notation),
    String,
    /// Text in backquotes.
    Codes,
    Comma,
    Bar,
    Open(Bracket),
    Close(Bracket),
    /// A name with `(` directly after it. The span is that of the name.
    Functor,
    FullStop,
    EndOfText,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    Decimal,
    /// `0x`, `0o`, `0b` or `16'`, as the radix and the length of that prefix.
    Radix {
        radix: u8,
        prefix: u8,
    },
    /// `0'c`.
    Character(char),
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub(super) fn opener(self) -> char {
        match self {
            Bracket::Round => '(',
            Bracket::Square => '[',
            Bracket::Curly => '{',
        }
    }

    pub(super) fn closer(self) -> char {
        match self {
            Bracket::Round => ')',
            Bracket::Square => ']',
            Bracket::Curly => '}',
        }
    }
}

impl Token {
    /// The token as it is written.
    pub(super) fn source(self, text: &str) -> &str {
        &text[self.span.start..self.span.end]
    }

    /// The text that a name or a string stands for, without quotes and escapes.
    pub(super) fn value(self, text: &str) -> Cow<'_, str> {
        let source = self.source(text);
        match source.as_bytes().first() {
            Some(b'\'' | b'"' | b'`') => quoted::decode(source),
            _ => Cow::Borrowed(source),
        }
    }

    /// Which bracket this opens or closes, and where that character stands.
    pub(super) fn bracket(self) -> (Bracket, Span) {
        match self.kind {
            TokenKind::Open(bracket) | TokenKind::Close(bracket) => (bracket, self.span),
            _ => (Bracket::Round, Span { start: self.span.end, end: self.span.end + 1 }),
        }
    }

    pub(super) fn is_stop(self) -> bool {
        matches!(self.kind, TokenKind::FullStop | TokenKind::EndOfText)
    }

    pub(super) fn can_start_term(self) -> bool {
        !self.is_stop()
            && !matches!(self.kind, TokenKind::Comma | TokenKind::Bar | TokenKind::Close(_))
    }

    /// How a message refers to this token.
    pub(super) fn describe(self, text: &str) -> String {
        const LONGEST: usize = 30;
        let source = self.source(text);
        match (self.kind, source.char_indices().nth(LONGEST)) {
            (TokenKind::FullStop, _) => "the full stop".to_owned(),
            (TokenKind::EndOfText, _) => "the end of the text".to_owned(),
            (_, Some((cut, _))) => format!("`{}...`", &source[..cut]),
            (_, None) => format!("`{source}`"),
        }
    }
}
