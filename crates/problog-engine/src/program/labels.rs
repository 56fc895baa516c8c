//! The labels of probabilistic heads, as numbers.

use crate::arithmetic::evaluate;
use crate::error::{Error, ErrorKind};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap};

/// How far past 1 the heads of an annotated disjunction may sum. Published tables are rounded.
const ROUNDING: f64 = 1e-6;

/// The value of a ground label, which may be an expression such as `1/6`.
pub(crate) fn probability(heap: &mut Heap, label: Cell) -> Outcome<f64> {
    // A computed label may miss its range by a rounding error, as 1 - 0.9 - 0.1 does.
    const SLACK: f64 = 1e-12;
    // ProbLog 1 marks a probability that may be learnt as t(P).
    let tunable = heap.pool.find_atom("t").filter(|_| label.is_compound());
    let label = tunable.and_then(|t| heap.unpack(label, t)).map_or(label, |[value]| value);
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
pub(crate) fn distribution(heap: &mut Heap, labels: &[Cell]) -> Outcome<Vec<f64>> {
    let values =
        labels.iter().map(|&label| probability(heap, label)).collect::<Outcome<Vec<f64>>>()?;
    let sum: f64 = values.iter().sum();
    if sum > 1.0 + ROUNDING * (1.0 + 1e-6) {
        let message =
            format!("the heads of an annotated disjunction sum to {}", (sum * 1e12).round() / 1e12);
        return Err(Error::new(ErrorKind::InvalidValue, message)
            .with_help("they exclude each other, so their sum can be at most 1")
            .into());
    }
    Ok(values
        .into_iter()
        .map(|value| if sum > 1.0 + 1e-12 { value / sum } else { value })
        .collect())
}
