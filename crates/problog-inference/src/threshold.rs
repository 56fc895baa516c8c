//! Stopping the derivations that have become too unlikely.
//!
//! Probabilities are kept as costs, their negated logarithms, so that long proofs do not underflow.

use problog_engine::{Choice, Decision, Derivation, Machine, Observer};

/// How far apart two costs may be and still tie. Sums in different orders differ by rounding.
pub(crate) fn tolerance(cost: f64) -> f64 {
    1e-12 * (1.0 + cost)
}

pub(crate) struct Threshold {
    /// The cost of the current proof up to each of its facts.
    costs: Vec<f64>,
    /// Derivations that cost more than this are stopped.
    highest: f64,
    /// Those that cost more than this tie with the threshold, and are stopped past `longest_tie`.
    tying: f64,
    longest_tie: usize,
    /// The least cost of a stopped derivation; infinite if none that could hold was stopped.
    pub cheapest_stopped: f64,
}

impl Threshold {
    /// Stops nothing until it is given a cost.
    pub(crate) fn new() -> Self {
        Self {
            costs: Vec::new(),
            highest: f64::INFINITY,
            tying: f64::INFINITY,
            longest_tie: usize::MAX,
            cheapest_stopped: f64::INFINITY,
        }
    }

    pub(crate) fn begin_round(&mut self, cost: f64) {
        self.cheapest_stopped = f64::INFINITY;
        self.allow(cost, usize::MAX);
    }

    /// Allows derivations cheaper than `cost`, and those that tie with at most `longest_tie` facts.
    pub(crate) fn allow(&mut self, cost: f64, longest_tie: usize) {
        let margin = if cost.is_finite() { tolerance(cost) } else { 0.0 };
        (self.tying, self.highest, self.longest_tie) = (cost - margin, cost + margin, longest_tie);
    }

    fn cost_of_first(&self, facts: usize) -> f64 {
        facts.checked_sub(1).map_or(0.0, |last| self.costs[last])
    }

    /// The cost of the proof that the machine has just found.
    pub(crate) fn proof_cost(machine: &mut Machine<Self>) -> f64 {
        let facts = machine.proof().len();
        machine.observer().cost_of_first(facts)
    }
}

impl Observer for Threshold {
    const PRUNES: bool = true;
    const LIKELIEST_FIRST: bool = true;

    #[inline]
    fn cost_left(&self, derivation: Derivation) -> f64 {
        self.highest - self.cost_of_first(derivation.proof.len())
    }

    #[inline]
    fn give_up(&mut self, derivation: Derivation, cost: f64) {
        let total = self.cost_of_first(derivation.proof.len()) + cost;
        self.cheapest_stopped = self.cheapest_stopped.min(total);
    }

    #[inline]
    fn decide(&mut self, choice: Choice, derivation: Derivation) -> Decision {
        let facts = derivation.proof.len();
        let cost = self.cost_of_first(facts) - choice.probability.ln();
        let is_out = cost > self.highest || (cost > self.tying && facts >= self.longest_tie);
        if !(is_out && derivation.may_prune) {
            self.costs.truncate(facts);
            self.costs.push(cost);
            return Decision::Assume;
        }
        self.cheapest_stopped = self.cheapest_stopped.min(cost);
        Decision::TooUnlikely
    }
}

/// The costs at which the rounds of a branch and bound search stop.
///
/// A depth-first search alone could wander for ever before its first proof gave it a bound. Each
/// round should cost a few times the one before: less repeats too much, and more overshoots the
/// threshold that was needed, which among hubs is ruinous. The step is steered to that.
pub(crate) struct Deepening {
    pub cost: f64,
    step: f64,
    calls_so_far: u64,
    calls_last_round: u64,
}

impl Deepening {
    const FIRST_STEP: f64 = 0.2;
    const LEAST_STEP: f64 = 0.01;
    const GROWTH: f64 = 3.0;

    /// A goal with several answers is searched in full, as any stopped derivation may hide one.
    pub(crate) fn new(has_one_answer: bool) -> Self {
        let cost = if has_one_answer { Self::FIRST_STEP } else { f64::INFINITY };
        Self { cost, step: Self::FIRST_STEP, calls_so_far: 0, calls_last_round: 0 }
    }

    pub(crate) fn deepen(&mut self, machine: &mut Machine<Threshold>) {
        let calls = machine.calls() - self.calls_so_far;
        let growth = calls as f64 / self.calls_last_round.max(1) as f64;
        let correction = Self::GROWTH.ln() / growth.max(1.01).ln();
        if self.calls_last_round > 0 {
            self.step = (self.step * correction.clamp(0.25, 2.0)).max(Self::LEAST_STEP);
        }
        self.cost = machine.observer().cheapest_stopped.max(self.cost + self.step);
        (self.calls_so_far, self.calls_last_round) = (machine.calls(), calls);
    }
}
