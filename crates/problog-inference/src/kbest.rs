//! The k-probability: that of the k most likely proofs, and of all that tie with the k-th.
//!
//! Branch and bound tightens the threshold to the k-th proof found so far. A later, shorter proof
//! can show that several of those were not minimal, so that the threshold was too tight; the round
//! is then run again.

use problog_engine::{Error, Goal};

use crate::Estimate;
use crate::answers::Answers;
use crate::minimal_proofs::MinimalProofs;
use crate::task::Task;
use crate::threshold::{Deepening, Threshold};

pub(crate) fn solve(task: &mut Task, goal: &Goal, k: usize) -> Result<(), Error> {
    let has_one_answer = goal.has_one_answer();
    let mut machine = task.machine(goal, Threshold::new())?;
    let mut deepening = Deepening::new(has_one_answer);
    let mut best: Answers<MinimalProofs> = Answers::default();
    let mut round_cost = deepening.cost;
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
            break;
        }
        if !was_tightened {
            deepening.deepen(&mut machine);
        }
        round_cost = deepening.cost.min(last_cost);
    }
    for (query, mut proofs) in best.into_terms(&mut machine, goal)? {
        proofs.select(k);
        let proofs = proofs.to_trie();
        let probability = task.probability(&proofs, &machine)?;
        task.estimates.push(Estimate::from_proofs(query, probability, proofs.len()));
    }
    Ok(())
}
