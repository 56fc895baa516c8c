//! The derivations that one round of bounded approximation stops.
//!
//! The paper stops a derivation at the fact that takes it under the threshold. Here it runs on until
//! it succeeds or needs another fact, and counts only then. Most of a network's links lead nowhere
//! new, so this makes the upper bound both tighter and smaller.

use problog_engine::{Choice, ChoiceId, Decision, Derivation, Observer};
use problog_trie::{Operand, ProofTrie, Step, Top};
use rustc_hash::FxHashSet;

use crate::threshold::tolerance;

pub(crate) struct Frontier {
    /// For each fact of the current proof: the cost up to it, and whether it ends the derivation.
    steps: Vec<(f64, bool)>,
    highest: f64,
    pub stopped: ProofTrie,
    /// If there is such a set, no other fact holds.
    among: Option<FxHashSet<ChoiceId>>,
    /// Once there are none, no further fact holds, so `stopped` does not cover all that was left.
    pub assumptions_left: usize,
}

impl Frontier {
    /// Stops nothing until a round begins.
    pub(crate) fn new() -> Self {
        let (steps, stopped, among) = Default::default();
        Self { steps, highest: f64::INFINITY, stopped, among, assumptions_left: usize::MAX }
    }

    pub(crate) fn begin_round(&mut self, cost: f64) {
        self.highest = cost + tolerance(cost);
        (self.stopped, self.among) = (ProofTrie::new(), None);
    }

    /// Begins a round without a threshold, that finds the proofs made of these facts.
    pub(crate) fn begin_round_among(&mut self, facts: FxHashSet<ChoiceId>) {
        self.begin_round(f64::INFINITY);
        self.among = Some(facts);
    }

    fn last_step(&self, facts: usize) -> (f64, bool) {
        facts.checked_sub(1).map_or((0.0, false), |last| self.steps[last])
    }

    /// Whether the machine's current proof, of this many facts, is under the threshold.
    pub(crate) fn is_past(&self, facts: usize) -> bool {
        self.last_step(facts).1
    }
}

impl Observer for Frontier {
    const PRUNES: bool = true;

    #[inline]
    fn decide(&mut self, choice: Choice, derivation: Derivation) -> Decision {
        let (cost, is_past) = self.last_step(derivation.proof.len());
        if is_past {
            self.stopped.insert(derivation.proof);
            return Decision::Abandon;
        }
        let is_out = choice.probability == 0.0
            || self.assumptions_left == 0
            || self.among.as_ref().is_some_and(|facts| !facts.contains(&choice.id));
        if is_out && derivation.may_prune {
            return Decision::Fails;
        }
        self.assumptions_left = self.assumptions_left.saturating_sub(1);
        let cost = cost - choice.probability.ln();
        self.steps.truncate(derivation.proof.len());
        self.steps.push((cost, cost > self.highest && derivation.may_prune));
        Decision::Assume
    }
}

/// The probability of either of two independent events.
pub(crate) fn either(first: f64, second: f64) -> f64 {
    first + (1.0 - first) * second
}

/// An upper bound on the probability of a set of proofs, in linear time.
///
/// It takes alternatives to be independent. Proofs only ever need facts to hold, so alternatives are
/// positively correlated (Harris's inequality), and their union is at most that likely.
pub(crate) fn independent_bound(proofs: &ProofTrie, probability: impl Fn(ChoiceId) -> f64) -> f64 {
    let script = proofs.translate();
    let mut values: Vec<f64> = Vec::with_capacity(script.steps().len());
    let value = |values: &[f64], operand: Operand| match operand {
        Operand::Fact(fact) => probability(fact),
        Operand::Step(step) => values[step],
    };
    for step in script.steps() {
        values.push(match step {
            Step::And(fact, rest) => value(&values, *fact) * value(&values, *rest),
            Step::Or(operands) => operands.iter().map(|&o| value(&values, o)).fold(0.0, either),
        });
    }
    match script.top() {
        Top::False => 0.0,
        Top::True => 1.0,
        Top::Operand(operand) => value(&values, operand),
    }
}
