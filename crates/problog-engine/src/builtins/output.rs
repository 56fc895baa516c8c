//! `write/1` and its kin, each also with a stream as its first argument.

use super::arguments::integer;
use super::streams::Stream;
use super::term_text::{Style, written, written_with_options};
use super::text::{character, repeat};
use super::{Builtin, Context};
use crate::arithmetic::evaluate;
use crate::exception::Outcome;
use crate::term::Cell;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("write", 1, |context, terms| write(context, terms, Style::Plain, "")),
    Builtin::new("writeln", 1, |context, terms| write(context, terms, Style::Plain, "\n")),
    Builtin::new("writeq", 1, |context, terms| write(context, terms, Style::Quoted, "")),
    Builtin::new("writeq", 2, |context, terms| write(context, terms, Style::Quoted, "")),
    Builtin::new("print", 1, |context, terms| write(context, terms, Style::Quoted, "")),
    Builtin::new("print", 2, |context, terms| write(context, terms, Style::Quoted, "")),
    Builtin::new("write_canonical", 1, |context, terms| {
        write(context, terms, Style::Canonical, "")
    }),
    Builtin::new("write_canonical", 2, |context, terms| {
        write(context, terms, Style::Canonical, "")
    }),
    Builtin::new("write_term", 2, write_term),
    Builtin::new("write_term", 3, write_term),
    Builtin::new("nl", 0, nl),
    Builtin::new("nl", 1, nl),
    Builtin::new("tab", 1, tab),
    Builtin::new("tab", 2, tab),
    Builtin::new("put_char", 1, put_char),
    Builtin::new("put_char", 2, put_char),
    Builtin::new("flush_output", 0, flush_output),
    Builtin::new("flush_output", 1, flush_output),
];

fn write(context: &mut Context, arguments: &[Cell], style: Style, ending: &str) -> Outcome {
    let (stream, arguments) = Stream::split(&context.heap, arguments, 1)?;
    let text = written(context, arguments[0], style)? + ending;
    stream.write(context, &text)
}

fn write_term(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let (stream, arguments) = Stream::split(&context.heap, arguments, 2)?;
    let text = written_with_options(context, arguments[0], arguments[1])?;
    stream.write(context, &text)
}

fn nl(context: &mut Context, arguments: &[Cell]) -> Outcome {
    Stream::split(&context.heap, arguments, 0)?.0.write(context, "\n")
}

fn tab(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let heap = &mut context.heap;
    let (stream, arguments) = Stream::split(heap, arguments, 1)?;
    let width = evaluate(heap, arguments[0])?.into_cell(heap);
    let spaces = repeat(heap, ' ', integer(heap, width)?.try_into().unwrap_or(0))?;
    stream.write(context, &spaces)
}

fn put_char(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let (stream, arguments) = Stream::split(&context.heap, arguments, 1)?;
    let character = character(&context.heap, arguments[0])?;
    stream.write(context, character.encode_utf8(&mut [0; 4]))
}

/// The engine holds no output back; any buffer is the host's.
fn flush_output(context: &mut Context, arguments: &[Cell]) -> Outcome {
    Stream::split(&context.heap, arguments, 0).map(|_| true)
}
