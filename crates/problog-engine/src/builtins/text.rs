//! Text in its four forms: atom, string, list of codes and list of characters.

use std::borrow::Cow;

use problog_syntax::internal::format_float;

use super::arguments::atom_name;
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap, View};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Atom,
    String,
    Codes,
    Chars,
}

impl Form {
    pub(super) fn named(name: &str) -> Option<Self> {
        match name {
            "atom" => Some(Self::Atom),
            "string" => Some(Self::String),
            "codes" => Some(Self::Codes),
            "chars" => Some(Self::Chars),
            _ => None,
        }
    }

    /// The form that a library predicate names to its helper.
    pub(super) fn of(heap: &Heap, name: Cell) -> Outcome<Self> {
        Self::named(atom_name(heap, name)?).ok_or_else(|| Exception::domain("text_form", name))
    }

    pub(super) fn build(self, heap: &mut Heap, text: &str) -> Outcome<Cell> {
        reserve_text(heap, text.len())?;
        Ok(match self {
            Self::Atom => heap.atom(text),
            Self::String => heap.string(text),
            Self::Codes | Self::Chars => {
                heap.reserve(2 * text.len())?;
                text.chars().rev().fold(Cell::NIL, |tail, character| {
                    let item = self.item(heap, character);
                    heap.pair(item, tail)
                })
            }
        })
    }

    /// One character: its code for [`Self::Codes`], and otherwise its atom.
    pub(super) fn item(self, heap: &mut Heap, character: char) -> Cell {
        match self {
            Self::Codes => Cell::count(character as usize),
            _ => heap.atom(character.encode_utf8(&mut [0; 4])),
        }
    }

    /// Gives `target` this text. One that is already atomic only has to read the same.
    pub(super) fn unify(self, heap: &mut Heap, text: &str, target: Cell) -> Outcome {
        let target = heap.deref(target);
        let compares = match self {
            Self::Atom | Self::String => target.is_atomic(),
            Self::Codes | Self::Chars => target.as_string().is_some(),
        };
        if compares {
            return Ok(atomic_text(heap, target)? == text);
        }
        let built = self.build(heap, text)?;
        heap.unify(built, target)
    }
}

/// Refuses a text of this many bytes if it would pass a limit. Each byte counts as a cell, since
/// a text is copied several times on its way to the pool, and then stays there.
pub(super) fn reserve_text(heap: &Heap, bytes: usize) -> Outcome<()> {
    heap.reserve(bytes)
}

/// Adds to a text whose final size the user chooses.
pub(super) fn append(heap: &Heap, text: &mut String, more: &str) -> Outcome<()> {
    if more.len() > text.capacity() - text.len() {
        reserve_text(heap, text.len() + more.len())?;
    }
    text.push_str(more);
    Ok(())
}

pub(super) fn repeat(heap: &Heap, character: char, count: usize) -> Outcome<String> {
    reserve_text(heap, count.saturating_mul(character.len_utf8()))?;
    Ok(character.to_string().repeat(count))
}

/// The text of an atom, a string or a number.
pub(super) fn atomic_text(heap: &Heap, cell: Cell) -> Outcome<Cow<'_, str>> {
    Ok(match heap.view(cell) {
        View::Atom(text) | View::String(text) => heap.text(text).into(),
        View::Integer(value) => value.to_string().into(),
        View::Big(value) => value.to_string().into(),
        View::Float(value) => format_float(value).into(),
        View::Variable | View::Compound(_) => return Err(Exception::expected("atomic", cell)),
    })
}

/// The text of a list of codes or characters, or of the string that stands for one.
pub(super) fn list_text(heap: &Heap, cell: Cell) -> Outcome<Cow<'_, str>> {
    match cell.as_string() {
        Some(text) => Ok(heap.text(text).into()),
        None => heap.list_items(cell)?.into_iter().map(|item| character(heap, item)).collect(),
    }
}

/// Text in any form. `[]` is an atom here.
pub(super) fn any_text(heap: &Heap, cell: Cell) -> Outcome<Cow<'_, str>> {
    if cell.is_list() { list_text(heap, cell) } else { atomic_text(heap, cell) }
}

/// The character that a code, or a text of length one, stands for.
pub(super) fn character(heap: &Heap, cell: Cell) -> Outcome<char> {
    match heap.view(cell) {
        View::Atom(text) | View::String(text) => {
            heap.text(text).parse().map_err(|_| Exception::wrong_type("character", cell))
        }
        _ if cell.is_integer() => {
            let code = cell.as_small().and_then(|code| u32::try_from(code).ok());
            code.and_then(char::from_u32).ok_or_else(|| Exception::representation("character_code"))
        }
        _ => Err(Exception::expected("character", cell)),
    }
}
