//! Text to tokens.

use logos::Logos;

use super::error::{Problem, SyntaxError};
use super::quoted;
use super::token::{Bracket, Notation, Token, TokenKind};
use crate::Span;
use crate::characters::{is_alphanumeric, starts_name, starts_variable};

/// The regular part of the syntax. What depends on context is finished by [`Lexer`].
///
/// The patterns keep to ASCII, since Unicode's classes would make the automaton huge.
#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\n\x0B\x0C]+")]
#[logos(skip(r"%[^\r\n]*", allow_greedy = true))]
#[logos(subpattern symbol = r"[-#$&*+./:<=>?@^~\\]")]
#[logos(subpattern exponent = r"[eE][+-]?[0-9]+")]
enum Lexeme {
    #[regex("[a-z][a-zA-Z0-9_]*")]
    Word,
    #[regex("[A-Z_][a-zA-Z0-9_]*")]
    Variable,
    // Any run of symbols that does not start a comment.
    #[regex(r"[-#$&*+.:<=>?@^~\\](?&symbol)*")]
    #[regex(r"/([-#$&+./:<=>?@^~\\](?&symbol)*)?")]
    Symbols,
    #[regex("[!;]")]
    Solo,
    #[regex("[0-9]+")]
    Digits,
    #[regex("0x[0-9a-fA-F]+", |_| 16)]
    #[regex("0o[0-7]+", |_| 8)]
    #[regex("0b[01]+", |_| 2)]
    Prefixed(u8),
    #[regex(r"[0-9]*\.[0-9]+(?&exponent)?")]
    #[regex(r"[0-9]+(?&exponent)")]
    #[token("1.0Inf")]
    #[token("1.5NaN")]
    Float,
    #[token("'", |_| TokenKind::Name)]
    #[token("\"", |_| TokenKind::String)]
    #[token("`", |_| TokenKind::Codes)]
    Quote(TokenKind),
    #[token(",", |_| TokenKind::Comma)]
    #[token("|", |_| TokenKind::Bar)]
    #[token("(", |_| TokenKind::Open(Bracket::Round))]
    #[token("[", |_| TokenKind::Open(Bracket::Square))]
    #[token("{", |_| TokenKind::Open(Bracket::Curly))]
    #[token(")", |_| TokenKind::Close(Bracket::Round))]
    #[token("]", |_| TokenKind::Close(Bracket::Square))]
    #[token("}", |_| TokenKind::Close(Bracket::Curly))]
    Punctuation(TokenKind),
    #[token("/*")]
    Comment,
}

/// Cuts a text into tokens. It moves forward at each error too, so reading always ends.
pub(super) struct Lexer<'text> {
    text: &'text str,
    offset: usize,
}

impl<'text> Lexer<'text> {
    pub(super) fn new(text: &'text str, offset: usize) -> Self {
        Lexer { text, offset: text.ceil_char_boundary(offset) }
    }

    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    /// Skips a byte order mark and a `#!` line, if this is the start of the text.
    pub(super) fn skip_preamble(&mut self) {
        if self.offset == 0 {
            let mut rest = self.text.strip_prefix('\u{feff}').unwrap_or(self.text);
            if rest.starts_with("#!") {
                rest = rest.trim_start_matches(|c| c != '\n' && c != '\r');
            }
            self.offset = self.text.len() - rest.len();
        }
    }

    pub(super) fn next_token(&mut self) -> Result<Token, SyntaxError> {
        loop {
            let mut lexemes = Lexeme::lexer(self.rest());
            let Some(lexeme) = lexemes.next() else {
                self.offset = self.text.len();
                return Ok(Token { kind: TokenKind::EndOfText, span: self.span_from(self.offset) });
            };
            let start = self.offset + lexemes.span().start;
            self.offset += lexemes.span().end;
            let kind = match lexeme {
                Ok(Lexeme::Word) => self.finish_word(TokenKind::Name),
                Ok(Lexeme::Variable) => self.finish_word(TokenKind::Variable),
                Ok(Lexeme::Symbols) => self.finish_symbols(start),
                Ok(Lexeme::Solo) => TokenKind::Name,
                Ok(Lexeme::Digits) => TokenKind::Number(self.finish_integer(start)?),
                Ok(Lexeme::Prefixed(radix)) => {
                    TokenKind::Number(Notation::Radix { radix, prefix: 2 })
                }
                Ok(Lexeme::Float) => TokenKind::Number(Notation::Float),
                Ok(Lexeme::Punctuation(kind)) => kind,
                Ok(Lexeme::Quote(kind)) => {
                    let (end, result) = quoted::scan(self.text, start);
                    self.offset = end;
                    result.map(|()| kind)?
                }
                Ok(Lexeme::Comment) => {
                    self.finish_comment(start)?;
                    continue;
                }
                Err(()) => match self.other_character(start)? {
                    Some(kind) => self.finish_word(kind),
                    None => continue,
                },
            };
            let span = self.span_from(start);
            if kind == TokenKind::Name && self.next_byte() == Some(b'(') {
                self.offset += 1;
                return Ok(Token { kind: TokenKind::Functor, span });
            }
            return Ok(Token { kind, span });
        }
    }

