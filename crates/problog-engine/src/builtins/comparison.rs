//! Comparing terms: by the standard order, by unification, and up to the names of variables.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::arguments::{atom_name, take};
use super::terms::substitute;
use super::type_tests::false_if_cyclic;
use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::Cell;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("\\=", 2, |context, terms| Ok(!context.heap.can_unify(terms[0], terms[1])?)),
    Builtin::new("@<", 2, |context, terms| Ok(order(context, terms)?.is_lt())),
    Builtin::new("@>", 2, |context, terms| Ok(order(context, terms)?.is_gt())),
    Builtin::new("@=<", 2, |context, terms| Ok(order(context, terms)?.is_le())),
    Builtin::new("@>=", 2, |context, terms| Ok(order(context, terms)?.is_ge())),
    Builtin::new("compare", 3, compare),
    Builtin::new("=@=", 2, are_variants),
    Builtin::new("\\=@=", 2, |context, terms| Ok(!are_variants(context, terms)?)),
    Builtin::new("subsumes_term", 2, subsumes_term),
    Builtin::new("unify_with_occurs_check", 2, unify_with_occurs_check),
];

fn order(context: &Context, terms: &[Cell]) -> Outcome<Ordering> {
    context.heap.compare(terms[0], terms[1])
}

fn compare(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [result, left, right] = take(arguments);
    if !result.is_variable() && !matches!(atom_name(heap, result)?, "<" | "=" | ">") {
        return Err(Exception::domain("order", result));
    }
    let symbol = heap.atom(match heap.compare(left, right)? {
        Ordering::Less => "<",
        Ordering::Equal => "=",
        Ordering::Greater => ">",
    });
    heap.unify(result, symbol)
}

fn are_variants(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [left, right] = take(arguments);
    let (old, new) = (heap.variables(left)?, heap.variables(right)?);
    if old.len() != new.len() {
        return Ok(false);
    }
    let (top, trail_top) = (heap.top(), heap.trail_top());
    let renamed = substitute(heap, left, &old.into_iter().zip(new).collect())?;
    let identical = heap.identical(renamed, right)?;
    heap.restore(top, trail_top);
    Ok(identical)
}

fn subsumes_term(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [general, specific] = take(arguments);
    let variables = heap.variables(specific)?;
    let trail_top = heap.trail_top();
    let unified = false_if_cyclic(heap.unify(general, specific))?;
    let mut seen = FxHashSet::default();
    let mut values = variables.into_iter().map(|variable| heap.deref(variable));
    let subsumes = unified && values.all(|value| value.is_variable() && seen.insert(value));
    heap.unbind(trail_top);
    Ok(subsumes)
}

fn unify_with_occurs_check(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [left, right] = take(arguments);
    Ok(false_if_cyclic(heap.unify(left, right))? && !heap.is_cyclic(left))
}
