//! The bounds on one query at one threshold.
//!
//! The proofs above the threshold give a lower bound. A [`Cut`] gives both bounds: it keeps the
//! choices that are called before a derivation falls under the threshold.

use problog_bdd::{BddError, Scaled};
use problog_circuit::{CircuitError, joint, marginals};
use problog_ground::{Choice, GroundProgram, Literal};
use rustc_hash::FxHashSet;

use super::cost::Cost;
use super::cut::{Cut, Mode};
use super::interval::{Interval, Mass, Masses};
use super::landmarks::Landmarks;
use super::leaves::Ties;
use super::monotone::Monotone;
use super::ranking::Wanted;
use super::{Resources, best, disjunction};

/// How many nodes of the budget it takes to afford one proof.
const NODES_PER_PROOF: usize = 1 << 9;

/// How often a cut that is over budget is halved.
const RETREATS: usize = 3;

pub(super) struct Round<'a> {
    pub program: &'a GroundProgram,
    pub evidence: &'a [Literal],
    pub highest_cost: Cost,
    /// Whether the lower bound comes from the proofs alone.
    pub is_like_the_paper: bool,
    /// Whether it is an error to leave out a proof above the threshold.
    pub needs_all_proofs: bool,
    pub for_cuts: Resources<'a>,
    pub for_proofs: Resources<'a>,
}

/// `None` for a computation that was too large.
pub(super) fn if_affordable<T>(result: Result<T, CircuitError>) -> Result<Option<T>, CircuitError> {
    match result {
        Err(CircuitError::Diagram(BddError::OutOfMemory | BddError::TooManyVariables { .. })) => {
            Ok(None)
        }
        result => result.map(Some),
    }
}

impl Round<'_> {
    /// Tells whether the budget sufficed for all that the threshold lets through.
    pub(super) fn narrow(
        &self,
        query: Literal,
        interval: &mut Interval,
    ) -> Result<bool, CircuitError> {
        let proved = if self.needs_all_proofs {
            self.proved(query, usize::MAX, usize::MAX)?
        } else {
            let nodes = self.for_proofs.limits.max_nodes();
            if_affordable(self.proved(query, nodes / NODES_PER_PROOF, nodes))?
                .unwrap_or(Scaled::ZERO)
        };
        interval.narrow(Masses {
            evidence: if self.evidence.is_empty() { Mass::CERTAIN } else { Mass::UNKNOWN },
            with_query: Mass { least: proved, ..Mass::UNKNOWN },
            without_query: Mass::UNKNOWN,
        });

        let (choices, above) = self.choices(query);
        if interval.largest_cut >= Some(above) && above < choices.len() {
            return Ok(true);
        }
        let mut size = above;
        for _ in 0..=RETREATS {
            let narrowed = match size == choices.len() {
                true => self.by_whole_program(query, interval),
                false => self.by_cut(query, &choices[..size], proved, interval),
            };
            if if_affordable(narrowed)?.is_some() {
                interval.largest_cut = Some(size);
                return Ok(size == above);
            }
            size = size.midpoint(interval.largest_cut.unwrap_or(0));
            if Some(size) <= interval.largest_cut {
                break;
            }
        }
        Ok(false)
    }

    /// The probability of the best proofs of query and evidence that are above the threshold.
    fn proved(
        &self,
        query: Literal,
        count: usize,
        max_steps: usize,
    ) -> Result<Scaled, CircuitError> {
        let goal = [&[query], self.evidence].concat();
        let monotone = Monotone::new(self.program, &[&goal], Ties::Stay);
        let wanted = Wanted { count, with_ties: false, highest_cost: self.highest_cost };
        let proofs = best::proofs(&monotone, wanted, max_steps, &self.for_proofs)?;
        disjunction::scaled_probability(self.program, &proofs, &self.for_proofs)
    }

    /// The choices in the order in which they are called, and how many are above the threshold.
    fn choices(&self, query: Literal) -> (Vec<Choice>, usize) {
        let atoms = self.evidence.iter().chain([&query]).map(|literal| [literal.atom().into()]);
        let atoms: Vec<[Literal; 1]> = atoms.collect();
        let goals: Vec<&[Literal]> = atoms.iter().map(|goal| &goal[..]).collect();
        let monotone = Monotone::new(self.program, &goals, Ties::Stay);
        let Landmarks { mut called, call_times, .. } = Landmarks::new(&monotone);
        let mut seen = FxHashSet::default();
        called.retain(|&leaf| seen.insert(monotone.leaves.choice(leaf)));
        let above = called.partition_point(|&leaf| call_times[leaf as usize] <= self.highest_cost);
        (called.into_iter().map(|leaf| monotone.leaves.choice(leaf)).collect(), above)
    }

    fn by_whole_program(
        &self,
        query: Literal,
        interval: &mut Interval,
    ) -> Result<(), CircuitError> {
        let Resources { backend, limits, .. } = self.for_cuts;
        for exact in marginals(self.program, &[query], self.evidence, backend, limits)? {
            if self.is_like_the_paper {
                interval.intersect(0.0, exact);
            } else {
                interval.settle(exact);
            }
        }
        Ok(())
    }

    fn by_cut(
        &self,
        query: Literal,
        kept: &[Choice],
        proved: Scaled,
        interval: &mut Interval,
    ) -> Result<(), CircuitError> {
        let mut cut = Cut::new(self.program, kept);
        let mut events = Vec::new();
        for extra in [&[][..], &[query], &[!query]] {
            for mode in [Mode::Surely, Mode::Possibly] {
                let literals = self.evidence.iter().chain(extra);
                events.push(literals.map(|&l| cut.literal(l, mode)).collect::<Vec<_>>());
            }
        }
        let events: Vec<&[Literal]> = events.iter().map(Vec::as_slice).collect();
        let values = joint(&cut.finish(), &events, self.for_cuts.backend, self.for_cuts.limits)?;
        let [evidence, mut with_query, without_query] =
            [0, 2, 4].map(|at| Mass { least: values[at], most: values[at + 1] });
        if evidence.most.is_zero() {
            return Err(CircuitError::InconsistentEvidence);
        }
        if self.is_like_the_paper {
            interval.intersect(0.0, with_query.most.to_f64());
        } else {
            with_query.least = if proved > with_query.least { proved } else { with_query.least };
            interval.narrow(Masses { evidence, with_query, without_query });
        }
        Ok(())
    }
}
