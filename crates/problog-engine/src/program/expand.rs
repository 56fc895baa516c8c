//! From a clause as written, or as asserted, to the plain clauses that the program stores.
//!
//! A probabilistic clause becomes one clause for each head, whose body ends in
//! `'$choice'(Clause, Position, LabelledHeads, Variables)`. All cells here are frozen.

use super::labels;
use crate::compile::MAX_ARITY;
use crate::database::Database;
use crate::error::{Error, ErrorKind};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Functor, Heap, Pool, names};

pub(crate) struct Expanded {
    pub functor: Functor,
    pub arguments: Vec<Cell>,
    pub body: Cell,
    /// Whether the head was negative, so that the clause inhibits it.
    pub inhibits: bool,
}

/// Predicates that no program may define: a clause for one is nearly always a slip, such as a full
/// stop in place of a comma.
fn is_protected(name: &str, arity: usize) -> bool {
    match arity {
        0 => matches!(name, "true" | "fail" | "false" | "!" | "nl"),
        1 if matches!(name, "\\+" | ":-" | "?-" | "var" | "nonvar" | "write") => true,
        2 if matches!(name, "," | ";" | "->" | "*->" | ":-" | "::" | "." | "is" | "=..") => true,
        2 if matches!(name, "=" | "\\=" | "==" | "\\==" | "@<" | "@>" | "@=<" | "@>=") => true,
        2 if matches!(name, "<" | ">" | "=<" | ">=" | "=:=" | "=\\=") => true,
        3 if name == "findall" => true,
        _ => name == "call",
    }
}

/// `0,5::a` reads as the conjunction of `0` and `5::a`.
fn refuse_decimal_comma(heap: &Heap, head: Cell) -> Outcome<()> {
    let is_mistaken = heap.unpack(head, names::COMMA).is_some_and(|[whole, rest]| {
        whole.as_small().is_some() && heap.unpack::<2>(rest, names::ANNOTATION).is_some()
    });
    if !is_mistaken {
        return Ok(());
    }
    let error = Error::new(ErrorKind::Parse, "this probability has a decimal comma");
    Err(error.with_help("write it with a point, as in 0.5::a").into())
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
    refuse_decimal_comma(heap, head)?;
    if is_protected(heap.text(functor.name), functor.arity()) {
        return Err(Exception::permission("modify", "static_procedure", heap.indicator(functor)));
    }
    Ok(functor)
}

/// Whether the functor joins two goals that are part of the same body.
pub(crate) fn is_connective(functor: Functor) -> bool {
    let connectives = [names::COMMA, names::SEMICOLON, names::ARROW, names::SOFT_ARROW];
    functor.arity == 2 && connectives.contains(&functor.name)
}

