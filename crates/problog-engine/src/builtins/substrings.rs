//! The steps of `sub_atom/5` and `sub_string/5`. Positions count characters.

use super::arguments::{natural, on_behalf_of, optional_natural, take, unify_list};
use super::text::{Form, atomic_text};
use super::{Builtin, Context};
use crate::exception::Outcome;
use crate::term::Cell;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("$measure", 7, measure),
    Builtin::new("$slice", 6, slice),
    Builtin::new("$occurrences", 3, occurrences),
];

/// `'$measure'(Form, Text, Before, Length, After, Part, Size)` checks the arguments, and gives the
/// `Size` of `Text` and the `Length` of a known `Part`.
fn measure(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let [form, text, before, length, after, part, size] = take(arguments);
    let caller =
        if Form::of(&context.heap, form)? == Form::Atom { "sub_atom" } else { "sub_string" };
    on_behalf_of(&mut context.heap, (caller, 5), |heap| {
        let text_size = Cell::count(atomic_text(heap, text)?.chars().count());
        for count in [before, length, after] {
            optional_natural(heap, count)?;
        }
        let part_size = if part.is_variable() {
            length
        } else {
            Cell::count(atomic_text(heap, part)?.chars().count())
        };
        Ok(heap.unify(size, text_size)? && heap.unify(length, part_size)?)
    })
}

/// `'$slice'(Form, Text, Size, Before, Length, Part)`.
fn slice(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [form, text, size, before, length, part] = take(arguments);
    let (before, length) = (natural(heap, before)?, natural(heap, length)?);
    let text = atomic_text(heap, text)?;
    let is_ascii = natural(heap, size)? == text.len();
    let slice: Option<String> = if is_ascii {
        text.get(before..before.saturating_add(length)).map(str::to_owned)
    } else {
        Some(text.chars().skip(before).take(length).collect())
    };
    slice.map_or(Ok(false), |slice| Form::of(heap, form)?.unify(heap, &slice, part))
}

/// `'$occurrences'(Text, Part, Positions)`, overlapping ones included.
fn occurrences(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [text, part, result] = take(arguments);
    let pattern: Vec<char> = atomic_text(heap, part)?.chars().collect();
    let positions = find_all(&atomic_text(heap, text)?, &pattern);
    unify_list(heap, &positions, result)
}

/// Knuth, Morris and Pratt's search, which is linear however much the matches overlap.
fn find_all(text: &str, pattern: &[char]) -> Vec<Cell> {
    if pattern.is_empty() {
        return (0..=text.chars().count()).map(Cell::count).collect();
    }
    // `borders[n]` is the length of the longest proper prefix of `pattern[..n]` that also ends it.
    let advance = |borders: &[usize], mut matched: usize, next: char| {
        while matched > 0 && pattern.get(matched) != Some(&next) {
            matched = borders[matched];
        }
        matched + usize::from(pattern[matched] == next)
    };
    let mut borders = vec![0, 0];
    for (index, &next) in pattern.iter().enumerate().skip(1) {
        borders.push(advance(&borders, borders[index], next));
    }
    let mut positions = Vec::new();
    let mut matched = 0;
    for (index, next) in text.chars().enumerate() {
        matched = advance(&borders, matched, next);
        if matched == pattern.len() {
            positions.push(Cell::count(index + 1 - matched));
        }
    }
    positions
}
