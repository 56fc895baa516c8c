//! The Rust half of the control constructs, of flags, operators and `consult/1`.

use std::sync::Arc;

use problog_syntax::{OperatorKind, Reader};

use super::{Builtin, Context};
use crate::error::{Error, ErrorKind};
use crate::exception::{Exception, Outcome};
use crate::foreign::call_foreign;
use crate::host::Source;
use crate::location::Locator;
use crate::program::expand::is_connective;
use crate::program::find_source;
use crate::term::{Cell, DoubleQuotes, Heap, names};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("throw", 1, throw),
    Builtin::new("$halt", 1, halt),
    Builtin::new("$site", 1, |context, arguments| {
        context.heap.unify(arguments[0], Cell::count(context.site as usize))
    }),
    Builtin::new("$set_site", 1, |context, arguments| {
        context.site = arguments[0].as_small().map_or(context.site, |site| site as u32);
        Ok(true)
    }),
    Builtin::new("$skip_others", 3, |context, arguments| {
        context.heap.unify(arguments[2], context.heap.skip_others(arguments[0], arguments[1]))
    }),
    Builtin::new("$checked_body", 3, checked_body),
    Builtin::new("$call_foreign", 3, call_foreign),
    Builtin::stateful("$set_lpad", 1, |context, arguments| {
        context.database.in_lpad = arguments[0] == Cell::TRUE;
        Ok(true)
    }),
    Builtin::stateful("$op", 3, define_operator),
    Builtin::new("$operators", 1, operators),
    Builtin::stateful("set_prolog_flag", 2, set_flag),
    Builtin::new("$flags", 2, flags),
    Builtin::stateful("$open_source", 2, open_source),
    Builtin::new("$read_source", 2, read_source),
];

fn throw(_: &mut Context, arguments: &[Cell]) -> Outcome {
    if arguments[0].is_variable() {
        return Err(Exception::instantiation());
    }
    Err(Box::new(Exception::Thrown(arguments[0])))
}

fn halt(_: &mut Context, arguments: &[Cell]) -> Outcome {
    let status =
        arguments[0].as_small().ok_or_else(|| Exception::expected("integer", arguments[0]))?;
    Err(Error::halted(status as u8).into())
}

/// `'$checked_body'(Body, Level, Checked)`: rewrites a body so that it can be run goal by goal.
///
/// A variable goal becomes a `call/1`, a cut becomes `'$cut'(Level)`, and a conjunction whose second
/// half cuts becomes `'$then_cut'/2`, whose first half must be guarded.
fn checked_body(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let heap = &mut context.heap;
    let &[body, level, checked] = arguments else { return Ok(false) };
    let mut pending = vec![(body, false)];
    let mut done: Vec<(Cell, bool)> = Vec::new();
    let mut steps = 0;
    while let Some((goal, leaving)) = pending.pop() {
        heap.step(&mut steps, &[body])?;
        let functor = heap.functor(goal);
        let result = match functor.filter(|&functor| is_connective(functor)) {
            Some(connective) if !leaving => {
                pending.extend([(goal, true), (heap.argument(goal, 1), false)]);
                // A condition is called as a body of its own, with its own cuts.
                if matches!(connective.name, names::COMMA | names::SEMICOLON) {
                    pending.push((heap.argument(goal, 0), false));
                    continue;
                }
                (heap.argument(goal, 0), false)
            }
            Some(connective) => {
                let (Some((right, right_cuts)), Some((left, left_cuts))) = (done.pop(), done.pop())
                else {
                    return Ok(false);
                };
                let guards = right_cuts && connective.name == names::COMMA;
                let name = if guards { heap.pool.atom("$then_cut") } else { connective.name };
                (heap.compound(name, &[left, right]), left_cuts || right_cuts)
            }
            None if goal == names::CUT.cell() => (heap.named("$cut", &[level]), true),
            None if goal.is_variable() => (heap.compound(names::CALL, &[goal]), false),
            None if functor.is_some() => (goal, false),
            None => return Err(Exception::wrong_type("callable", body)),
        };
        done.push(result);
    }
    heap.unify(checked, done[0].0)
}

fn atom_text(heap: &Heap, cell: Cell) -> Outcome<&str> {
    Ok(heap.text(cell.as_atom().ok_or_else(|| Exception::expected("atom", cell))?))
}

