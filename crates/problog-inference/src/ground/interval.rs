//! Bounds on a conditional probability, which only ever narrow.

use problog_bdd::Scaled;

/// Bounds on the probability of an event.
#[derive(Clone, Copy)]
pub(super) struct Mass {
    pub least: Scaled,
    pub most: Scaled,
}

impl Mass {
    pub(super) const UNKNOWN: Self = Self { least: Scaled::ZERO, most: Scaled::ONE };
    pub(super) const CERTAIN: Self = Self { least: Scaled::ONE, most: Scaled::ONE };
}

/// What is known of the evidence, and of its parts in which the query does and does not hold.
#[derive(Clone, Copy)]
pub(super) struct Masses {
    pub evidence: Mass,
    pub with_query: Mass,
    pub without_query: Mass,
}

pub(super) struct Interval {
    pub lower: f64,
    pub upper: f64,
    /// Until then there may be no conditional probability at all.
    pub is_evidence_possible: bool,
    /// The most choices that a cut has been evaluated with.
    pub largest_cut: Option<usize>,
}

impl Interval {
    pub(super) fn new(is_evidence_possible: bool) -> Self {
        Self { lower: 0.0, upper: 1.0, is_evidence_possible, largest_cut: None }
    }

    pub(super) fn is_within(&self, delta: f64) -> bool {
        self.is_evidence_possible && (self.upper <= self.lower || self.upper - self.lower <= delta)
    }

    pub(super) fn settle(&mut self, exact: f64) {
        self.is_evidence_possible = true;
        self.intersect(exact, exact);
    }

    /// Rounding must not carry a bound past the other.
    pub(super) fn intersect(&mut self, lower: f64, upper: f64) {
        self.lower = self.lower.max(lower).min(self.upper);
        self.upper = self.upper.min(upper).max(self.lower);
    }

    pub(super) fn narrow(&mut self, masses: Masses) {
        let Masses { evidence, with_query: yes, without_query: no } = masses;
        let surely = if evidence.least > yes.least { evidence.least } else { yes.least };
        if surely.is_zero() {
            return;
        }
        self.is_evidence_possible = true;
        let share =
            |part: Scaled, whole| if part.is_zero() { 0.0 } else { (part / whole).to_f64() };
        self.intersect(
            share(yes.least, yes.least + no.most).max(share(yes.least, evidence.most)),
            share(yes.most, yes.most + no.least).min(share(yes.most, surely)),
        );
    }
}
