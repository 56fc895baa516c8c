//! Bounds from exact inference on the few choices that matter most.
//!
//! A [`Selection`] gathers proofs of the query, and another gathers cuts, which are proofs of its
//! negation. A [`restriction`] to the choices of the first holds only where the query does, and one to
//! those of the second only where it does not. Both grow until they are too dear.
//!
//! With evidence e, the probability of x is a / (a + b), for a = P(x, e) and b = P(not x, e). That
//! rises with a and falls with b, so restrictions of x, of e and of its negation bound it from below.

mod cone;
mod propagation;
mod restriction;
mod selection;
mod span;
mod witness;
mod worlds;

use problog_bdd::{Backend, BddError, Limits, Scaled};
use problog_circuit::{CircuitError, joint};
use problog_ground::{GroundProgram, Literal};

pub(crate) use self::propagation::propagate;
use self::restriction::Restriction;
pub(crate) use self::selection::Selection;
pub(crate) use self::span::{Bracket, Span};
use super::round::if_affordable;

/// What a step's gain still counts for at the next, so that a side that stalled gets another turn.
const FADING: f64 = 0.1;

/// What one query may use.
#[derive(Clone, Copy)]
pub(crate) struct Effort<'a> {
    pub backend: &'a dyn Backend,
    /// The limits of the next attempt at exact inference. After a failure a smaller one is tried.
    pub attempt: &'a dyn Fn() -> Limits,
    pub should_stop: &'a dyn Fn() -> bool,
}

impl Effort<'_> {
    /// The probability of each conjunction, unless that is too dear.
    fn weigh<const N: usize>(
        &self,
        program: &GroundProgram,
        events: [&[Literal]; N],
    ) -> Result<Option<[Scaled; N]>, CircuitError> {
        let limits = (self.attempt)();
        let mut masses = [Scaled::ZERO; N];
        // Each is compiled by itself, since two restricted cycles would square each other's cost.
        for (mass, event) in masses.iter_mut().zip(events) {
            match if_affordable(joint(program, &[event], self.backend, &limits)) {
                Ok(Some(values)) => *mass = values[0],
                Err(CircuitError::Diagram(BddError::Interrupted)) if !(self.should_stop)() => {
                    return Ok(None);
                }
                other => return other.map(|_| None),
            }
        }
        Ok(Some(masses))
    }
}

/// The search for the largest selection that can be afforded, for one of the two bounds.
struct Side {
    selection: Selection,
    afforded: usize,
    too_dear: Option<usize>,
    /// How much its last steps gained. There is none once it is over.
    promise: Option<f64>,
}

impl Side {
    fn next_size(&self) -> Option<usize> {
        match self.too_dear {
            None => Some(self.afforded.saturating_add(self.afforded / 2 + 1)),
            Some(size) if size - self.afforded <= 1 + self.afforded / 8 => None,
            Some(size) => Some(self.afforded.midpoint(size)),
        }
    }
}

/// Narrows queries of one program, in which no cycle passes through a negation.
pub(crate) struct Squeeze<'a> {
    program: &'a GroundProgram,
    surely_observed: Vec<Literal>,
    possibly_observed: Vec<Literal>,
    /// The selections for the evidence and for its negation, which all queries share.
    condition: Option<[Selection; 2]>,
}

impl<'a> Squeeze<'a> {
    pub(crate) fn new(program: &'a GroundProgram, evidence: &[Bracket]) -> Self {
        let (surely_observed, possibly_observed) =
            evidence.iter().map(|bracket| (bracket.surely, bracket.possibly)).unzip();
        Self { program, surely_observed, possibly_observed, condition: None }
    }

