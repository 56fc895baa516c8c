//! The classes of `char_type/2` and `code_type/2`.

use super::arguments::{on_behalf_of, tagged, take, unify_list};
use super::atoms::{lower, upper};
use super::text::{Form, character};
use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("$character_type", 3, character_type),
    Builtin::new("$candidates", 3, candidates),
];

fn is_in_class(class: &str, c: char) -> Option<bool> {
    Some(match class {
        "alnum" => c.is_alphanumeric(),
        "alpha" => c.is_alphabetic(),
        "csym" => c.is_alphanumeric() || c == '_',
        "csymf" => c.is_alphabetic() || c == '_',
        "ascii" => c.is_ascii(),
        "white" => c == ' ' || c == '\t',
        "space" => c.is_whitespace(),
        "cntrl" => c.is_control(),
        "digit" => c.is_ascii_digit(),
        "lower" => c.is_lowercase(),
        "upper" => c.is_uppercase(),
        "punct" => !c.is_control() && !c.is_whitespace() && !c.is_alphanumeric(),
        "graph" => !c.is_control() && !c.is_whitespace(),
        "print" => !c.is_control(),
        "end_of_line" => c == '\n' || c == '\r',
        "newline" => c == '\n',
        "period" => matches!(c, '.' | '!' | '?'),
        "quote" => matches!(c, '\'' | '"' | '`'),
        "paren" => "()[]{}".contains(c),
        _ => return None,
    })
}

/// `'$character_type'(Form, Character, Type)`, for a known character.
fn character_type(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let [form, subject, class] = take(arguments);
    let form = Form::of(&context.heap, form)?;
    let caller = if form == Form::Codes { "code_type" } else { "char_type" };
    on_behalf_of(&mut context.heap, (caller, 2), |heap| {
        let subject = character(heap, subject)?;
        match class.as_atom() {
            Some(name) => is_in_class(heap.text(name), subject).ok_or_else(|| unknown(class)),
            None => relate(heap, form, subject, class),
        }
    })
}

fn unknown(class: Cell) -> Box<Exception> {
    Exception::expected("char_type", class)
}

/// The types with an argument, which is a digit's weight or the character in the other case.
fn relate(heap: &mut Heap, form: Form, subject: char, class: Cell) -> Outcome {
    let (name, argument) = tagged(heap, class).ok_or_else(|| unknown(class))?;
    let other = match name {
        "digit" | "xdigit" => {
            let weight = subject.to_digit(if name == "digit" { 10 } else { 16 });
            let weight = weight.map(|weight| Cell::count(weight as usize));
            return weight.map_or(Ok(false), |weight| heap.unify(argument, weight));
        }
        "upper" => subject.is_uppercase().then(|| lower(subject)),
        "lower" => subject.is_lowercase().then(|| upper(subject)),
        "to_lower" if argument.is_variable() => Some(upper(subject)),
        "to_upper" if argument.is_variable() => Some(lower(subject)),
        "to_lower" => return Ok(lower(character(heap, argument)?) == subject),
        "to_upper" => return Ok(upper(character(heap, argument)?) == subject),
        _ => return Err(unknown(class)),
    };
    let Some(other) = other else { return Ok(false) };
    if !argument.is_variable() {
        return Ok(character(heap, argument)? == other);
    }
    let other = form.item(heap, other);
    heap.unify(argument, other)
}

/// `'$candidates'(Form, Type, Characters)`: what to try for an unknown character. That is Latin-1,
/// and both cases of a character in `Type`.
fn candidates(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [form, class, result] = take(arguments);
    let form = Form::of(heap, form)?;
    let mut characters: Vec<char> = ('\0'..='\u{ff}').collect();
    if let Some(other) = tagged(heap, class).and_then(|(_, other)| character(heap, other).ok()) {
        characters.extend([lower(other), upper(other)]);
        characters.sort_unstable();
        characters.dedup();
    }
    let items: Vec<_> = characters.into_iter().map(|item| form.item(heap, item)).collect();
    unify_list(heap, &items, result)
}
