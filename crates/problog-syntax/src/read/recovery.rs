//! Where a faulty clause ends, so that one slip gives one error and hides no other.
//!
//! That is usually its first full stop. But the slip may be a full stop that is missing, or one that
//! stands inside brackets or was meant to be quoted, and then the layout of the text decides.

use super::error::{Problem, SyntaxError};
use super::lexer::Lexer;
use super::token::TokenKind;
use crate::Span;

/// How many bytes past its first full stop a faulty clause may go on.
const LOOKAHEAD: usize = 1 << 12;
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// Where the next clause starts, and the error to report for the one at `start`.
#[cold]
pub(super) fn recover(text: &str, start: usize, mut error: SyntaxError) -> (usize, SyntaxError) {
    let mut marks = Marks { text, lexer: Lexer::new(text, start) };
    let (mut mark, first) = marks.next();
    let indent = indentation(text, first).unwrap_or(0);
    let (mut at, mut depth, mut has_open_quote) = (first, 0_usize, false);
    while mark != Mark::Stop {
        let starts_clause = || indentation(text, at).is_some_and(|own| own <= indent);
        let is_culprit = at == error.span().start && error.problem().lacks_operator();
        if is_culprit && at > first && depth == 0 && starts_clause() {
            return (at, error);
        }
        match mark {
            Mark::Open => depth += 1,
            Mark::Close => depth = depth.saturating_sub(1),
            Mark::OpenQuote(quote) if !has_open_quote => {
                has_open_quote = true;
                if at < error.span().start || error.problem().is_about_brackets() {
                    error = Problem::UnclosedQuote(quote).at(Span { start: at, end: at + 1 });
                }
            }
            _ => {}
        }
        (mark, at) = marks.next();
    }
    let stop = marks.lexer.offset();
    // In `a('b).` the line is whole but for its quote.
    let is_in_quote = has_open_quote && !text[..stop].ends_with(").");
    (marks.later_stop(indent, depth, is_in_quote).unwrap_or(stop), error)
}

/// How many blanks stand before `at`, if nothing else does on its line.
fn indentation(text: &str, at: usize) -> Option<usize> {
    let before = text[..at].trim_end_matches([' ', '\t']);
    (before.is_empty() || before.ends_with(LINE_ENDS)).then_some(at - before.len())
}

/// Whether a term is likely to have ended just before `at`.
fn follows_term(text: &str, at: usize) -> bool {
    text[at..].trim_start().starts_with([')', ']', '}', ',', '.', '|', ';'])
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Open,
    Close,
    /// A full stop, or the end of the text.
    Stop,
    OpenQuote(char),
    Other,
}

/// The tokens that give a clause its shape, whatever else is wrong with it.
struct Marks<'text> {
    text: &'text str,
    lexer: Lexer<'text>,
}

impl Marks<'_> {
    /// The next mark, and where it starts.
    fn next(&mut self) -> (Mark, usize) {
        let (mark, span) = match self.lexer.next_token() {
            Ok(token) => match token.kind {
                TokenKind::Open(_) | TokenKind::Functor => (Mark::Open, token.span),
                TokenKind::Close(_) => (Mark::Close, token.span),
                TokenKind::FullStop | TokenKind::EndOfText => (Mark::Stop, token.span),
                TokenKind::String | TokenKind::Codes if self.has_run_away(token.span) => {
                    (self.abandon_quote(token.span.start), token.span)
                }
                _ => (Mark::Other, token.span),
            },
            Err(error) => match error.problem() {
                Problem::UnclosedQuote(_) => (self.abandon_quote(error.span().start), error.span()),
                _ => (Mark::Other, error.span()),
            },
        };
        (mark, span.start)
    }

    /// Whether a string of several lines seems to end at the quote that opens another.
    fn has_run_away(&self, Span { start, end }: Span) -> bool {
        self.text[start..end].contains(LINE_ENDS) && !follows_term(self.text, end)
    }

    /// Passes over the line of an unclosed quote, except for a full stop at its end.
    fn abandon_quote(&mut self, start: usize) -> Mark {
        let line = self.text[start..].split(LINE_ENDS).next().unwrap_or_default();
        let is_last =
            |&at: &usize| line[at + 1..].trim_start().chars().next().is_none_or(|c| c == '%');
        let length = line.match_indices('.').map(|(at, _)| at).find(is_last).unwrap_or(line.len());
        self.lexer = Lexer::new(self.text, start + length);
        Mark::OpenQuote(char::from(self.text.as_bytes()[start]))
    }

    /// The end of a clause that has only seemed to stop, if what follows closes what it left open.
    fn later_stop(&mut self, indent: usize, mut depth: usize, is_in_quote: bool) -> Option<usize> {
        let last = (self.lexer.offset() + LOOKAHEAD).min(self.text.len());
        let (mut previous, mut opened, mut is_closed) = (Mark::Stop, 0_usize, false);
        while self.lexer.offset() < last {
            let (mark, at) = self.next();
            let starts_clause = previous == Mark::Stop
                && mark != Mark::Close
                && indentation(self.text, at).is_some_and(|own| own <= indent);
            match mark {
                _ if starts_clause && !is_in_quote => return None,
                Mark::Stop if is_closed => return Some(self.lexer.offset()),
                Mark::Open => opened += 1,
                Mark::Close if opened > 0 => opened -= 1,
                Mark::Close if depth > 0 => (depth, is_closed) = (depth - 1, depth == 1),
                Mark::OpenQuote(_) if follows_term(self.text, at + 1) => is_closed = true,
                Mark::OpenQuote(_) => return None,
                _ => {}
            }
            previous = mark;
        }
        None
    }
}
