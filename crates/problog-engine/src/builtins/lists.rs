//! The list predicates that have one solution and gain from being written in Rust.

use std::cmp::Ordering;

use super::arguments::{on_behalf_of, optional_natural, take, unify_list};
use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("$length", 4, length),
    Builtin::new("memberchk", 2, memberchk),
    Builtin::new("flatten", 2, flatten),
    Builtin::new("max_member", 2, |context, terms| extreme(context, terms, Ordering::Greater)),
    Builtin::new("min_member", 2, |context, terms| extreme(context, terms, Ordering::Less)),
];

/// `'$length'(List, Length, Tail, Count)`. Where `length/2` has many solutions, `Tail` is the
/// variable after the first `Count` items. Otherwise this solves it, and `Tail` is `[]`.
fn length(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let [list, length, tail, count] = take(arguments);
    on_behalf_of(&mut context.heap, ("length", 2), |heap| {
        let wanted = optional_natural(heap, length)?;
        let (known, end) = heap.skip_list(list)?;
        let solved = match wanted {
            _ if end == Cell::NIL => heap.unify(length, Cell::count(known))?,
            _ if !end.is_variable() => return Err(Exception::wrong_type("list", list)),
            Some(wanted) if wanted >= known => {
                let rest = list_of_variables(heap, wanted - known)?;
                heap.unify(end, rest)?
            }
            None if end != length => {
                return Ok(heap.unify(tail, end)? && heap.unify(count, Cell::count(known))?);
            }
            _ => false,
        };
        Ok(solved && heap.unify(tail, Cell::NIL)?)
    })
}

fn list_of_variables(heap: &mut Heap, length: usize) -> Outcome<Cell> {
    heap.reserve(length.saturating_mul(2))?;
    // Built from the front, so that the variables are in the standard order.
    let list = if length == 0 { Cell::NIL } else { Cell::list(heap.top()) };
    for left in (0..length).rev() {
        heap.variable();
        heap.push(if left == 0 { Cell::NIL } else { Cell::list(heap.top() + 1) });
    }
    Ok(list)
}

fn memberchk(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [item, list] = take(arguments);
    let trail_top = heap.trail_top();
    let mut rest = list;
    let mut steps = 0;
    while rest.is_list() {
        if heap.unify(item, heap.argument(rest, 0))? {
            return Ok(true);
        }
        heap.unbind(trail_top);
        heap.step(&mut steps, &[list])?;
        rest = heap.argument(rest, 1);
    }
    if rest.is_variable() {
        let tail = heap.variable();
        let extension = heap.pair(item, tail);
        heap.unify(rest, extension)
    } else if rest == Cell::NIL {
        Ok(false)
    } else {
        Err(Exception::wrong_type("list", rest))
    }
}

fn flatten(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [nested, flat] = take(arguments);
    let mut items = Vec::new();
    let mut pending = vec![nested];
    let mut steps = 0;
    while let Some(cell) = pending.pop() {
        if cell.is_list() {
            heap.step(&mut steps, &[nested])?;
            pending.extend([heap.argument(cell, 1), heap.argument(cell, 0)]);
        } else if cell != Cell::NIL {
            // Shared sublists can make the result exponentially longer than the input.
            if items.len() == items.capacity() {
                heap.reserve(4 * items.len())?;
            }
            items.push(cell);
        }
    }
    unify_list(heap, &items, flat)
}

/// The item that lies furthest to `side` in the standard order.
fn extreme(Context { heap, .. }: &mut Context, arguments: &[Cell], side: Ordering) -> Outcome {
    let [result, list] = take(arguments);
    let mut items = heap.list_items(list)?.into_iter();
    let Some(mut best) = items.next() else { return Ok(false) };
    for item in items {
        if heap.compare(item, best)? == side {
            best = item;
        }
    }
    heap.unify(result, best)
}