    /// Reads on through a word that has letters outside ASCII.
    fn finish_word(&mut self, kind: TokenKind) -> TokenKind {
        if self.next_byte().is_some_and(|byte| is_alphanumeric(byte.into()) || !byte.is_ascii()) {
            self.offset = self.text.len() - self.rest().trim_start_matches(is_alphanumeric).len();
        }
        kind
    }

    /// Tells a full stop from a name, and gives back what belongs to the next token.
    fn finish_symbols(&mut self, start: usize) -> TokenKind {
        let run = &self.text[start..self.offset];
        let next = self.rest().chars().next();
        if (run == "." && next.is_none_or(|c| c.is_whitespace() || c == '%'))
            || run.starts_with("./*")
        {
            self.offset = start + 1;
            return TokenKind::FullStop;
        }
        if run.starts_with("?::") {
            // The decision fact `?::d`.
            self.offset = start + 1;
        } else if run.len() > 1
            && run.ends_with('.')
            && !run.ends_with("..")
            && next.is_some_and(|c| c.is_ascii_digit())
        {
            // The number in `P>.5`.
            self.offset -= 1;
        }
        TokenKind::Name
    }

    /// Reads on through `0'c` and `16'ff`.
    fn finish_integer(&mut self, start: usize) -> Result<Notation, SyntaxError> {
        let Some(rest) = self.rest().strip_prefix('\'') else {
            return Ok(Notation::Decimal);
        };
        let digits = &self.text[start..self.offset];
        if digits == "0" {
            let (length, character) = match rest.chars().next() {
                None | Some('\n' | '\r') => (0, Ok(None)),
                Some('\\') => quoted::escape(rest),
                Some('\'') if rest.starts_with("''") => (2, Ok(Some('\''))),
                Some(character) => (character.len_utf8(), Ok(Some(character))),
            };
            self.offset += 1 + length;
            return character
                .and_then(|character| character.ok_or(Problem::MissingCharacter))
                .map(Notation::Character)
                .map_err(|problem| problem.at(self.span_from(start)));
        }
        if let (Ok(radix @ 2..=36), Ok(prefix)) =
            (digits.parse::<u8>(), u8::try_from(digits.len() + 1))
            && let length @ 1.. = quoted::count_digits(rest, radix.into())
        {
            self.offset += 1 + length;
            return Ok(Notation::Radix { radix, prefix });
        }
        Ok(Notation::Decimal)
    }

    fn finish_comment(&mut self, start: usize) -> Result<(), SyntaxError> {
        let opener = self.span_from(start);
        let length = self.rest().find("*/");
        self.offset = length.map_or(self.text.len(), |length| self.offset + length + 2);
        length.map(drop).ok_or_else(|| Problem::UnclosedComment.at(opener))
    }

    /// What a character that starts no [`Lexeme`] starts instead; nothing if it is layout.
    fn other_character(&mut self, start: usize) -> Result<Option<TokenKind>, SyntaxError> {
        let character = self.text[start..].chars().next().unwrap_or_default();
        self.offset = start + character.len_utf8();
        match character {
            c if starts_name(c) => Ok(Some(TokenKind::Name)),
            c if starts_variable(c) => Ok(Some(TokenKind::Variable)),
            c if c.is_whitespace() => Ok(None),
            c => Err(Problem::UnexpectedCharacter(c).at(self.span_from(start))),
        }
    }

    fn rest(&self) -> &'text str {
        &self.text[self.offset..]
    }

    fn next_byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    fn span_from(&self, start: usize) -> Span {
        Span { start, end: self.offset }
    }
}
