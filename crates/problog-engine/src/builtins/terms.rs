//! Building terms, taking them apart and copying them.

use rustc_hash::FxHashMap;

use super::arguments::{check_partial_list, integer, natural, on_behalf_of, take, unify_list};
use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::{Atom, Cell, Functor, Heap};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("functor", 3, functor),
    Builtin::new("$arg", 3, arg),
    Builtin::new("=..", 2, univ),
    Builtin::new("copy_term", 2, copy_term),
    Builtin::new("term_variables", 2, term_variables),
    Builtin::new("numbervars", 3, numbervars),
];

/// The name of a compound; any other term is its own.
fn name_of(heap: &Heap, term: Cell) -> Cell {
    heap.functor(term).map_or(term, |functor| functor.name.cell())
}

/// The atom that names a term of this arity, or `None` where `name` is itself the term.
fn checked_name(name: Cell, arity: usize) -> Outcome<Option<Atom>> {
    if !name.is_atomic() {
        Err(Exception::expected("atomic", name))
    } else if arity == 0 {
        Ok(None)
    } else {
        name.as_atom().map(Some).ok_or_else(|| Exception::wrong_type("atom", name))
    }
}

fn functor(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [term, name, arity] = take(arguments);
    if !term.is_variable() {
        let count = Cell::count(heap.arguments(term).len());
        return Ok(heap.unify(name, name_of(heap, term))? && heap.unify(arity, count)?);
    }
    let arity = natural(heap, arity)?;
    let Some(atom) = checked_name(name, arity)? else { return heap.unify(term, name) };
    heap.reserve(arity)?;
    let compound = heap.begin_compound(Functor::new(atom, arity));
    for _ in 0..arity {
        heap.variable();
    }
    heap.unify(term, compound)
}

/// `arg/3` with a known position.
fn arg(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let [position, term, value] = take(arguments);
    on_behalf_of(&mut context.heap, ("arg", 3), |heap| {
        if !term.is_compound() {
            return Err(Exception::expected("compound", term));
        }
        let index = natural(heap, position)?.checked_sub(1);
        match index.and_then(|index| heap.arguments(term).get(index)) {
            Some(&argument) => heap.unify(argument, value),
            None => Ok(false),
        }
    })
}

fn univ(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [term, list] = take(arguments);
    if !term.is_variable() {
        check_partial_list(heap, list)?;
        let parts = [&[name_of(heap, term)], heap.arguments(term)].concat();
        return unify_list(heap, &parts, list);
    }
    let parts = heap.list_items(list)?;
    let Some((&name, rest)) = parts.split_first() else {
        return Err(Exception::domain("non_empty_list", list));
    };
    let built = checked_name(name, rest.len())?.map_or(name, |atom| heap.compound(atom, rest));
    heap.unify(term, built)
}

fn copy_term(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [original, target] = take(arguments);
    let fresh = heap.variables(original)?.into_iter().map(|old| (old, heap.variable())).collect();
    let copy = substitute(heap, original, &fresh)?;
    heap.unify(copy, target)
}

/// An acyclic term with its variables replaced. The parts that do not change are shared.
pub(super) fn substitute(
    heap: &mut Heap,
    root: Cell,
    replacements: &FxHashMap<Cell, Cell>,
) -> Outcome<Cell> {
    if replacements.is_empty() {
        return Ok(root);
    }
    let mut values = Vec::new();
    let mut pending = vec![(root, false)];
    let mut steps = 0;
    while let Some((cell, leaving)) = pending.pop() {
        let cell = heap.deref(cell);
        match heap.functor(cell).filter(|_| !cell.is_constant()) {
            None => values.push(replacements.get(&cell).copied().unwrap_or(cell)),
            Some(functor) if leaving => {
                let first = values.len() - functor.arity();
                let new = &values[first..];
                let same = (0..new.len()).all(|index| heap.argument(cell, index) == new[index]);
                let value = if same { cell } else { heap.compound(functor.name, new) };
                values.truncate(first);
                values.push(value);
            }
            Some(_) => {
                heap.step(&mut steps, &[])?;
                pending.push((cell, true));
                pending.extend(heap.arguments(cell).iter().rev().map(|&part| (part, false)));
            }
        }
    }
    Ok(values[0])
}

fn term_variables(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [term, list] = take(arguments);
    check_partial_list(heap, list)?;
    let variables = heap.variables(term)?;
    unify_list(heap, &variables, list)
}

fn numbervars(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [term, start, end] = take(arguments);
    let mut next = integer(heap, start)?;
    for variable in heap.variables(term)? {
        let number = heap.pool.integer(next);
        let name = heap.named("$VAR", &[number]);
        heap.bind(variable, name);
        next = next.checked_add(1).ok_or_else(|| Exception::representation("max_integer"))?;
    }
    let next = heap.pool.integer(next);
    heap.unify(end, next)
}
