//! The k-probability: that of the k most likely proofs, and of all that tie with the k-th.
//!
//! Branch and bound tightens the threshold to the k-th proof found so far. A later, shorter proof
//! can show that several of those were not minimal, so that the threshold was too tight; the round
//! is then run again.

use problog_engine::{Error, Goal, Machine};

use crate::Estimate;
use crate::answers::Answers;
use crate::minimal_proofs::MinimalProofs;
use crate::task::Task;
use crate::threshold::{Deepening, Threshold};

/// A search that may give up does so when it has made this many more calls, and this many times as
/// many, as it took to find the proofs that it has.
const SPARE_CALLS: u64 = 20_000;
const PATIENCE: u64 = 16;

pub(crate) struct Found<'a> {
    /// It has numbered the facts.
    pub machine: Machine<'a, Threshold>,
    /// For each answer, proofs that include the k best.
    pub best: Answers<MinimalProofs>,
    /// Whether it has only the best of fewer than k. To show that a network has no further path can
    /// take a walk along all paths that lead nowhere.
    pub has_given_up: bool,
}

pub(crate) fn search<'a>(
    task: &mut Task<'a>,
    goal: &Goal,
    k: usize,
    may_give_up: bool,
) -> Result<Found<'a>, Error> {
    let has_one_answer = goal.has_one_answer();
    let mut machine = task.machine(goal, Threshold::new())?;
    let mut deepening = Deepening::new(has_one_answer);
    let mut best: Answers<MinimalProofs> = Answers::default();
    let mut round_cost = deepening.cost;
    let (mut count, mut most_calls) = (0, u64::MAX);
    loop {
        task.statistics.rounds += 1;
        machine.observer().begin_round(round_cost);
        // Every proof up to this cost has been seen, and kept unless it was not minimal.
        let mut complete_to = round_cost;
        task.search(&mut machine, |machine, answer| {
            let (proofs, cost) = (best.entry(answer), Threshold::proof_cost(machine));
            proofs.add(machine.proof(), cost);
            if has_one_answer && proofs.is_due(k) {
                complete_to = complete_to.min(proofs.select(k).unwrap_or(f64::INFINITY));
                machine.observer().allow(complete_to, usize::MAX);
            }
        })?;
        let last_cost =
            best.first_mut().and_then(|proofs| proofs.select(k)).unwrap_or(f64::INFINITY);
        let was_tightened = complete_to < round_cost;
        let is_exhausted = !was_tightened && machine.observer().cheapest_stopped.is_infinite();
        if last_cost <= complete_to || is_exhausted {
            return Ok(Found { machine, best, has_given_up: false });
        }
        if !was_tightened {
            let so_far = best.first_mut().map_or(0, |proofs| proofs.count());
            if may_give_up && std::mem::replace(&mut count, so_far) < so_far {
                most_calls = SPARE_CALLS + PATIENCE * machine.calls();
            } else if so_far < k && machine.calls() > most_calls {
                return Ok(Found { machine, best, has_given_up: true });
            }
            deepening.deepen(&mut machine);
        }
        round_cost = deepening.cost.min(last_cost);
    }
}

pub(crate) fn solve(task: &mut Task, goal: &Goal, k: usize) -> Result<(), Error> {
    let Found { mut machine, best, .. } = search(task, goal, k, false)?;
    for (query, mut proofs) in best.into_terms(&mut machine, goal)? {
        proofs.select(k);
        let proofs = proofs.to_trie();
        let probability = task.probability(&proofs, &machine)?;
        task.estimates.push(Estimate::from_proofs(query, probability, proofs.len()));
    }
    Ok(())
}