/// Whether a term with this name and arity is more than a plain fact.
pub(super) fn is_clause_syntax(name: &str, arity: usize) -> bool {
    matches!((name, arity), (":-" | "<-" | "<--" | "-->" | ";" | "::", 2) | ("\\+" | "not", 1))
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

fn split_rule(heap: &Heap, clause: Cell) -> Option<[Cell; 2]> {
    [names::NECK, names::LEFT_ARROW, names::LONG_LEFT_ARROW]
        .into_iter()
        .find_map(|arrow| heap.unpack(clause, arrow))
}

fn conjoin(pool: &mut Pool, first: Cell, second: Cell) -> Cell {
    if first == Cell::TRUE { second } else { pool.compound(names::COMMA, &[first, second]) }
}

fn list(pool: &mut Pool, items: &[Cell]) -> Cell {
    items.iter().rfold(Cell::NIL, |tail, &item| pool.compound(names::DOT, &[item, tail]))
}

/// The heads of a clause, each with its label if it has one.
fn heads(heap: &Heap, head: Cell, in_lpad: bool) -> Vec<(Option<Cell>, Cell)> {
    let mut found = Vec::new();
    let mut pending = vec![head];
    while let Some(head) = pending.pop() {
        if let Some([first, rest]) = heap.unpack(head, names::SEMICOLON) {
            pending.extend([rest, first]);
        } else if let Some([label, head]) = heap.unpack(head, names::ANNOTATION) {
            found.push((Some(label), head));
        } else if let Some([head, label]) = heap.unpack(head, names::COLON).filter(|_| in_lpad) {
            found.push((Some(label), head));
        } else {
            found.push((None, head));
        }
    }
    found
}

pub(crate) fn expand(
    heap: &mut Heap,
    clause: Cell,
    database: &mut Database,
) -> Outcome<Vec<Expanded>> {
    let mut clause = clause;
    // P::(Head :- Body) is P::Head :- Body.
    if let Some([label, rule]) = heap.unpack(clause, names::ANNOTATION)
        && let Some([head, body]) = split_rule(heap, rule)
    {
        let head = heap.pool.compound(names::ANNOTATION, &[label, head]);
        clause = heap.pool.compound(names::NECK, &[head, body]);
    }
    let [head, body] = split_rule(heap, clause).unwrap_or([clause, Cell::TRUE]);
    check_body(heap, body)?;
    let heads = heads(heap, head, database.in_lpad);
    if let [(None, head)] = heads[..] {
        let (head, body) = lower_aggregate(heap, clause, head, body)?;
        return Ok(vec![plain(heap, head, body)?]);
    }
    let Some(labels) = heads.iter().map(|(label, _)| *label).collect::<Option<Vec<Cell>>>() else {
        heads.iter().try_for_each(|&(_, head)| refuse_decimal_comma(heap, head))?;
        let error =
            Error::new(ErrorKind::InvalidValue, "a head of this disjunction has no probability");
        return Err(error.with_help("write it as 0.3::a; 0.7::b").into());
    };
    labels::written(heap, &labels)?;

    database.labelled_clauses += 1;
    let pool = &mut heap.pool;
    let label = |(&label, &(_, head)): (&Cell, &(_, Cell))| {
        pool.compound(names::ANNOTATION, &[label, head])
    };
    let labelled: Vec<Cell> = labels.iter().zip(&heads).map(label).collect();
    let labelled = list(pool, &labelled);
    let slots: Vec<Cell> = (0..pool.variable_count(clause)).map(Cell::slot).collect();
    let variables = pool.compound(names::VARIABLES, &slots);
    let mut clauses = Vec::new();
    for (position, &(_, head)) in heads.iter().enumerate() {
        let is_nothing = head.as_atom().is_some_and(|name| matches!(heap.text(name), "" | "null"));
        if !(database.in_lpad && is_nothing) {
            let number = Cell::count(database.labelled_clauses);
            let choice = heap
                .pool
                .compound(names::CHOICE, &[number, Cell::count(position), labelled, variables]);
            let body = conjoin(&mut heap.pool, body, choice);
            clauses.push(plain(heap, head, body)?);
        }
    }
    Ok(clauses)
}

fn plain(heap: &mut Heap, head: Cell, body: Cell) -> Outcome<Expanded> {
    let negated = [names::NOT, names::NOT_WORD].into_iter().find_map(|not| heap.unpack(head, not));
    // `not(Goal) :- ...` is a user's own negation.
    let negated = negated.filter(|[inner]| inner.as_slot().is_none());
    let head = negated.map_or(head, |[head]| head);
    let functor = head_functor(heap, head)?;
    Ok(Expanded {
        functor,
        arguments: heap.arguments(head).to_vec(),
        body,
        inhibits: negated.is_some(),
    })
}

/// `h(Group, max<X>) :- Body` is `h(Group, R) :- aggregate(max, X, [Group], Body, ([Group], R))`.
fn lower_aggregate(heap: &mut Heap, clause: Cell, head: Cell, body: Cell) -> Outcome<(Cell, Cell)> {
    let (scope, inner) =
        heap.unpack(head, names::COLON).map_or((None, head), |[s, h]| (Some(s), h));
    let mut arguments = heap.arguments(inner).to_vec();
    let aggregate = |(position, &argument): (usize, &Cell)| {
        Some((position, heap.unpack(argument, names::AGGREGATE)?))
    };
    let aggregates: Vec<(usize, [Cell; 2])> =
        arguments.iter().enumerate().filter_map(aggregate).collect();
    let (Some(functor), &[(position, [function, value])]) = (heap.functor(inner), &aggregates[..])
    else {
        if aggregates.is_empty() {
            return Ok((head, body));
        }
        return Err(Error::new(ErrorKind::Unsupported, "a head can have only one aggregate").into());
    };
    let pool = &mut heap.pool;
    let result = Cell::slot(pool.variable_count(clause));
    arguments.remove(position);
    let group = list(pool, &arguments);
    arguments.insert(position, result);
    let inner = pool.compound(functor.name, &arguments);
    let head = scope.map_or(inner, |scope| pool.compound(names::COLON, &[scope, inner]));
    let (name, pair) = (pool.atom("aggregate"), pool.compound(names::COMMA, &[group, result]));
    Ok((head, pool.compound(name, &[function, value, group, body, pair])))
}
