//! The probabilities that learning starts from.

use problog_ground::internal::rest_of;
use problog_inference::internal::split_mix;
use problog_syntax::{Term, TermRef};

/// The share that a start of 0 gets, where it could not move otherwise.
const NUDGE: f64 = 1e-3;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Start {
    pub seed: u64,
    /// Whether a disjunction with several heads to learn may also have none.
    pub keeps_rests: bool,
    pub avoids_zeros: bool,
}

pub(crate) fn is_learnable(label: TermRef) -> bool {
    label.functor().is_some_and(|(name, arity)| name == "t" && arity > 0)
}

/// The positions of the labels to learn, and the probability that the others leave to them.
pub(crate) fn learnable_part(labels: &[Term], probabilities: &[f64]) -> (Vec<usize>, f64) {
    let (heads, fixed): (Vec<usize>, Vec<usize>) =
        (0..labels.len()).partition(|&head| is_learnable(labels[head].root()));
    (heads, rest_of(&fixed.iter().map(|&head| probabilities[head]).collect::<Vec<_>>()))
}

impl Start {
    pub(crate) fn has_rest(self, learnable_heads: usize) -> bool {
        self.keeps_rests || learnable_heads < 2
    }

    /// A probability for each head, given those that are `written`. Start values are scaled to fit,
    /// and the labels without one share what is left at random.
    pub(crate) fn of(self, clause: usize, labels: &[Term], written: &[Option<f64>]) -> Vec<f64> {
        // A fixed label that is still a variable may turn out to take everything.
        let mut all: Vec<f64> = written.iter().map(|value| value.unwrap_or(1.0)).collect();
        let (heads, mass) = learnable_part(labels, &all);
        let has_rest = self.has_rest(heads.len());
        let open: Vec<usize> = heads.iter().copied().filter(|&h| written[h].is_none()).collect();
        let given: f64 = heads.iter().filter_map(|&head| written[head]).sum();
        let left = if given < mass { mass - given } else { mass / heads.len() as f64 };

        let weights: Vec<f64> = self.weights(clause, labels).take(open.len() + 1).collect();
        let total: f64 = weights[..open.len() + usize::from(has_rest)].iter().sum();
        open.iter().zip(&weights).for_each(|(&head, weight)| all[head] = left * weight / total);

        let sum = |all: &[f64]| heads.iter().map(|&head| all[head]).sum::<f64>();
        if self.avoids_zeros || (!has_rest && sum(&all) == 0.0) {
            heads.iter().for_each(|&h| all[h] = if all[h] > 0.0 { all[h] } else { NUDGE * mass });
        }
        let total = sum(&all);
        if total > 0.0 && (total >= mass || !has_rest) {
            let wanted = if has_rest && self.avoids_zeros { (1.0 - NUDGE) * mass } else { mass };
            heads.iter().for_each(|&head| all[head] = wanted * (all[head] / total));
        }
        all
    }

    /// Numbers from 0.2 to 1 that depend on the instance, and not on when it is met.
    fn weights(self, clause: usize, labels: &[Term]) -> impl Iterator<Item = f64> + use<> {
        let keys = labels.iter().flat_map(|label| label.root().arguments().skip(1));
        let text: String = keys.map(|key| format!("{key} ")).collect();
        let first = split_mix(split_mix(self.seed) ^ clause as u64);
        let state = text.bytes().fold(first, |state, byte| split_mix(state ^ u64::from(byte)));
        std::iter::successors(Some(split_mix(state)), |&state| Some(split_mix(state)))
            .map(|bits| 0.2 + 0.8 * (bits as f64 / u64::MAX as f64))
    }
}
