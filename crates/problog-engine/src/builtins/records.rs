//! The recorded database, and global variables.

use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap, names};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::stateful("recorda", 3, |context, arguments| record(context, arguments, true, false)),
    Builtin::stateful("recordz", 3, |context, arguments| record(context, arguments, false, false)),
    Builtin::stateful("recordaifnot", 3, |context, arguments| {
        record(context, arguments, true, true)
    }),
    Builtin::stateful("recordzifnot", 3, |context, arguments| {
        record(context, arguments, false, true)
    }),
    Builtin::stateful("erase", 1, erase),
    Builtin::stateful("eraseall", 1, erase_all),
    Builtin::new("$record_keys", 1, record_keys),
    Builtin::new("$record_at", 3, record_at),
    Builtin::new("$newest_record", 1, newest_record),
    Builtin::new("$next_record", 5, next_record),
    Builtin::stateful("nb_setval", 2, set_global),
    Builtin::new("nb_getval", 2, get_global),
];

/// Of a compound key only the name and arity count.
#[inline]
fn key(heap: &mut Heap, key: Cell) -> Outcome<Cell> {
    if key.is_atomic() {
        return Ok(key);
    }
    let functor = heap.functor(key).ok_or_else(Exception::instantiation)?;
    let slots: Vec<Cell> = (0..functor.arity()).map(Cell::slot).collect();
    Ok(heap.pool.compound(functor.name, &slots))
}

/// The key and the serial of `'$record'(Key, Serial)`.
fn referent(heap: &mut Heap, reference: Cell) -> Outcome<(Cell, i64)> {
    let parts = heap.unpack(reference, names::RECORD);
    match parts.and_then(|[key, serial]| Some((key, serial.as_small()?))) {
        Some((name, serial)) => Ok((key(heap, name)?, serial)),
        None => Err(Exception::expected("db_reference", reference)),
    }
}

#[inline(always)]
fn record(context: &mut Context, arguments: &[Cell], at_front: bool, only_if_new: bool) -> Outcome {
    let heap = &mut context.heap;
    let (key, term) = (key(heap, arguments[0])?, heap.freeze(arguments[1])?);
    let Some(serial) = context.database.records.add(key, term, at_front, only_if_new) else {
        return Ok(false);
    };
    let serial = heap.pool.integer(serial);
    let reference = heap.compound(names::RECORD, &[arguments[0], serial]);
    heap.unify(arguments[2], reference)
}

fn erase(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let (key, serial) = referent(&mut context.heap, arguments[0])?;
    let erased = context.database.records.erase(key, serial);
    erased.map(|()| true).ok_or_else(|| Exception::existence("db_reference", arguments[0]))
}

fn erase_all(context: &mut Context, arguments: &[Cell]) -> Outcome {
    context.database.records.erase_all(key(&mut context.heap, arguments[0])?);
    Ok(true)
}

fn record_keys(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let heap = &mut context.heap;
    let keys: Vec<Cell> =
        context.database.records.keys().into_iter().map(|key| heap.thaw(key)).collect();
    let list = heap.list(&keys);
    heap.unify(arguments[0], list)
}

/// `'$record_at'(Reference, Key, Term)`.
fn record_at(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let heap = &mut context.heap;
    let (key, serial) = referent(heap, arguments[0])?;
    let Some(term) = context.database.records.get(key, serial) else { return Ok(false) };
    let (key, term) = (heap.thaw(key), heap.thaw(term));
    Ok(heap.unify(arguments[1], key)? && heap.unify(arguments[2], term)?)
}

fn newest_record(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let newest = context.heap.pool.integer(context.database.records.newest());
    context.heap.unify(arguments[0], newest)
}

/// `'$next_record'(Key, Pattern, After, Serial, Term)`: the next record that may match.
fn next_record(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let heap = &mut context.heap;
    let key = key(heap, arguments[0])?;
    let ground =
        if heap.is_ground(arguments[1])? { Some(heap.freeze(arguments[1])?) } else { None };
    let after = arguments[2].as_small().unwrap_or(i64::MIN);
    let Some((serial, term)) = context.database.records.next(key, after, ground) else {
        return Ok(false);
    };
    let (serial, term) = (heap.pool.integer(serial), heap.thaw(term));
    Ok(heap.unify(arguments[3], serial)? && heap.unify(arguments[4], term)?)
}

fn set_global(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let name = arguments[0].as_atom().ok_or_else(|| Exception::expected("atom", arguments[0]))?;
    context.database.globals.insert(name, context.heap.freeze(arguments[1])?);
    Ok(true)
}

fn get_global(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let name = arguments[0].as_atom().ok_or_else(|| Exception::expected("atom", arguments[0]))?;
    let value = context.database.globals.get(&name);
    let value =
        context.heap.thaw(*value.ok_or_else(|| Exception::existence("variable", arguments[0]))?);
    context.heap.unify(arguments[1], value)
}
