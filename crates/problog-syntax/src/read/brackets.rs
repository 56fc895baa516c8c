//! Tokens to the items of one clause, with matching brackets.

use lalrpop_util::ParseError;

use super::error::{Problem, SyntaxError};
use super::grammar::ClauseParser;
use super::lexer::Lexer;
use super::token::{Token, TokenKind};
use crate::Span;

/// A token as the grammar sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Terminal {
    Open(Token),
    Close(Token),
    Stop(Token),
    Other(Token),
}

impl From<Token> for Terminal {
    fn from(token: Token) -> Self {
        match token.kind {
            TokenKind::Open(_) | TokenKind::Functor => Terminal::Open(token),
            TokenKind::Close(_) => Terminal::Close(token),
            TokenKind::FullStop | TokenKind::EndOfText => Terminal::Stop(token),
            _ => Terminal::Other(token),
        }
    }
}

/// Replaces `items` by the next clause, whose last item is a full stop or the end of the text.
pub(super) fn read_items(
    lexer: &mut Lexer<'_>,
    items: &mut Vec<Token>,
    most_tokens: usize,
) -> Result<(), SyntaxError> {
    items.clear();
    let start = lexer.offset();
    let (mut stopped, mut tokens_left) = (false, most_tokens);
    let mut tokens = std::iter::from_fn(|| {
        (!stopped).then(|| {
            let token = lexer.next_token()?;
            stopped = token.is_stop();
            let too_long = || Problem::TooLong(most_tokens).at(token.span);
            tokens_left = tokens_left.checked_sub(1).ok_or_else(too_long)?;
            Ok(Terminal::from(token))
        })
    });
    let Err(error) = ClauseParser::new().parse(items, &mut tokens) else {
        return Ok(());
    };
    Err(match error {
        ParseError::User { error } => error,
        ParseError::UnrecognizedToken { token: (_, Terminal::Close(close), _), .. } => {
            Problem::UnopenedBracket(close.bracket().0.closer()).at(close.span)
        }
        // The tokens always end in one stop, so the parser has no other complaint.
        _ => Problem::MissingFullStop.at(Span { start, end: lexer.offset() }),
    })
}

pub(super) fn check_match(open: Token, close: Token) -> Result<(), SyntaxError> {
    let ((open, span), (close, _)) = (open.bracket(), close.bracket());
    if open == close {
        return Ok(());
    }
    Err(Problem::MismatchedBracket { open: open.opener(), close: close.closer() }.at(span))
}

pub(super) fn unclosed(open: Token) -> SyntaxError {
    let (bracket, span) = open.bracket();
    Problem::UnclosedBracket(bracket.opener()).at(span)
}
