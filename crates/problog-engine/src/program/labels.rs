//! The labels of probabilistic heads, as numbers.

use crate::arithmetic::evaluate;
use crate::error::{Error, ErrorKind};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap, names};

/// How far past 1 the heads of an annotated disjunction may sum. Published tables are rounded.
const ROUNDING: f64 = 1e-6;

/// The start value of `t(Start, Instance...)`, which marks a probability that may be learnt.
fn start_value(heap: &Heap, label: Cell) -> Option<Cell> {
    heap.functor(label).filter(|functor| functor.name == names::TUNABLE)?;
    heap.arguments(label).first().copied()
}

pub(crate) fn is_tunable(heap: &Heap, label: Cell) -> bool {
    start_value(heap, label).is_some()
}

/// Whether the label is `?`, or has a start value.
pub(crate) fn is_marked(heap: &Heap, label: Cell) -> bool {
    label == names::DECISION.cell() || start_value(heap, label).is_some()
}

/// Whether a frozen label has no number: it is `?`, or `t(_)` and its kin.
fn is_open(heap: &Heap, label: Cell) -> bool {
    label == names::DECISION.cell()
        || start_value(heap, label).is_some_and(|start| start.as_slot().is_some())
}

/// Whether a frozen label has no variable but its start value.
pub(crate) fn is_instantiated(heap: &Heap, label: Cell) -> bool {
    label.is_constant()
        || (is_open(heap, label) && heap.arguments(label)[1..].iter().all(|a| a.is_constant()))
}

pub(crate) fn refuse_open(heap: &mut Heap, labels: &[Cell], heads: &[Cell]) -> Outcome<()> {
    let Some(at) = labels.iter().position(|&label| is_open(heap, label)) else { return Ok(()) };
    let (what, help) = if labels[at] == names::DECISION.cell() {
        ("a decision", "use `problog dt`, or give it a probability")
    } else {
        ("yet to be learnt", "use `problog lfi` or `problog learn`, or give it one, as in t(0.5)")
    };
    let message = format!("{} has no probability: it is {what}", heap.quote(heads[at]));
    Err(Error::new(ErrorKind::InvalidValue, message).with_help(help).into())
}

/// The value of a ground label, which may be an expression such as `1/6`.
pub(crate) fn probability(heap: &mut Heap, label: Cell) -> Outcome<f64> {
    // A computed label may miss its range by a rounding error, as 1 - 0.9 - 0.1 does.
    const SLACK: f64 = 1e-12;
    let label = start_value(heap, label).unwrap_or(label);
    let value = match label.as_float() {
        Some(value) => Some(value),
        None => match evaluate(heap, label).map_err(|exception| *exception) {
            Ok(number) => Some(number.to_f64()),
            Err(Exception::Fatal(error)) => return Err(error.into()),
            Err(_) => None,
        },
    };
    match value.filter(|value| (-SLACK..=1.0 + SLACK).contains(value)) {
        // Adding zero turns -0.0 into 0.0.
        Some(value) => Ok(value.clamp(0.0, 1.0) + 0.0),
        None => {
            let message = format!("{} is not a probability", heap.quote(label));
            Err(Error::new(ErrorKind::InvalidValue, message)
                .with_help("use a number from 0 to 1")
                .into())
        }
    }
}

/// The probabilities of the heads of one clause, scaled down if rounding took their sum past 1.
/// The open ones, and having no head, share equally what the others leave.
pub(crate) fn distribution(heap: &mut Heap, labels: &[Cell]) -> Outcome<Vec<f64>> {
    let value =
        |&label: &Cell| (!is_open(heap, label)).then(|| probability(heap, label)).transpose();
    let values = labels.iter().map(value).collect::<Outcome<Vec<Option<f64>>>>()?;
    let sum: f64 = values.iter().flatten().sum();
    if sum > 1.0 + ROUNDING * (1.0 + 1e-6) {
        let message =
            format!("the heads of an annotated disjunction sum to {}", (sum * 1e12).round() / 1e12);
        return Err(Error::new(ErrorKind::InvalidValue, message)
            .with_help("they exclude each other, so their sum can be at most 1")
            .into());
    }
    let share = (1.0 - sum).max(0.0) / (1 + values.iter().filter(|v| v.is_none()).count()) as f64;
    let scaled = |value: f64| if sum > 1.0 + 1e-12 { value / sum } else { value };
    Ok(values.into_iter().map(|value| value.map_or(share, scaled)).collect())
}

/// The value or the start value of each frozen label, unless that has a variable. Start values need
/// not fit beside the others, since a learner scales them.
pub(crate) fn written(heap: &mut Heap, labels: &[Cell]) -> Outcome<Vec<Option<f64>>> {
    let is_fixed = |label: &Cell| label.is_constant() && !is_marked(heap, *label);
    let are_fixed: Vec<bool> = labels.iter().map(is_fixed).collect();
    let fixed = labels.iter().zip(&are_fixed).filter(|(_, is_fixed)| **is_fixed);
    let mut fixed =
        distribution(heap, &fixed.map(|(&label, _)| label).collect::<Vec<_>>())?.into_iter();
    let value = |(&label, is_fixed): (&Cell, bool)| match start_value(heap, label) {
        Some(start) if start.is_constant() => probability(heap, label).map(Some),
        _ => Ok(is_fixed.then(|| fixed.next()).flatten()),
    };
    labels.iter().zip(are_fixed).map(value).collect()
}
