//! Sorting by the standard order of terms, and removing duplicates by it.

use std::cmp::Ordering;

use super::arguments::{atom_name, check_partial_list, key_and_value, natural, take, unify_list};
use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("sort", 2, |context, terms| sort(context, terms, Order::SET, |_, item| Ok(item))),
    Builtin::new("msort", 2, |context, terms| sort(context, terms, Order::BAG, |_, item| Ok(item))),
    Builtin::new("keysort", 2, keysort),
    Builtin::new("sort", 4, sort_on_argument),
    Builtin::new("list_to_set", 2, list_to_set),
];

#[derive(Clone, Copy)]
pub(super) struct Order {
    /// How a key compares with those that come after it.
    first: Ordering,
    /// Whether only the first item with each key stays.
    distinct: bool,
}

impl Order {
    pub(super) const BAG: Self = Self { first: Ordering::Less, distinct: false };
    const SET: Self = Self { first: Ordering::Less, distinct: true };
}

/// A stable merge sort of keyed values. The standard library's cannot stop when a comparison fails.
pub(super) fn sort_by_key<T: Copy>(
    heap: &Heap,
    mut entries: Vec<(Cell, T)>,
    order: Order,
) -> Outcome<Vec<(Cell, T)>> {
    let mut merged = Vec::with_capacity(entries.len());
    let mut steps = 0;
    let mut width = 1;
    while width < entries.len() {
        for runs in entries.chunks(2 * width) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            while let ([early, ..], [late, ..]) = (left, right) {
                heap.step(&mut steps, &[])?;
                let overtakes = compare(heap, late.0, early.0)? == order.first;
                let run = if overtakes { &mut right } else { &mut left };
                merged.extend(run.split_off_first());
            }
            merged.extend_from_slice(left);
            merged.extend_from_slice(right);
        }
        std::mem::swap(&mut entries, &mut merged);
        merged.clear();
        width *= 2;
    }
    if !order.distinct {
        return Ok(entries);
    }
    for entry in entries {
        match merged.last() {
            Some(&(key, _)) if heap.identical(key, entry.0)? => {}
            _ => merged.push(entry),
        }
    }
    Ok(merged)
}

#[inline]
fn compare(heap: &Heap, left: Cell, right: Cell) -> Outcome<Ordering> {
    match (left.as_small(), right.as_small()) {
        (Some(left), Some(right)) => Ok(left.cmp(&right)),
        _ => heap.compare(left, right),
    }
}

fn sort(
    Context { heap, .. }: &mut Context,
    arguments: &[Cell],
    order: Order,
    key: impl Fn(&Heap, Cell) -> Outcome<Cell>,
) -> Outcome {
    let [list, sorted] = take(arguments);
    let entries = heap.list_items(list)?.into_iter().map(|item| Ok((key(heap, item)?, item)));
    let entries = entries.collect::<Outcome<_>>()?;
    check_partial_list(heap, sorted)?;
    let items: Vec<_> = sort_by_key(heap, entries, order)?.iter().map(|entry| entry.1).collect();
    unify_list(heap, &items, sorted)
}

fn keysort(context: &mut Context, arguments: &[Cell]) -> Outcome {
    sort(context, arguments, Order::BAG, |heap, pair| Ok(key_and_value(heap, pair)?[0]))
}

fn sort_on_argument(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let [position, relation] = take(arguments);
    let index = natural(&context.heap, position)?.checked_sub(1);
    let (first, distinct) = match atom_name(&context.heap, relation)? {
        "@<" | "<" => (Ordering::Less, true),
        "@=<" | "=<" => (Ordering::Less, false),
        "@>" | ">" => (Ordering::Greater, true),
        "@>=" | ">=" => (Ordering::Greater, false),
        _ => return Err(Exception::domain("order", relation)),
    };
    sort(context, &arguments[2..], Order { first, distinct }, |heap, item| match index {
        None => Ok(item),
        Some(_) if !item.is_compound() => Err(Exception::expected("compound", item)),
        Some(index) if index < heap.arguments(item).len() => Ok(heap.argument(item, index)),
        Some(_) => Err(Exception::existence("argument", position)),
    })
}

fn list_to_set(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [list, set] = take(arguments);
    let numbered = heap.list_items(list)?.into_iter().zip(0usize..).collect();
    let mut firsts = sort_by_key(heap, numbered, Order::SET)?;
    firsts.sort_unstable_by_key(|entry| entry.1);
    let items: Vec<_> = firsts.iter().map(|entry| entry.0).collect();
    unify_list(heap, &items, set)
}
