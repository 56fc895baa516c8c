//! What can be wrong with a text.

use crate::Span;
use crate::characters::is_ligature;

/// A text is not a term. The message leaves the position to [`SyntaxError::span`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{problem}")]
pub struct SyntaxError {
    // Boxed to keep the results that pass through the parser small.
    problem: Box<Problem>,
    span: Span,
}

impl SyntaxError {
    /// The text to point at. For something left open, that is where it was opened.
    pub fn span(&self) -> Span {
        self.span
    }

    pub(super) fn problem(&self) -> &Problem {
        &self.problem
    }
}

/// Whether the text might have been read with other operators.
pub fn depends_on_operators(error: &SyntaxError) -> bool {
    error.problem.lacks_operator() || *error.problem == Problem::DetachedArguments
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Problem {
    #[error("unexpected character {:?}{}", .0, advice(*.0))]
    UnexpectedCharacter(char),
    #[error("unclosed comment: `/*` has no `*/`")]
    UnclosedComment,
    #[error("unclosed quote: the closing {0} is missing")]
    UnclosedQuote(char),
    #[error("unknown escape sequence; write `\\\\` for a backslash")]
    UnknownEscape,
    #[error("this escape sequence is not the code of a character")]
    InvalidCharacterCode,
    #[error("a character must follow `0'`")]
    MissingCharacter,
    #[error("this number is too large for a float")]
    FloatOverflow,
    #[error("this number is too large: an integer has at most {} bits", super::MAX_INTEGER_BITS)]
    IntegerOverflow,
    #[error("this clause is too long: there is room for {0} tokens")]
    TooLong(usize),
    #[error("unclosed bracket: `{0}` is never closed")]
    UnclosedBracket(char),
    #[error("unclosed bracket: `{open}` is closed by `{close}`")]
    MismatchedBracket { open: char, close: char },
    #[error("`{0}` closes no bracket")]
    UnopenedBracket(char),
    #[error("term expected before {0}")]
    TermExpected(String),
    #[error("operator expected before {0}; is a comma or a full stop missing?")]
    OperatorExpected(String),
    #[error("operator expected before `(`; arguments must follow an atom, with no space between")]
    DetachedArguments,
    #[error("operator priority clash at `{0}`; add parentheses")]
    PriorityClash(String),
    #[error("`]` expected: a list has only one term after `|`")]
    AfterTail,
    #[error("missing full stop at the end of the clause")]
    MissingFullStop,
    #[error("only one term is expected, but text follows the full stop")]
    TrailingText,
}

/// For the characters that a PDF or a word processor puts in place of plain ones.
fn advice(character: char) -> &'static str {
    match character {
        '‘' | '’' | '‚' | '′' | '´' => ", a curly quote; write ' instead",
        '“' | '”' | '„' | '″' => ", a curly quote; write \" instead",
        '‐'..='―' | '−' => ", a typographic dash; write - instead",
        '←' => "; write :- instead",
        '¬' => "; write \\+ instead",
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {
            ", which is invisible; delete it"
        }
        _ if is_ligature(character) => ", a ligature; write its letters one by one",
        _ => "",
    }
}

impl Problem {
    /// Whether a token cannot be joined to the whole term before it.
    pub(super) fn lacks_operator(&self) -> bool {
        matches!(self, Self::OperatorExpected(_) | Self::PriorityClash(_))
    }

    pub(super) fn is_about_brackets(&self) -> bool {
        matches!(self, Self::UnclosedBracket(_) | Self::MismatchedBracket { .. })
    }

    #[cold]
    pub(super) fn at(self, span: Span) -> SyntaxError {
        SyntaxError { problem: Box::new(self), span }
    }
}
