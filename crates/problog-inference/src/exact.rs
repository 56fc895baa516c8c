//! Exact inference: every proof into a trie, and the probability of their disjunction.

use std::time::Instant;

use problog_engine::{AssumeAll, Error, Goal};
use problog_trie::ProofTrie;

use crate::Estimate;
use crate::answers::Answers;
use crate::task::Task;

pub(crate) fn solve(task: &mut Task, goal: &Goal) -> Result<(), Error> {
    task.reached.next_since = Some(Instant::now());
    task.reached.next_estimate = task.estimates.len();
    let mut machine = task.machine(goal, AssumeAll)?;
    let mut tries: Answers<ProofTrie> = Answers::default();
    task.search(&mut machine, |machine, answer| {
        tries.entry(answer).insert(machine.proof());
    })?;
    for (query, proofs) in tries.into_terms(&mut machine, goal)? {
        let probability = task.probability(&proofs, &machine)?;
        task.estimates.push(Estimate::from_proofs(query, probability, proofs.len()));
    }
    task.reached.goals += 1;
    Ok(())
}