    /// Narrows `span`, which stays valid whatever the result, until `is_enough` accepts it or no more
    /// can be afforded.
    pub(crate) fn narrow(
        &mut self,
        query: Bracket,
        span: &mut Span,
        effort: Effort,
        is_enough: &dyn Fn(Span) -> bool,
    ) -> Result<(), CircuitError> {
        if self.condition.is_none() && !self.surely_observed.is_empty() {
            self.condition = Some(self.condition(effort)?);
        }
        let mut sides = [(query.surely, true), (query.possibly, false)].map(|(literal, holds)| {
            let selection = Selection::new(self.program, &[literal], holds, &self.surely_observed);
            Side { selection, afforded: 0, too_dear: None, promise: Some(1.0) }
        });
        while !is_enough(*span) {
            let is_upper = sides[1].promise > sides[0].promise;
            let side = &mut sides[usize::from(is_upper)];
            let Some(promise) = side.promise.take() else { break };
            let Some(size) = side.next_size() else { continue };
            let Some(size) = side.selection.grow(size, effort.should_stop)? else {
                side.promise = Some(FADING * promise);
                continue;
            };
            let (found, is_last) = self.bound(&side.selection, size, is_upper, effort)?;
            let width = span.upper - span.lower;
            if let Some(Span { lower, upper }) = found {
                *span = Span { lower: span.lower.max(lower), upper: span.upper.min(upper) };
                side.afforded = size;
            } else {
                side.too_dear = Some(size);
            }
            let gain = width - (span.upper - span.lower);
            side.promise = Some(FADING * promise + gain).filter(|_| !is_last || found.is_none());
        }
        Ok(())
    }

    /// Evidence that is cheap enough is left unrestricted.
    fn condition(&self, effort: Effort) -> Result<[Selection; 2], CircuitError> {
        let (surely, possibly) = (&self.surely_observed, &self.possibly_observed);
        let masses = match surely == possibly {
            true => effort.weigh(self.program, [possibly])?.map(|[mass]| mass),
            false => effort.weigh(self.program, [surely, possibly])?.map(|[_, mass]| mass),
        };
        if masses.is_some_and(Scaled::is_zero) {
            return Err(CircuitError::InconsistentEvidence);
        }
        let mut selections = [(surely, true), (possibly, false)]
            .map(|(literals, holds)| Selection::new(self.program, literals, holds, surely));
        if masses.is_some() {
            selections.iter_mut().for_each(Selection::keep_all);
        }
        Ok(selections)
    }

    /// The bound from one selection if it can be afforded, and whether nothing was left out of it.
    fn bound(
        &mut self,
        selection: &Selection,
        size: usize,
        is_upper: bool,
        effort: Effort,
    ) -> Result<(Option<Span>, bool), CircuitError> {
        let mut restriction = Restriction::new(self.program);
        let mut events = [restriction.add(selection, size), Literal::TRUE, Literal::FALSE];
        let mut is_whole = selection.is_whole(size);
        if let Some(condition) = &mut self.condition {
            for (event, selection) in events[1..].iter_mut().zip(condition) {
                selection.grow(size, effort.should_stop)?;
                *event = restriction.add(selection, size);
                is_whole &= selection.is_whole(size);
            }
        }
        let program = restriction.finish(&mut events);
        let [event, observed, refuted] = events;
        // The share of the query, which for the upper bound is what the event leaves.
        let share = if self.condition.is_none() {
            effort.weigh(&program, [&[if is_upper { !event } else { event }]])?.map(|[mass]| mass)
        } else {
            let masses = effort.weigh(&program, [&[event, observed], &[!event, !refuted]])?;
            masses.map(|[with, without]| match is_upper {
                false if with.is_zero() => Scaled::ZERO,
                true if with.is_zero() => Scaled::ONE,
                false => with / (with + without),
                true => without / (with + without),
            })
        };
        let span = share.map(Scaled::to_f64).map(|share| match is_upper {
            true => Span { upper: share, ..Span::UNKNOWN }.widened(),
            false => Span { lower: share, ..Span::UNKNOWN }.widened(),
        });
        Ok((span, is_whole))
    }
}
