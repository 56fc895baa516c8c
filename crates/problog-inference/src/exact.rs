//! Exact inference: every proof into a trie, and the probability of their disjunction.

use std::time::Instant;

use problog_engine::{AssumeAll, Error, Goal};

use crate::Estimate;
use crate::task::Task;

pub(crate) fn solve(task: &mut Task, goal: &Goal) -> Result<(), Error> {
    task.reached.next_since = Some(Instant::now());
    task.reached.next_estimate = task.estimates.len();
    let mut machine = task.machine(goal, AssumeAll)?;
    for (query, proofs) in task.all_proofs(&mut machine, goal)? {
        let probability = task.probability(&proofs, &machine)?;
        task.estimates.push(Estimate::from_proofs(query, probability, proofs.len()));
    }
    task.reached.goals += 1;
    Ok(())
}
