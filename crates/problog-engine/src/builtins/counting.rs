//! Relations between integers.

use super::arguments::{integer, optional_natural, take, unify_list};
use super::{Builtin, Context};
use crate::arithmetic::{Binary, Number};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("succ", 2, succ),
    Builtin::new("plus", 3, plus),
    Builtin::new("numlist", 3, numlist),
];

fn combine(heap: &mut Heap, function: Binary, left: Cell, right: Cell) -> Outcome<Cell> {
    let operand = |cell| {
        let number = Number::of(heap, cell).filter(|number| !number.is_float());
        number.ok_or_else(|| Exception::expected("integer", cell))
    };
    let (left, right) = (operand(left)?, operand(right)?);
    Ok(function.apply(heap, left, right)?.into_cell(heap))
}

fn succ(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [smaller, larger] = take(arguments);
    optional_natural(heap, smaller)?;
    let is_zero = optional_natural(heap, larger)? == Some(0);
    Ok(!is_zero && solve_sum(heap, [smaller, Cell::count(1), larger])?)
}

fn plus(context: &mut Context, arguments: &[Cell]) -> Outcome {
    solve_sum(&mut context.heap, take(arguments))
}

fn solve_sum(heap: &mut Heap, [left, right, sum]: [Cell; 3]) -> Outcome {
    let (unknown, value) = if left.is_variable() {
        (left, combine(heap, Binary::Subtract, sum, right)?)
    } else if right.is_variable() {
        (right, combine(heap, Binary::Subtract, sum, left)?)
    } else {
        (sum, combine(heap, Binary::Add, left, right)?)
    };
    heap.unify(unknown, value)
}

fn numlist(Context { heap, .. }: &mut Context, arguments: &[Cell]) -> Outcome {
    let [low, high, list] = take(arguments);
    let span = combine(heap, Binary::Subtract, high, low)?;
    let Ok(span) = usize::try_from(integer(heap, span)?) else { return Ok(false) };
    heap.reserve(span.saturating_mul(3))?;
    let items = (0..=span).map(|offset| combine(heap, Binary::Add, low, Cell::count(offset)));
    let items = items.collect::<Outcome<Vec<_>>>()?;
    unify_list(heap, &items, list)
}
