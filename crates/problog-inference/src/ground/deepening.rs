//! Bounded approximation: Algorithm 1 of the paper, for ground programs and with evidence.
//!
//! Each round works under a budget, which grows when it does not suffice. From the second round on,
//! the exact values are tried once under each budget, since they may cost less than good bounds.

use problog_bdd::BddError;
use problog_circuit::{CircuitError, marginals};
use problog_ground::{GroundProgram, Literal};

use super::Resources;
use super::cost;
use super::interval::Interval;
use super::meter::Meter;
use super::round::{Round, if_affordable};

const FIRST_BUDGET_BYTES: usize = 4 << 20;
const BUDGET_GROWTH: usize = 2;
/// Backends number their nodes in 32 bits, so a larger budget would only repeat a failure.
const MAX_BUDGET_NODES: usize = 1 << 31;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Deepening {
    /// The width at which an interval is narrow enough.
    pub delta: f64,
    pub first_threshold: f64,
    /// What the threshold is multiplied by after each round.
    pub shrink: f64,
}

/// Narrows the probability of each query given the evidence.
///
/// After each round, `on_round` gets the position of the query, the round's number and threshold,
/// and the lower and upper bound. Rounds go on until the evidence is known to be possible. With no
/// evidence and a `delta` of 1, the one lower bound is that of all proofs above the threshold.
pub(crate) fn bounds(
    program: &GroundProgram,
    queries: &[Literal],
    evidence: &[Literal],
    settings: Deepening,
    resources: &Resources,
    on_round: &mut dyn FnMut(usize, usize, f64, f64, f64),
) -> Result<(), CircuitError> {
    let start = |(position, &query)| (position, query, Interval::new(evidence.is_empty()));
    let mut open: Vec<(usize, Literal, Interval)> = queries.iter().enumerate().map(start).collect();
    let (mut number, mut threshold): (usize, f64) = (1, settings.first_threshold);
    let (mut bytes, mut bytes_of_last_exact) = (FIRST_BUDGET_BYTES, 0);
    while !open.is_empty() {
        let budget = resources.limits.clone().max_bytes(bytes);
        let is_last = budget.max_nodes() >= resources.limits.max_nodes().min(MAX_BUDGET_NODES);
        let limits = if is_last { resources.limits } else { &budget };
        if number > 1 && std::mem::replace(&mut bytes_of_last_exact, bytes) < bytes {
            let queries: Vec<Literal> = open.iter().map(|&(_, query, _)| query).collect();
            let exact = marginals(program, &queries, evidence, resources.backend, limits);
            for ((.., interval), value) in
                open.iter_mut().zip(if_affordable(exact)?.unwrap_or_default())
            {
                interval.settle(value);
            }
        }

        let round = Round {
            program,
            evidence,
            highest_cost: cost::with_tolerance(cost::of(threshold)),
            is_like_the_paper: number == 1 && evidence.is_empty(),
            budget: Resources { limits, ..*resources },
            for_all_proofs: (evidence.is_empty() && settings.delta >= 1.0).then_some(*resources),
        };
        let mut needs_more = false;
        for (position, query, interval) in &mut open {
            Meter::unlimited(resources.should_stop).spend(1)?;
            let has_sufficed = interval.is_within(0.0) || round.narrow(*query, interval)?;
            on_round(*position, number, threshold, interval.lower, interval.upper);
            needs_more |= !(has_sufficed || interval.is_within(settings.delta));
        }
        open.retain(|(.., interval)| !interval.is_within(settings.delta));

        if needs_more && is_last && number > 1 {
            return Err(CircuitError::Diagram(BddError::OutOfMemory));
        }
        // A threshold can fall for very long without reaching the end of a long program.
        if number > 1 && (needs_more || number.is_power_of_two()) {
            bytes = bytes.saturating_mul(BUDGET_GROWTH);
        }
        (number, threshold) = (number + 1, threshold * settings.shrink);
    }
    Ok(())
}
