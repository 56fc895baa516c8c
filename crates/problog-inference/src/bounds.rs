//! Bounded approximation: Algorithm 1 of the paper.
//!
//! The proofs above a threshold give a lower bound (d1). Together with the derivations stopped at
//! the threshold they give an upper bound (d2). Unlike in the paper's text, d2 is rebuilt in each
//! round, and an empty d2 stays false, so that a query without proofs ends with [0, 0].
//!
//! The diagram of d2 can be far larger than that of the whole query. Where it outgrows its budget, a
//! looser bound that needs no diagram stands in, and deepening goes on.

use problog_bdd::Scaled;
use problog_engine::{Error, ErrorKind, Goal, Machine};
use problog_syntax::Term;
use problog_trie::ProofTrie;
use rustc_hash::FxHashMap;

use crate::answers::Answers;
use crate::frontier::{Frontier, either, independent_bound};
use crate::task::Task;
use crate::{Bounds, Estimate, Progress, Round};

const FIRST_DIAGRAM_BUDGET: usize = 8 << 20;
/// After a diagram has outgrown its budget, the search must make this many calls for each byte of
/// the next budget, which keeps the failed diagrams to a share of the time.
const CALLS_PER_BUDGET_BYTE: u64 = 2;

/// A d2 of more derivations than this waits while the lower bound rises this many times faster than
/// the last diagram lowered the upper.
const MANY_DERIVATIONS: usize = 1 << 12;
const FASTER: f64 = 10.0;

/// The best bounds on an answer so far.
#[derive(Clone, Copy)]
struct Known {
    lower: f64,
    upper: f64,
    /// How far the last diagram of d2 lowered the upper one.
    gain: f64,
}

struct Deepening<'a, 'g> {
    machine: Machine<'a, Frontier>,
    goal: &'g Goal,
    known: FxHashMap<Term, Known>,
    budget: usize,
    /// The number of calls after which the next diagram of d2 is tried.
    next_attempt: u64,
    /// An upper bound on the stopped derivations of the last round.
    unexplored: f64,
}

pub(crate) fn solve(task: &mut Task, goal: &Goal, settings: Bounds) -> Result<(), Error> {
    let machine = task.machine(goal, Frontier::new())?;
    let (known, budget) = (FxHashMap::default(), FIRST_DIAGRAM_BUDGET);
    let mut deepening =
        Deepening { machine, goal, known, budget, next_attempt: 0, unexplored: 0.0 };
    let mut cost = -settings.first_threshold.ln();
    let mut estimates = vec![interval(goal.term().clone(), 0.0, 1.0, 0)];
    let mut number = 1;
    let ended = loop {
        match deepening.round(task, number, cost) {
            Ok((latest, width)) => {
                estimates = latest;
                if width <= settings.delta {
                    break Ok(());
                }
            }
            Err(error) if error.kind().is_limit() => break Err(error),
            Err(error) => return Err(error),
        }
        cost -= settings.shrink.ln();
        number += 1;
    };
    if !goal.has_one_answer() && deepening.unexplored > 0.0 {
        let message = format!(
            "answers with a probability of up to {:.2e} may be missing",
            deepening.unexplored
        );
        task.program.host().warn(&message, goal.location());
    }
    task.estimates.append(&mut estimates);
    ended
}

fn interval(query: Term, lower: f64, upper: f64, proofs: usize) -> Estimate {
    Estimate { lower: Some(lower), upper: Some(upper), proofs: Some(proofs), ..Estimate::of(query) }
}

impl<'a> Deepening<'a, '_> {
    /// The bounds at one threshold, and the width of the widest.
    fn round(
        &mut self,
        task: &mut Task<'a>,
        number: usize,
        cost: f64,
    ) -> Result<(Vec<Estimate>, f64), Error> {
        task.solver.limits.check()?;
        task.statistics.rounds += 1;
        self.machine.observer().begin_round(cost);
        let mut tries: Answers<ProofTrie> = Answers::default();
        task.search(&mut self.machine, |machine, answer| {
            let d1 = tries.entry(answer);
            let facts = machine.proof().len();
            if machine.observer().is_past(facts) {
                let proof = machine.proof().to_vec();
                machine.observer().stopped.insert(&proof);
            } else {
                d1.insert(machine.proof());
            }
        })?;
        let derivations = std::mem::take(&mut self.machine.observer().stopped);
        let unexplored =
            independent_bound(&derivations, |fact| self.machine.choice_probability(fact));
        let unexplored = (Scaled::from(unexplored) / task.condition.probability).to_f64().min(1.0);
        self.unexplored = unexplored;

        // An answer that has not been found yet is no more likely than the stopped derivations.
        let mut width = if self.goal.has_one_answer() { 0.0 } else { unexplored };
        let mut estimates = Vec::new();
        for (query, d1) in tries.into_terms(&mut self.machine, self.goal)? {
            let lower = task.probability(&d1, &self.machine)?;
            let unknown = Known { lower: 0.0, upper: 1.0, gain: 1.0 };
            let before = self.known.get(&query).copied().unwrap_or(unknown);
            let waits =
                derivations.len() > MANY_DERIVATIONS && lower - before.lower > FASTER * before.gain;
            let d2 = if waits { None } else { self.upper_by_diagram(task, &d1, &derivations)? };
            // Evidence can make the two exclude each other.
            let loose_upper = if task.evidence.is_empty() {
                either(lower, unexplored)
            } else {
                lower + unexplored
            };
            let best = before.upper.min(d2.unwrap_or(loose_upper));
            let gain = d2.map_or(before.gain, |_| before.upper - best);
            self.known.insert(query.clone(), Known { lower, upper: best, gain });
            let upper = best.max(lower);
            let (threshold, proofs, stopped) =
                ((-cost).exp(), Some(d1.len()), Some(derivations.len()));
            task.tell(Progress::Round(Round {
                query: &query,
                number,
                threshold,
                lower,
                upper,
                proofs,
                stopped,
            }));
            width = width.max(upper - lower);
            estimates.push(interval(query, lower, upper, d1.len()));
        }
        Ok((estimates, width))
    }

    /// The probability of d2, if it differs from d1 and its diagram is affordable.
    fn upper_by_diagram(
        &mut self,
        task: &mut Task,
        d1: &ProofTrie,
        derivations: &ProofTrie,
    ) -> Result<Option<f64>, Error> {
        if derivations.is_empty() || self.machine.calls() < self.next_attempt {
            return Ok(None);
        }
        let mut d2 = derivations.clone();
        for proof in d1.proofs() {
            d2.insert(&proof);
        }
        match task.probability_within(&d2, &self.machine, self.budget) {
            Err(error) if matches!(error.kind(), ErrorKind::OutOfMemory | ErrorKind::Backend) => {
                self.budget = self.budget.saturating_mul(4);
                let wait = CALLS_PER_BUDGET_BYTE.saturating_mul(self.budget as u64);
                self.next_attempt = self.machine.calls().saturating_add(wait);
                Ok(None)
            }
            probability => probability.map(Some),
        }
    }
}
