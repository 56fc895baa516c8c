//! From a clause as written, or as asserted, to what the program stores.

use crate::arithmetic::evaluate;
use crate::compile::MAX_ARITY;
use crate::error::{Error, ErrorKind};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Functor, Heap, names};

/// A clause without annotations. All its cells are frozen.
pub(crate) struct Expanded {
    pub functor: Functor,
    pub head: Cell,
    pub body: Cell,
}

/// Predicates that no program may define: a clause for one is nearly always a slip, such as a full
/// stop in place of a comma.
pub(crate) fn is_protected(name: &str, arity: usize) -> bool {
    match arity {
        0 => matches!(name, "true" | "fail" | "false" | "!" | "nl"),
        1 if matches!(name, "\\+" | ":-" | "?-" | "var" | "nonvar" | "write" | "throw") => true,
        2 if matches!(name, "," | ";" | "->" | "*->" | ":-" | "::" | "." | "is" | "=..") => true,
        2 if matches!(name, "=" | "\\=" | "==" | "\\==" | "@<" | "@>" | "@=<" | "@>=") => true,
        2 if matches!(name, "<" | ">" | "=<" | ">=" | "=:=" | "=\\=") => true,
        3 if matches!(name, "catch" | "findall") => true,
        _ => name == "call",
    }
}

/// The functor of a term that is to be a head.
pub(crate) fn head_functor(heap: &mut Heap, head: Cell) -> Outcome<Functor> {
    let Some(functor) = heap.functor(head) else {
        let is_variable = head.as_slot().is_some() || head.is_variable();
        return Err(if is_variable {
            Exception::instantiation()
        } else {
            Exception::wrong_type("callable", head)
        });
    };
    if functor.arity() > MAX_ARITY {
        return Err(Exception::representation("max_procedure_arity"));
    }
    if is_protected(heap.text(functor.name), functor.arity()) {
        return Err(Exception::permission("modify", "static_procedure", heap.indicator(functor)));
    }
    Ok(functor)
}

/// The value of a ground label, which may be an expression such as `1/6`.
pub(crate) fn probability(heap: &mut Heap, label: Cell) -> Outcome<f64> {
    let value = match label.as_float() {
        Some(value) => Some(value),
        None => match evaluate(heap, label).map_err(|exception| *exception) {
            Ok(number) => Some(number.to_f64()),
            Err(Exception::Fatal(error)) => return Err(error.into()),
            Err(_) => None,
        },
    };
    // Adding zero turns -0.0 into 0.0.
    value.filter(|value| (0.0..=1.0).contains(value)).map(|value| value + 0.0).ok_or_else(|| {
        let message = format!("{} is not a probability", heap.quote(label));
        Error::new(ErrorKind::InvalidValue, message).with_help("use a number from 0 to 1").into()
    })
}

fn check_body(heap: &Heap, body: Cell) -> Outcome<()> {
    let mut culprit = None;
    heap.pool.visit(body, |goal| {
        if !goal.is_callable() && goal.as_slot().is_none() {
            culprit = Some(goal);
        }
        heap.functor(goal).is_some_and(is_connective)
    });
    culprit.map_or(Ok(()), |goal| Err(Exception::wrong_type("callable", goal)))
}

/// Whether the functor joins two goals that are part of the same body.
pub(crate) fn is_connective(functor: Functor) -> bool {
    let connectives = [names::COMMA, names::SEMICOLON, names::ARROW, names::SOFT_ARROW];
    functor.arity == 2 && connectives.contains(&functor.name)
}

/// Expands a frozen clause. `labelled_clauses` counts the clauses that make choices, so that two
/// equal ones make two.
pub(crate) fn expand(
    heap: &mut Heap,
    clause: Cell,
    labelled_clauses: &mut usize,
) -> Outcome<Expanded> {
    let [head, body] = heap.unpack(clause, names::NECK).unwrap_or([clause, Cell::TRUE]);
    check_body(heap, body)?;
    let has_several_heads = heap.unpack::<2>(head, names::SEMICOLON).is_some();
    let labelled = heap.unpack(head, names::ANNOTATION);
    if has_several_heads || (labelled.is_some() && body != Cell::TRUE) {
        let error = Error::new(ErrorKind::Unsupported, "only a single fact can have a probability")
            .with_help("give the probability to a new fact, and call that fact in the body");
        return Err(error.into());
    }
    let Some([label, head]) = labelled else {
        return Ok(Expanded { functor: head_functor(heap, head)?, head, body });
    };
    if label.is_constant() {
        probability(heap, label)?;
    }
    *labelled_clauses += 1;
    let body = heap.pool.compound(names::CHOICE, &[Cell::count(*labelled_clauses), label, head]);
    Ok(Expanded { functor: head_functor(heap, head)?, head, body })
}
