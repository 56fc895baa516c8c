//! ProbLog 2's messages of several terms, which are written with spaces between them.

use super::streams::Stream;
use super::term_text::{Style, written};
use super::{Builtin, Context};
use crate::error::{Error, ErrorKind};
use crate::exception::Outcome;
use crate::term::Cell;

macro_rules! in_arities {
    ($($name:literal / [$($arity:literal)*] => $run:expr),* $(,)?) => {
        &[$($(Builtin::new($name, $arity, $run)),*),*]
    };
}

pub(super) const BUILTINS: &[Builtin] = in_arities![
    "write" / [2 3 4 5 6 7 8 9] => |context, terms| write(context, terms, ""),
    "writeln" / [2 3 4 5 6 7 8 9] => |context, terms| write(context, terms, "\n"),
    "writenl" / [1 2 3 4 5 6 7 8 9] => |context, terms| write(context, terms, "\n"),
    "debugprint" / [1 2 3 4 5 6 7 8 9] => debugprint,
    "$user_error" / [1] => user_error,
];

fn message(context: &mut Context, terms: &[Cell]) -> Outcome<String> {
    let texts = terms.iter().map(|&term| written(context, term, Style::Plain));
    Ok(texts.collect::<Outcome<Vec<_>>>()?.join(" "))
}

/// The first of two arguments is a stream if it names one, as in Prolog.
fn write(context: &mut Context, terms: &[Cell], ending: &str) -> Outcome {
    let (stream, terms) = match Stream::of(&context.heap, terms[0]) {
        Ok(stream) if terms.len() == 2 => (stream, &terms[1..]),
        _ => (Stream::Current, terms),
    };
    let text = message(context, terms)? + ending;
    stream.write(context, &text)
}

fn debugprint(context: &mut Context, terms: &[Cell]) -> Outcome {
    let text = message(context, terms)? + "\n";
    Stream::UserError.write(context, &text)
}

fn user_error(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let terms = context.heap.list_items(arguments[0])?;
    Err(Error::new(ErrorKind::User, message(context, &terms)?).into())
}