fn define_operator(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let &[priority, kind, name] = arguments else { return Ok(false) };
    let value = priority.as_small().ok_or_else(|| Exception::expected("integer", priority))?;
    let value = u16::try_from(value).ok().filter(|&value| value <= 1200);
    let value = value.ok_or_else(|| Exception::domain("operator_priority", priority))?;
    let specifier = OperatorKind::from_name(atom_text(&context.heap, kind)?);
    let specifier = specifier.ok_or_else(|| Exception::domain("operator_specifier", kind))?;
    let text = atom_text(&context.heap, name)?;
    let defined = Arc::make_mut(&mut context.database.operators).define(value, specifier, text);
    let action = if text == "," { "modify" } else { "create" };
    defined.map(|()| true).map_err(|_| Exception::permission(action, "operator", name))
}

fn operators(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let heap = &mut context.heap;
    let describe = |(name, priority, kind): (&str, u16, OperatorKind)| {
        let parts = [Cell::count(priority.into()), heap.atom(kind.name()), heap.atom(name)];
        heap.named("op", &parts)
    };
    let operators: Vec<Cell> = context.database.operators.iter().map(describe).collect();
    let list = heap.list(&operators);
    heap.unify(arguments[0], list)
}

const DOUBLE_QUOTES: [(&str, DoubleQuotes); 4] = [
    ("string", DoubleQuotes::String),
    ("atom", DoubleQuotes::Atom),
    ("codes", DoubleQuotes::Codes),
    ("chars", DoubleQuotes::Chars),
];

fn set_flag(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let (flag, value) =
        (atom_text(&context.heap, arguments[0])?, atom_text(&context.heap, arguments[1])?);
    let meaning = DOUBLE_QUOTES.iter().find(|(name, _)| *name == value);
    match (flag, value, meaning) {
        ("unknown", "fail" | "error", _) => context.database.unknown_fails = value == "fail",
        ("double_quotes", _, Some(&(_, meaning))) => context.database.double_quotes = meaning,
        ("unknown" | "double_quotes", ..) => {
            return Err(Exception::domain("flag_value", arguments[1]));
        }
        _ => return Err(Exception::domain("prolog_flag", arguments[0])),
    }
    Ok(true)
}

/// `'$flags'(Unknown, DoubleQuotes)`.
fn flags(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let (heap, database) = (&mut context.heap, &context.database);
    let unknown = heap.atom(if database.unknown_fails { "fail" } else { "error" });
    let quotes = DOUBLE_QUOTES.iter().find(|(_, meaning)| *meaning == database.double_quotes);
    let quotes = heap.atom(quotes.map_or("string", |(name, _)| name));
    Ok(heap.unify(arguments[0], unknown)? && heap.unify(arguments[1], quotes)?)
}

/// A file that a running goal is consulting.
pub(super) struct OpenFile {
    source: Source,
    offset: usize,
}

/// `'$open_source'(File, Number)` fails for a file that is already loaded.
fn open_source(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let file = context.heap.export(arguments[0])?;
    let consulting = context.files.last().map(|open| open.source.name.as_str());
    let from =
        consulting.or(context.location().map(|location| location.file())).unwrap_or_default();
    let source = find_source(&*context.host, &context.definitions, file.root(), from)?;
    if !Arc::make_mut(&mut context.database.loaded).insert(source.name.clone()) {
        return Ok(false);
    }
    context.files.push(OpenFile { source, offset: 0 });
    context.heap.unify(arguments[1], Cell::count(context.files.len()))
}

/// `'$read_source'(Number, Clause)` closes the file, and fails, at its end.
fn read_source(context: &mut Context, arguments: &[Cell]) -> Outcome {
    context.files.truncate(arguments[0].as_small().unwrap_or(0) as usize);
    let Some(OpenFile { source, offset }) = context.files.last_mut() else { return Ok(false) };
    let mut reader = Reader::at(&source.text, *offset);
    let Some(read) = reader.next_clause(&context.database.operators) else {
        context.files.pop();
        return Ok(false);
    };
    let term = read.map_err(|error| {
        let location = Locator::new(&source.name).locate(&source.text, error.span());
        Error::new(ErrorKind::Parse, error.to_string()).at(Some(&location))
    })?;
    let frozen =
        context.heap.pool.import_with(term.root(), context.database.double_quotes, |_, _| {});
    *offset = reader.offset();
    let clause = context.heap.thaw(frozen);
    context.heap.unify(arguments[1], clause)
}
