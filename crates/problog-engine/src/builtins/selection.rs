//! The annotated disjunction behind `select_weighted/5`.

use super::arguments::{on_behalf_of, take};
use super::{Builtin, Context};
use crate::arithmetic::evaluate;
use crate::error::{Error, ErrorKind};
use crate::exception::Outcome;
use crate::term::{Cell, Heap, names};

pub(super) const BUILTINS: &[Builtin] =
    &[Builtin::new("$weighted_choice", 5, |Context { heap, .. }, arguments| {
        on_behalf_of(heap, ("select_weighted", 5), |heap| weighted_choice(heap, take(arguments)))
    })];

/// `'$weighted_choice'(Id, Weights, Values, Heads, Key)` fails if no weight is positive. The key is
/// frozen, so that the choice of each value is found in constant time.
fn weighted_choice(heap: &mut Heap, [id, weights, values, heads, key]: [Cell; 5]) -> Outcome {
    let (labels, items) = (heap.list_items(weights)?, heap.list_items(values)?);
    if labels.len() != items.len() {
        let message = format!("there are {} weights for {} values", labels.len(), items.len());
        return Err(Error::new(ErrorKind::InvalidValue, message).into());
    }
    let sizes = labels.iter().map(|&label| weight(heap, label)).collect::<Outcome<Vec<f64>>>()?;
    let instance = heap.named("selection", &[id, weights, values]);
    let instance = heap.freeze(instance)?;
    if !instance.is_constant() {
        let message =
            format!("the selection {} from {} is not ground", heap.quote(id), heap.quote(values));
        return Err(Error::new(ErrorKind::NonGroundProbabilisticClause, message)
            .with_help("bind the identifier and the values before the call")
            .into());
    }
    // Dividing by the largest first keeps the sum finite.
    let largest = sizes.iter().copied().fold(0.0, f64::max);
    if largest == 0.0 {
        return Ok(false);
    }
    let total: f64 = sizes.iter().map(|size| size / largest).sum();
    heap.reserve(10 * items.len())?;
    let label = |(size, item): (f64, Cell)| {
        let parts = [Cell::float(size / largest / total), heap.named("selected", &[id, item])];
        heap.compound(names::ANNOTATION, &parts)
    };
    let labelled: Vec<Cell> = sizes.into_iter().zip(items).map(label).collect();
    let labelled = heap.list(&labelled);
    Ok(heap.unify(heads, labelled)? && heap.unify(key, instance)?)
}

fn weight(heap: &mut Heap, label: Cell) -> Outcome<f64> {
    let value = evaluate(heap, label)?.to_f64();
    if value.is_finite() && value >= 0.0 {
        return Ok(value);
    }
    let message = format!("{} is not a weight", heap.quote(label));
    Err(Error::new(ErrorKind::InvalidValue, message).with_help("use a number from 0 up").into())
}
