//! Evaluating an expression that is a term on the heap.

use std::f64::consts;

use super::{Binary, Number, Unary};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Functor, Heap};

/// A function that waits for the value of an operand.
enum Waiting {
    Operand(Unary),
    /// Holds the right operand, not yet evaluated.
    Left(Binary, Cell),
    /// Holds the value of the left operand.
    Right(Binary, Number),
}

/// The value of an expression, as `is/2` gives it.
#[inline]
pub(crate) fn evaluate(heap: &mut Heap, expression: Cell) -> Outcome<Number> {
    let expression = heap.deref(expression);
    match Number::of(heap, expression) {
        Some(number) => Ok(number),
        None => evaluate_tree(heap, expression),
    }
}

#[inline(never)]
fn evaluate_tree(heap: &mut Heap, root: Cell) -> Outcome<Number> {
    let mut waiting = Vec::new();
    let mut steps = 0;
    let mut next = root;
    loop {
        while next.is_structure() {
            heap.step(&mut steps, &[root])?;
            waiting.push(function(heap, next).ok_or_else(|| not_evaluable(heap, next))?);
            next = heap.argument(next, 0);
        }
        let mut value = leaf(heap, next)?;
        next = loop {
            value = match waiting.pop() {
                None => return Ok(value),
                Some(Waiting::Operand(function)) => function.apply(heap, value)?,
                Some(Waiting::Right(function, left)) => function.apply(heap, left, value)?,
                Some(Waiting::Left(function, right)) => {
                    waiting.push(Waiting::Right(function, value));
                    break right;
                }
            };
        };
    }
}

fn function(heap: &Heap, structure: Cell) -> Option<Waiting> {
    let Functor { name, arity } = heap.functor(structure)?;
    match arity {
        1 => Some(Waiting::Operand(Unary::named(heap.text(name))?)),
        2 => Some(Waiting::Left(Binary::named(heap.text(name))?, heap.argument(structure, 1))),
        _ => None,
    }
}

fn leaf(heap: &mut Heap, cell: Cell) -> Outcome<Number> {
    if let Some(number) = Number::of(heap, cell) {
        Ok(number)
    } else if let Some(name) = cell.as_atom() {
        constant(heap.text(name)).ok_or_else(|| not_evaluable(heap, cell))
    } else if let Some(text) = cell.as_string() {
        code_of(heap.text(text)).ok_or_else(|| Exception::wrong_type("character", cell))
    } else if cell.is_list() {
        let (item, rest) = (heap.argument(cell, 0), heap.argument(cell, 1));
        if rest != Cell::NIL {
            return Err(Exception::wrong_type("[]", cell));
        }
        let code = item.as_atom().and_then(|name| code_of(heap.text(name)));
        code.or_else(|| Number::of(heap, item))
            .ok_or_else(|| Exception::expected("character", item))
    } else {
        Err(Exception::instantiation())
    }
}

fn code_of(text: &str) -> Option<Number> {
    text.parse::<char>().ok().map(|character| Number::Integer(u32::from(character).into()))
}

fn constant(name: &str) -> Option<Number> {
    Some(match name {
        "pi" => Number::Float(consts::PI),
        "e" => Number::Float(consts::E),
        "inf" | "infinite" => Number::Float(f64::INFINITY),
        "nan" => Number::Float(f64::NAN),
        "epsilon" => Number::Float(f64::EPSILON),
        "max_integer" => Number::Integer(i64::MAX),
        "min_integer" => Number::Integer(i64::MIN),
        _ => return None,
    })
}

fn not_evaluable(heap: &mut Heap, term: Cell) -> Box<Exception> {
    let culprit = heap.functor(term).map_or(term, |functor| heap.indicator(functor));
    Exception::wrong_type("evaluable", culprit)
}
