//! Negated logarithms of probabilities, in fixed point.
//!
//! Sums of integers do not depend on their order. So an exact estimate equals what it estimates,
//! and a search can tell a tie from a worse candidate.

pub(super) type Cost = u128;

/// The cost of what cannot hold.
pub(super) const INFINITE: Cost = Cost::MAX;

const ONE: f64 = (1u128 << 64) as f64;

/// The cost of a probability whose negated logarithm is `nats`.
pub(super) fn from_nats(nats: f64) -> Cost {
    (nats * ONE) as Cost
}

pub(super) fn of(probability: f64) -> Cost {
    from_nats(-probability.ln())
}

/// The highest cost that ties with `cost`.
pub(super) fn with_tolerance(cost: Cost) -> Cost {
    cost.saturating_add(from_nats(1e-12 * (1.0 + cost as f64 / ONE)))
}
