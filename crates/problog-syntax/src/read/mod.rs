//! Text to terms, one clause at a time: [`lexer`], then [`brackets`], then [`resolver`].

mod brackets;
mod error;
mod lexer;
mod number;
mod quoted;
mod recovery;
mod resolver;
mod stacks;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/read/grammar.rs"
);

use std::str::FromStr;

use error::Problem;
pub use error::{SyntaxError, depends_on_operators};
use lexer::Lexer;
pub use number::{MAX_INTEGER_BITS, read_number};
use stacks::Stacks;
use token::{Token, TokenKind};

use crate::{Operators, Term};

const MOST_TOKENS: usize = 1 << 24;

/// Reads the clauses of a text in turn.
///
/// It holds only the current clause, in buffers that it uses again. Each call takes the operator
/// table anew, so that an `op/3` directive can change how the next clause is read.
pub struct Reader<'text> {
    text: &'text str,
    lexer: Lexer<'text>,
    items: Vec<Token>,
    stacks: Stacks<'text>,
    most_tokens: usize,
}

impl<'text> Reader<'text> {
    /// A reader at the start of `text`. It skips a byte order mark and a `#!` line.
    pub fn new(text: &'text str) -> Self {
        Reader::at(text, 0)
    }

    /// A reader that goes on from an earlier reader's [`offset`](Reader::offset).
    ///
    /// Spans still count from the start of `text`. An offset inside a character moves to the end
    /// of that character, and one past the text to the end of the text.
    pub fn at(text: &'text str, offset: usize) -> Self {
        let mut lexer = Lexer::new(text, offset);
        lexer.skip_preamble();
        Reader {
            text,
            lexer,
            items: Vec::new(),
            stacks: Stacks::default(),
            most_tokens: MOST_TOKENS,
        }
    }

    /// Refuses a clause of more than this many tokens, which bounds the memory that reading takes. The
    /// default, and the most, is 2²⁴.
    #[must_use]
    pub fn max_tokens(self, count: usize) -> Self {
        Self { most_tokens: count.min(MOST_TOKENS), ..self }
    }

    /// How many bytes have been read. After a clause, this is just past its full stop.
    pub fn offset(&self) -> usize {
        self.lexer.offset()
    }

    /// The next clause, or `None` if only layout and comments are left.
    ///
    /// After an error the reader stands behind the faulty clause, so reading can go on. That is behind
    /// a full stop, or at the line that seems to start the next clause if one is missing.
    pub fn next_clause(&mut self, operators: &Operators) -> Option<Result<&Term, SyntaxError>> {
        let start = self.offset();
        Some(match self.read_clause(operators)? {
            Ok(()) => Ok(self.stacks.builder.current()),
            Err(error) => {
                let (end, error) = recovery::recover(self.text, start, error);
                self.lexer = Lexer::new(self.text, end);
                Err(error)
            }
        })
    }

    #[inline]
    fn read_clause(&mut self, operators: &Operators) -> Option<Result<(), SyntaxError>> {
        if let Err(error) = brackets::read_items(&mut self.lexer, &mut self.items, self.most_tokens)
        {
            return Some(Err(error));
        }
        let unfinished = match self.items[..] {
            [Token { kind: TokenKind::EndOfText, .. }] => return None,
            [.., last, Token { kind: TokenKind::EndOfText, .. }] => Some(last.span),
            _ => None,
        };
        Some(self.resolve(operators).and_then(|()| match unfinished {
            Some(span) => Err(Problem::MissingFullStop.at(span)),
            None => Ok(()),
        }))
    }

    fn resolve(&mut self, operators: &Operators) -> Result<(), SyntaxError> {
        resolver::resolve(self.text, &self.items, operators, &mut self.stacks)
    }
}

/// Reads a text that is one term. The final full stop may be left out.
///
/// # Errors
///
/// Fails if the text holds no term, a malformed one, or more than one.
pub fn read_term(text: &str, operators: &Operators) -> Result<Term, SyntaxError> {
    let mut reader = Reader::new(text);
    brackets::read_items(&mut reader.lexer, &mut reader.items, MOST_TOKENS)?;
    reader.resolve(operators)?;
    let next = reader.lexer.next_token()?;
    if next.kind != TokenKind::EndOfText {
        return Err(Problem::TrailingText.at(next.span));
    }
    Ok(reader.stacks.builder.finish())
}

/// Reads with the default operators, as [`read_term`] does.
impl FromStr for Term {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Term, SyntaxError> {
        read_term(text, Operators::standard())
    }
}
