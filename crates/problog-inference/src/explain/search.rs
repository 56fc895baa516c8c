//! Searching for proofs within a budget: all of them, or the best.

use problog_engine::{Choice, Decision, Derivation, Error, ErrorKind, Goal, Machine, Observer};
use problog_syntax::Term;
use problog_trie::ProofTrie;

use crate::answers::Answers;
use crate::minimal_proofs::MinimalProofs;
use crate::task::Task;
use crate::threshold::{Deepening, Threshold, tolerance};

/// Checking a visited list of this length costs as much as a step.
const FACTS_PER_STEP: usize = 16;

/// Assumes every choice until its work is spent.
pub(super) struct Metered {
    pub work_left: usize,
}

impl Observer for Metered {
    fn decide(&mut self, _: Choice, derivation: Derivation) -> Decision {
        self.work_left = self.work_left.saturating_sub(1 + derivation.proof.len() / FACTS_PER_STEP);
        if self.work_left == 0 { Decision::Unexpected } else { Decision::Assume }
    }
}

/// Every proof of every answer, unless that is more than the work allows.
pub(super) fn all_proofs<'a>(
    task: &mut Task<'a>,
    machine: &mut Machine<'a, Metered>,
    goal: &Goal,
    work: usize,
) -> Result<Option<Vec<(Term, ProofTrie)>>, Error> {
    let mut tries: Answers<ProofTrie> = Answers::default();
    machine.observer().work_left = work;
    machine.start(goal);
    let ended = task.search(machine, |machine, answer| {
        tries.entry(answer).insert(machine.proof());
        // What is kept costs far more later than it did to find.
        let length = machine.proof().len();
        let left = &mut machine.observer().work_left;
        *left = left.saturating_sub(length).max(1);
    });
    if machine.observer().work_left == 0 {
        return Ok(None);
    }
    ended
        .and_then(|()| tries.into_terms(machine, goal))
        .map(Some)
        .map_err(|e| e.at(goal.location()))
}

pub(super) struct Best {
    pub proofs: ProofTrie,
    /// No other proof costs less than this.
    pub complete_to: f64,
    /// Whether the search was cut short.
    pub is_spent: bool,
}

/// The `count` best proofs of a goal with one answer. It is [`kbest`](crate::kbest) without the ties,
/// which may be countless, and it keeps what it has if the machine's work runs out.
pub(super) fn best_proofs(
    task: &Task,
    machine: &mut Machine<Threshold>,
    goal: &Goal,
    count: usize,
) -> Result<Best, Error> {
    let (mut deepening, mut proofs) = (Deepening::new(true), MinimalProofs::default());
    let (mut round_cost, mut complete_to) = (deepening.cost, 0.0);
    machine.start(goal);
    let is_spent = loop {
        machine.observer().begin_round(round_cost);
        let reached = match round(machine, &mut proofs, count, round_cost) {
            Err(error) if error.kind() == ErrorKind::OutOfMemory => {
                task.solver.limits.check()?;
                break true;
            }
            ended => ended.map_err(|error| error.at(goal.location()))?,
        };
        let last_cost = proofs.select(count).unwrap_or(f64::INFINITY);
        let was_tightened = reached < round_cost;
        let is_exhausted = !was_tightened && machine.observer().cheapest_stopped.is_infinite();
        complete_to = if is_exhausted { last_cost } else { last_cost.min(reached) };
        if last_cost <= reached || is_exhausted {
            break false;
        }
        if !was_tightened {
            deepening.deepen(machine);
        }
        round_cost = deepening.cost.min(last_cost);
    };
    complete_to = complete_to.min(proofs.select(count).unwrap_or(f64::INFINITY));
    Ok(Best { proofs: proofs.to_trie(), complete_to, is_spent })
}

/// Gives the cost below which it has seen every proof.
fn round(
    machine: &mut Machine<Threshold>,
    proofs: &mut MinimalProofs,
    count: usize,
    mut cost: f64,
) -> Result<f64, Error> {
    machine.restart();
    while machine.next_answer()?.is_some() {
        let its_cost = Threshold::proof_cost(machine);
        proofs.add(machine.proof(), its_cost);
        if proofs.is_due(count)
            && let Some(last) = proofs.select(count).filter(|&last| last <= cost + tolerance(cost))
        {
            cost = cost.min(last);
            machine.observer().allow(cost, 0);
        }
        machine.skip_longer_proofs();
    }
    Ok(cost)
}
