//! The derivations that one round of bounded approximation stops.
//!
//! The paper stops a derivation at the fact that takes it under the threshold. Here it runs on until
//! it succeeds or needs another fact, and counts only then. Most of a network's links lead nowhere
//! new, so this makes the upper bound both tighter and smaller.

use problog_engine::{Choice, ChoiceId, Decision, Derivation, Observer};
use problog_trie::{Operand, ProofTrie, Step, Top};

use crate::threshold::tolerance;

pub(crate) struct Frontier {
    /// For each fact of the current proof: the cost up to it, and whether it ends the derivation.
    steps: Vec<(f64, bool)>,
    highest: f64,
    pub stopped: ProofTrie,
}

impl Frontier {
    /// Stops nothing until a round begins.
    pub(crate) fn new() -> Self {
        Self { steps: Vec::new(), highest: f64::INFINITY, stopped: ProofTrie::new() }
    }

    pub(crate) fn begin_round(&mut self, cost: f64) {
        self.highest = cost + tolerance(cost);
        self.stopped = ProofTrie::new();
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
        if choice.probability == 0.0 && derivation.may_prune {
            return Decision::Fails;
        }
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
