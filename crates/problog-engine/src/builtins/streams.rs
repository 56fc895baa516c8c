//! Where output goes: a stream, or a text that `with_output_to/2` or `format/3` collects.

use super::arguments::{on_behalf_of, tagged, take};
use super::text::{Form, append};
use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("$begin_capture", 1, begin_capture),
    Builtin::new("$end_capture", 1, end_capture),
    Builtin::new("$drop_capture", 0, |context, _| Ok(context.captures.pop().is_some())),
];

#[derive(Clone, Copy)]
pub(super) enum Stream {
    /// The innermost capture, or else the user's output.
    Current,
    UserOutput,
    UserError,
}

impl Stream {
    pub(super) fn of(heap: &Heap, alias: Cell) -> Outcome<Self> {
        match alias.as_atom().map(|name| heap.text(name)) {
            Some("user_output") => Ok(Self::UserOutput),
            Some("user_error") => Ok(Self::UserError),
            Some(_) => Err(Exception::existence("stream", alias)),
            None if alias.is_variable() => Err(Exception::instantiation()),
            None => Err(Exception::domain("stream_or_alias", alias)),
        }
    }

    /// The stream of a predicate that takes `arity` arguments after an optional one for the
    /// stream, and those arguments.
    pub(super) fn split<'a>(
        heap: &Heap,
        arguments: &'a [Cell],
        arity: usize,
    ) -> Outcome<(Self, &'a [Cell])> {
        if arguments.len() == arity {
            Ok((Self::Current, arguments))
        } else {
            Ok((Self::of(heap, arguments[0])?, &arguments[1..]))
        }
    }

    pub(super) fn write(self, context: &mut Context, text: &str) -> Outcome {
        match (self, context.captures.last_mut()) {
            (Self::UserError, _) => context.write_error(text)?,
            (Self::Current, Some(capture)) => append(&context.heap, capture, text)?,
            _ => {
                let captures = std::mem::take(&mut context.captures);
                let written = context.write(text);
                context.captures = captures;
                written?;
            }
        }
        Ok(true)
    }

    /// The column that the next character goes to, from 0.
    pub(super) fn column(self, context: &Context) -> usize {
        match (self, context.captures.last()) {
            (Self::UserError, _) => 0,
            (Self::Current, Some(text)) => text.chars().rev().take_while(|&c| c != '\n').count(),
            _ => context.column,
        }
    }
}

/// The form and the target of a term such as `atom(A)`.
pub(super) fn sink(heap: &Heap, term: Cell) -> Outcome<(Form, Cell)> {
    if term.is_variable() {
        return Err(Exception::instantiation());
    }
    let sink = tagged(heap, term).and_then(|(name, target)| Some((Form::named(name)?, target)));
    sink.ok_or_else(|| Exception::domain("output_sink", term))
}

fn begin_capture(context: &mut Context, arguments: &[Cell]) -> Outcome {
    on_behalf_of(&mut context.heap, ("with_output_to", 2), |heap| sink(heap, arguments[0]))?;
    context.captures.push(String::new());
    Ok(true)
}

fn end_capture(Context { heap, captures, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [term] = take(arguments);
    let text = captures.pop().unwrap_or_default();
    let (form, target) = sink(heap, term)?;
    form.unify(heap, &text, target)
}
