//! Joining texts, and splitting them at separators.

use super::arguments::{on_behalf_of, take, unify_list};
use super::text::{Form, any_text, append, atomic_text};
use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("$concat", 4, concat),
    Builtin::new("atomic_list_concat", 2, join_without_separator),
    Builtin::new("atomic_list_concat", 3, atomic_list_concat),
    Builtin::new("split_string", 4, split_string),
];

fn join(heap: &Heap, parts: &[Cell], separator: &str) -> Outcome<String> {
    let mut text = String::new();
    for (index, &part) in parts.iter().enumerate() {
        append(heap, &mut text, if index == 0 { "" } else { separator })?;
        append(heap, &mut text, &atomic_text(heap, part)?)?;
    }
    Ok(text)
}

/// `'$concat'(Form, Front, Back, Whole)`, for when one of the two parts is known.
fn concat(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let [form, front, back, whole] = take(arguments);
    let form = Form::of(&context.heap, form)?;
    let caller = if form == Form::Atom { "atom_concat" } else { "string_concat" };
    on_behalf_of(&mut context.heap, (caller, 3), |heap| {
        let (unknown, text) = if front.is_variable() {
            let (whole, back) = (atomic_text(heap, whole)?, atomic_text(heap, back)?);
            (front, whole.strip_suffix(&*back).map(str::to_owned))
        } else if back.is_variable() {
            let (whole, front) = (atomic_text(heap, whole)?, atomic_text(heap, front)?);
            (back, whole.strip_prefix(&*front).map(str::to_owned))
        } else {
            (whole, Some(join(heap, &[front, back], "")?))
        };
        text.map_or(Ok(false), |text| form.unify(heap, &text, unknown))
    })
}

fn join_without_separator(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [parts, whole] = take(arguments);
    let text = join(heap, &heap.list_items(parts)?, "")?;
    Form::Atom.unify(heap, &text, whole)
}

fn atomic_list_concat(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [parts, separator, whole] = take(arguments);
    let between = atomic_text(heap, separator)?.into_owned();
    if whole.is_variable() || heap.is_ground(parts)? {
        let text = join(heap, &heap.list_items(parts)?, &between)?;
        return Form::Atom.unify(heap, &text, whole);
    }
    if between.is_empty() {
        return Err(Exception::domain("non_empty_atom", separator));
    }
    let text = atomic_text(heap, whole)?.into_owned();
    let atoms: Vec<_> = text.split(&between).map(|part| heap.atom(part)).collect();
    unify_list(heap, &atoms, parts)
}

fn split_string(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [string, separators, padding, result] = take(arguments);
    let text = any_text(heap, string)?.into_owned();
    let separators: Vec<char> = any_text(heap, separators)?.chars().collect();
    let padding: Vec<char> = any_text(heap, padding)?.chars().collect();
    let mut fields = Vec::new();
    let mut rest = text.trim_matches(&*padding);
    // Padding goes before the next separator is sought, so a run of characters that are both
    // counts as one separator.
    while let Some((field, after)) = rest.split_once(&*separators) {
        fields.push(heap.string(field.trim_end_matches(&*padding)));
        rest = after.trim_start_matches(&*padding);
    }
    fields.push(heap.string(rest));
    unify_list(heap, &fields, result)
}
