//! Checking the arguments of a builtin, and of a library predicate.

use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Functor, Heap, View, names};

pub(super) const BUILTINS: &[Builtin] = &[Builtin::new("$must_be", 3, must_be)];

/// The first arguments as an array, to bind each to a name.
pub(super) fn take<const N: usize>(arguments: &[Cell]) -> [Cell; N] {
    std::array::from_fn(|index| arguments[index])
}

/// An integer used as a count or a position, so that any past `i64` is as good as the largest.
pub(super) fn integer(heap: &Heap, cell: Cell) -> Outcome<i64> {
    match heap.view(cell) {
        View::Integer(value) => Ok(value),
        View::Big(value) => {
            let limit = if value.sign() == num_bigint::Sign::Minus { i64::MIN } else { i64::MAX };
            Ok(value.try_into().unwrap_or(limit))
        }
        _ => Err(Exception::expected("integer", cell)),
    }
}

pub(super) fn natural(heap: &Heap, cell: Cell) -> Outcome<usize> {
    let value = integer(heap, cell)?;
    if value < 0 {
        return Err(Exception::domain("not_less_than_zero", cell));
    }
    Ok(value.try_into().unwrap_or(usize::MAX))
}

/// `None` for a variable.
pub(super) fn optional_natural(heap: &Heap, cell: Cell) -> Outcome<Option<usize>> {
    if cell.is_variable() { Ok(None) } else { natural(heap, cell).map(Some) }
}

pub(super) fn atom_name(heap: &Heap, cell: Cell) -> Outcome<&str> {
    cell.as_atom().map(|atom| heap.text(atom)).ok_or_else(|| Exception::expected("atom", cell))
}

/// The name and the dereferenced argument of a term such as `quoted(true)`.
pub(super) fn tagged(heap: &Heap, cell: Cell) -> Option<(&str, Cell)> {
    let functor = heap.functor(cell).filter(|functor| functor.arity == 1)?;
    Some((heap.text(functor.name), heap.argument(cell, 0)))
}

pub(super) fn key_and_value(heap: &Heap, pair: Cell) -> Outcome<[Cell; 2]> {
    heap.unpack(pair, names::MINUS).ok_or_else(|| Exception::expected("pair", pair))
}

/// Refuses a term that no binding can make a list.
pub(super) fn check_partial_list(heap: &Heap, cell: Cell) -> Outcome<()> {
    let (_, end) = heap.skip_list(cell)?;
    if end == Cell::NIL || end.is_variable() {
        Ok(())
    } else {
        Err(Exception::wrong_type("list", cell))
    }
}

/// Unifies `target` with the list of `items`.
pub(super) fn unify_list(heap: &mut Heap, items: &[Cell], target: Cell) -> Outcome {
    heap.reserve(2 * items.len())?;
    let list = heap.list(items);
    heap.unify(list, target)
}

/// Runs a helper so that its errors name the library predicate that the user called.
pub(super) fn on_behalf_of<T>(
    heap: &mut Heap,
    (name, arity): (&str, usize),
    helper: impl FnOnce(&mut Heap) -> Outcome<T>,
) -> Outcome<T> {
    helper(heap).map_err(|exception| {
        let predicate = Functor::new(heap.pool.atom(name), arity);
        blame(heap, *exception, predicate)
    })
}

fn blame(heap: &mut Heap, exception: Exception, predicate: Functor) -> Box<Exception> {
    match exception.into_ball(heap, Some(predicate)) {
        Ok(ball) => Box::new(Exception::Thrown(heap.thaw(ball))),
        Err(error) => error.into(),
    }
}

/// `'$must_be'(Type, Term, Name/Arity)`.
fn must_be(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [kind, term, indicator] = take(arguments);
    let Err(exception) = check_type(heap, kind, term) else { return Ok(true) };
    let predicate = heap.unpack(indicator, names::SLASH).and_then(|[name, arity]| {
        Some(Functor::new(name.as_atom()?, arity.as_small()?.try_into().ok()?))
    });
    Err(match predicate {
        Some(predicate) => blame(heap, *exception, predicate),
        None => exception,
    })
}

fn check_type(heap: &Heap, kind: Cell, term: Cell) -> Outcome<()> {
    let name = atom_name(heap, kind)?;
    let holds = match name {
        "atomic" => term.is_atomic(),
        "callable" => term.is_callable(),
        "compound" => term.is_compound(),
        "integer" => term.is_integer(),
        "list" => return heap.list_items(term).map(drop),
        "partial_list" => return check_partial_list(heap, term),
        _ => return Err(Exception::domain("type", kind)),
    };
    if holds { Ok(()) } else { Err(Exception::expected(name, term)) }
}
