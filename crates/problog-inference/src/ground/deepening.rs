//! Bounded approximation: Algorithm 1 of the paper, for ground programs and with evidence.
//!
//! Each round works under a budget, which grows when it does not suffice. From the second round on,
//! the exact values are tried once under each budget, since they may cost less than good bounds.

use problog_bdd::{BddError, Limits};
use problog_circuit::{CircuitError, marginals};
use problog_ground::{GroundProgram, Literal};

use super::cost;
use super::interval::Interval;
use super::meter::Meter;
use super::round::{Round, if_affordable};
use super::{Bracket, Effort, Resources, Span, Squeeze};

/// A fixpoint takes long to fill its memory, so a failure is cheap only under a small budget.
const FIRST_BUDGET_BYTES: usize = 1 << 17;
/// A set of proofs needs no fixpoint, and gets this many times as much.
const PROOF_BUDGET_FACTOR: usize = 32;
/// On top of the budget for the exact values: no long program has very small diagrams.
const ALLOWANCE_PER_RULE: usize = 512;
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
        let budget = tightened(resources.limits, bytes);
        let limits = budget.as_ref().unwrap_or(resources.limits);
        if number > 1 && std::mem::replace(&mut bytes_of_last_exact, bytes) < bytes {
            let queries: Vec<Literal> = open.iter().map(|&(_, query, _)| query).collect();
            let ample = bytes.saturating_add(ALLOWANCE_PER_RULE * program.rule_count());
            let ample = tightened(resources.limits, ample);
            let limits = ample.as_ref().unwrap_or(resources.limits);
            let exact = marginals(program, &queries, evidence, resources.backend, limits);
            for ((.., interval), value) in
                open.iter_mut().zip(if_affordable(exact)?.unwrap_or_default())
            {
                interval.settle(value);
            }
            let too_wide = open.iter_mut().filter(|(.., known)| !known.is_within(settings.delta));
            for (position, query, interval) in too_wide {
                let resources = Resources { limits, ..*resources };
                let ended = squeeze(program, *query, evidence, interval, settings, &resources);
                if ended.is_err() {
                    on_round(*position, number, threshold, interval.lower, interval.upper);
                }
                ended?;
            }
        }

        let needs_all_proofs = evidence.is_empty() && settings.delta >= 1.0;
        let for_proofs = tightened(resources.limits, bytes.saturating_mul(PROOF_BUDGET_FACTOR));
        let for_proofs = for_proofs.as_ref().filter(|_| !needs_all_proofs);
        let round = Round {
            program,
            evidence,
            highest_cost: cost::with_tolerance(cost::of(threshold)),
            is_like_the_paper: number == 1 && evidence.is_empty(),
            needs_all_proofs,
            for_cuts: Resources { limits, ..*resources },
            for_proofs: Resources { limits: for_proofs.unwrap_or(resources.limits), ..*resources },
        };
        let mut needs_more = false;
        for (position, query, interval) in &mut open {
            Meter::unlimited(resources.should_stop).spend(1)?;
            let has_sufficed = interval.is_within(if number > 1 { settings.delta } else { 0.0 })
                || round.narrow(*query, interval)?;
            on_round(*position, number, threshold, interval.lower, interval.upper);
            needs_more |= !(has_sufficed || interval.is_within(settings.delta));
        }
        open.retain(|(.., interval)| !interval.is_within(settings.delta));

        if needs_more && budget.is_none() && number > 1 {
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

/// Narrows an interval by the choices of likely proofs and cuts, wherever in the program they lie.
fn squeeze(
    program: &GroundProgram,
    query: Literal,
    evidence: &[Literal],
    interval: &mut Interval,
    Deepening { delta, .. }: Deepening,
    &Resources { backend, limits, should_stop }: &Resources,
) -> Result<(), CircuitError> {
    let (program, roots) = program.simplify(&[&[query], evidence].concat())?;
    let roots: Vec<Bracket> = roots.into_iter().map(Bracket::from).collect();
    let effort = Effort { backend, attempt: &|| limits.clone(), should_stop };
    let mut span = Span { lower: interval.lower, upper: interval.upper };
    let is_enough = |span: Span| span.upper - span.lower <= delta || span.is_closed();
    let ended = Squeeze::new(&program, &roots[1..]).narrow(roots[0], &mut span, effort, &is_enough);
    interval.intersect(span.lower, span.upper);
    // A bound above 0 or under 1 takes a world that agrees with the evidence.
    interval.is_evidence_possible |= span != Span::UNKNOWN;
    ended
}

/// `limits` with at most `bytes`, unless that is no tighter.
fn tightened(limits: &Limits, bytes: usize) -> Option<Limits> {
    let tighter = limits.clone().max_bytes(bytes);
    (tighter.max_nodes() < limits.max_nodes().min(MAX_BUDGET_NODES)).then_some(tighter)
}
