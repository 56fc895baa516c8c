//! Collecting solutions. Each comes with the code of the literal under which it is one.

use problog_ground::Literal;
use rustc_hash::FxHashMap;

use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::Cell;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("$begin_collection", 2, begin_collection),
    Builtin::new("$collect", 3, collect),
    Builtin::new("$merge_duplicates", 1, merge_duplicates),
    Builtin::new("$end_collection", 3, end_collection),
];

#[derive(Default)]
pub(crate) struct Collection {
    /// Frozen, and with their conditions.
    solutions: Vec<(Cell, Literal)>,
    /// The compounds of the large ones.
    parts: usize,
}

/// `'$begin_collection'(Number, List)`.
fn begin_collection(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let (_, end) = context.heap.skip_list(arguments[1])?;
    if end != Cell::NIL && !end.is_variable() {
        return Err(Exception::wrong_type("list", arguments[1]));
    }
    context.collections.push(Collection::default());
    context.heap.unify(arguments[0], Cell::count(context.collections.len() - 1))
}

/// An exception may have left inner collections unfinished above this one.
fn collection(collections: &mut Vec<Collection>, number: Cell) -> Option<&mut Collection> {
    let number = usize::try_from(number.as_small()?).ok()?;
    collections.truncate(number + 1);
    collections.get_mut(number)
}

/// `'$collect'(Number, Solution, Condition)`.
fn collect(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let solution = context.heap.freeze(arguments[1])?;
    let Some(Collection { solutions, parts }) = collection(&mut context.collections, arguments[0])
    else {
        return Ok(false);
    };
    *parts += context.heap.take_notable_parts();
    context.heap.watch.check_unshared("the collected solutions", *parts)?;
    solutions.push((solution, Literal::from_code(arguments[2].as_small().unwrap_or(0) as u32)));
    if solutions.len().is_power_of_two() {
        context.heap.reserve(6 * solutions.len())?;
    }
    Ok(true)
}

/// Keeps the first of equal solutions, under the condition that any of them is one.
fn merge_duplicates(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let Some(Collection { solutions, .. }) = collection(&mut context.collections, arguments[0])
    else {
        return Ok(false);
    };
    let mut conditions: FxHashMap<Cell, Vec<Literal>> = FxHashMap::default();
    solutions.retain(|&(solution, condition)| {
        let known = conditions.entry(solution).or_default();
        known.push(condition);
        known.len() == 1
    });
    if let Some(ground) = &mut context.ground {
        for (solution, condition) in solutions {
            *condition = ground.disjunction(&conditions[solution]);
        }
    }
    Ok(true)
}

/// `'$end_collection'(Number, Solutions, Conditions)`. The conditions stop at the last real one.
fn end_collection(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let Some(Collection { solutions: collected, .. }) =
        collection(&mut context.collections, arguments[0]).map(std::mem::take)
    else {
        return Ok(false);
    };
    context.collections.pop();
    let heap = &mut context.heap;
    let uncertain = collected.iter().rposition(|&(_, condition)| condition != Literal::TRUE);
    let conditions = collected.iter().take(uncertain.map_or(0, |last| last + 1));
    let conditions: Vec<Cell> =
        conditions.map(|(_, condition)| Cell::count(condition.code() as usize)).collect();
    let solutions: Vec<Cell> = collected.iter().map(|&(solution, _)| heap.thaw(solution)).collect();
    let (solutions, conditions) = (heap.list(&solutions), heap.list(&conditions));
    Ok(heap.unify(arguments[1], solutions)? && heap.unify(arguments[2], conditions)?)
}
