//! Converting between atoms, strings, numbers and lists of characters.

use problog_syntax::read_number;

use super::arguments::{natural, optional_natural, take};
use super::text::{Form, any_text, atomic_text, character, list_text};
use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("atom_codes", 2, |context, terms| spell(context, terms, Form::Atom, Form::Codes)),
    Builtin::new("atom_chars", 2, |context, terms| spell(context, terms, Form::Atom, Form::Chars)),
    Builtin::new("string_codes", 2, |context, terms| spell_string(context, terms, Form::Codes)),
    Builtin::new("string_chars", 2, |context, terms| spell_string(context, terms, Form::Chars)),
    Builtin::new("number_codes", 2, |context, terms| spell_number(context, terms, Form::Codes)),
    Builtin::new("number_chars", 2, |context, terms| spell_number(context, terms, Form::Chars)),
    Builtin::new("atom_string", 2, atom_string),
    Builtin::new("string_to_atom", 2, |context, terms| atom_string(context, &[terms[1], terms[0]])),
    Builtin::new("atom_number", 2, |context, terms| parse(context, terms[0], terms[1], Form::Atom)),
    Builtin::new("number_string", 2, number_string),
    Builtin::new("name", 2, name),
    Builtin::new("char_code", 2, char_code),
    Builtin::new("string_code", 3, string_code),
    Builtin::new("atom_length", 2, length),
    Builtin::new("string_length", 2, length),
    Builtin::new("upcase_atom", 2, |context, terms| recase(context, terms, Form::Atom, upper)),
    Builtin::new("downcase_atom", 2, |context, terms| recase(context, terms, Form::Atom, lower)),
    Builtin::new("string_upper", 2, |context, terms| recase(context, terms, Form::String, upper)),
    Builtin::new("string_lower", 2, |context, terms| recase(context, terms, Form::String, lower)),
];

/// Relates an atomic term to the list of its characters.
fn spell(context: &mut Context, arguments: &[Cell], whole: Form, spelled: Form) -> Outcome {
    let heap = &mut context.heap;
    let [atomic, list] = take(arguments);
    if atomic.is_variable() {
        let text = list_text(heap, list)?.into_owned();
        whole.unify(heap, &text, atomic)
    } else {
        let text = atomic_text(heap, atomic)?.into_owned();
        spelled.unify(heap, &text, list)
    }
}

fn spell_string(context: &mut Context, arguments: &[Cell], spelled: Form) -> Outcome {
    let [string, list] = take(arguments);
    if string.is_list() {
        let text = list_text(&context.heap, string)?.into_owned();
        return spelled.unify(&mut context.heap, &text, list);
    }
    spell(context, arguments, Form::String, spelled)
}

fn number_in(heap: &mut Heap, text: &str) -> Option<Cell> {
    read_number(text).map(|number| heap.import(number.root()))
}

fn check_number(number: Cell) -> Outcome<()> {
    if number.is_variable() || number.is_number() {
        Ok(())
    } else {
        Err(Exception::wrong_type("number", number))
    }
}

fn spell_number(context: &mut Context, arguments: &[Cell], spelled: Form) -> Outcome {
    let heap = &mut context.heap;
    let [number, list] = take(arguments);
    check_number(number)?;
    // A number has many spellings, so a complete one is read and not compared.
    if number.is_number() && !heap.is_ground(list)? {
        return spell(context, arguments, Form::Atom, spelled);
    }
    let text = list_text(heap, list)?.into_owned();
    let value = number_in(heap, &text).ok_or_else(|| Exception::syntax("illegal_number"))?;
    heap.unify(number, value)
}

fn atom_string(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [atom, string] = take(arguments);
    let (source, form, target) =
        if atom.is_variable() { (string, Form::Atom, atom) } else { (atom, Form::String, string) };
    let text = any_text(heap, source)?.into_owned();
    form.unify(heap, &text, target)
}

/// Relates a text to the number that it spells, and fails if it spells none.
fn parse(Context { heap, .. }: &mut Context, text: Cell, number: Cell, form: Form) -> Outcome {
    if text.is_variable() {
        check_number(number)?;
        let digits = atomic_text(heap, number)?.into_owned();
        return form.unify(heap, &digits, text);
    }
    let text = any_text(heap, text)?.into_owned();
    if form == Form::Atom && text.starts_with(char::is_whitespace) {
        return Ok(false);
    }
    let digits = if form == Form::String { text.trim() } else { &text };
    number_in(heap, digits).map_or(Ok(false), |value| heap.unify(number, value))
}

fn number_string(context: &mut Context, arguments: &[Cell]) -> Outcome {
    parse(context, arguments[1], arguments[0], Form::String)
}

fn name(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let heap = &mut context.heap;
    let [atomic, list] = take(arguments);
    if atomic.is_variable() {
        let text = list_text(heap, list)?.into_owned();
        if let Some(number) = number_in(heap, &text) {
            return heap.unify(atomic, number);
        }
    }
    spell(context, arguments, Form::Atom, Form::Codes)
}

fn char_code(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [atom, code] = take(arguments);
    if atom.is_number() {
        return Err(Exception::wrong_type("character", atom));
    }
    if !code.is_variable() && !code.is_integer() {
        return Err(Exception::wrong_type("integer", code));
    }
    let (source, form, target) =
        if atom.is_variable() { (code, Form::Chars, atom) } else { (atom, Form::Codes, code) };
    let value = form.item(heap, character(heap, source)?);
    heap.unify(target, value)
}

fn string_code(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [position, string, code] = take(arguments);
    let index = natural(heap, position)?.checked_sub(1);
    let text = any_text(heap, string)?;
    match index.and_then(|index| text.chars().nth(index)) {
        Some(found) => heap.unify(code, Cell::count(found as usize)),
        None => Ok(false),
    }
}

fn length(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [text, length] = take(arguments);
    let count = any_text(heap, text)?.chars().count();
    optional_natural(heap, length)?;
    heap.unify(length, Cell::count(count))
}

/// The capital of a character, if that is one character, and otherwise itself.
pub(super) fn upper(character: char) -> char {
    only(character.to_uppercase()).unwrap_or(character)
}

pub(super) fn lower(character: char) -> char {
    only(character.to_lowercase()).unwrap_or(character)
}

fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if characters.len() == 1 { characters.next() } else { None }
}

fn recase(
    context: &mut Context,
    arguments: &[Cell],
    form: Form,
    case: fn(char) -> char,
) -> Outcome {
    let [source, target] = take(arguments);
    let text: String = any_text(&context.heap, source)?.chars().map(case).collect();
    form.unify(&mut context.heap, &text, target)
}
