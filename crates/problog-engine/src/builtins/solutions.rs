//! The two steps that `bagof/3` takes beyond `findall/3`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arguments::{key_and_value, take, unify_list};
use super::sorting::{Order, sort_by_key};
use super::{Builtin, Context};
use crate::exception::Outcome;
use crate::term::{Cell, names};

pub(super) const BUILTINS: &[Builtin] =
    &[Builtin::new("$free_variables", 4, free_variables), Builtin::new("$bags", 2, bags)];

/// `'$free_variables'(Template, Quantified, Goal, Free)`: `Goal` is `Quantified` without its
/// `^` prefixes, and `Free` lists its variables that are neither in those nor in `Template`.
fn free_variables(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [template, quantified, goal, free] = take(arguments);
    let caret = heap.pool.atom("^");
    let mut variables = heap.variables(quantified)?;
    let mut bound: FxHashSet<Cell> = heap.variables(template)?.into_iter().collect();
    let mut inner = quantified;
    while let Some([existential, body]) = heap.unpack(inner, caret) {
        bound.extend(heap.variables(existential)?);
        inner = body;
    }
    variables.retain(|variable| !bound.contains(variable));
    Ok(heap.unify(goal, inner)? && unify_list(heap, &variables, free)?)
}

/// `'$bags'(Pairs, Bags)`: one `Witness-Items` for all the `Witness-Item` whose witnesses are
/// variants, in the order of the witnesses.
fn bags(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [pairs, result] = take(arguments);
    let mut places = FxHashMap::default();
    let mut keys = Vec::new();
    let mut bags: Vec<(Cell, Vec<Cell>)> = Vec::new();
    for pair in heap.list_items(pairs)? {
        let [witness, item] = key_and_value(heap, pair)?;
        let variant = heap.freeze(witness)?;
        let place = *places.entry(variant).or_insert_with(|| {
            keys.push((variant, bags.len()));
            bags.push((witness, Vec::new()));
            bags.len() - 1
        });
        heap.unify(bags[place].0, witness)?;
        bags[place].1.push(item);
    }
    let sorted = sort_by_key(heap, keys, Order::BAG)?.into_iter().map(|(_, place)| {
        let (witness, items) = &bags[place];
        let items = heap.list(items);
        heap.compound(names::MINUS, &[*witness, items])
    });
    let sorted: Vec<_> = sorted.collect();
    unify_list(heap, &sorted, result)
}
