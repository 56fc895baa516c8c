//! The least fixpoint of a cycle, by semi-naive iteration.

use std::collections::VecDeque;
use std::mem;

use super::{Diagrams, Function, Gate};
use crate::error::Stop;

/// A rule of a cycle, whose atoms are numbered from 0.
pub(super) struct Rule {
    pub(super) head: usize,
    /// The conjunction of the literals from outside the cycle.
    pub(super) guard: Function,
    pub(super) members: Vec<usize>,
}

/// The function of each of the `count` atoms. They only grow, so the iteration ends.
pub(super) fn solve(
    diagrams: &Diagrams,
    rules: &[Rule],
    count: usize,
) -> Result<Vec<Function>, Stop> {
    let mut readers = vec![Vec::new(); count];
    // The rules of each atom whose bodies have grown since they were last applied.
    let mut stale = vec![Vec::new(); count];
    for (index, rule) in rules.iter().enumerate() {
        rule.members.iter().for_each(|&member| readers[member].push(index));
        stale[rule.head].extend(rule.members.is_empty().then_some(index));
    }
    let mut pending: VecDeque<usize> = (0..count).filter(|&head| !stale[head].is_empty()).collect();

    let mut functions = vec![Function::Constant(false); count];
    while let Some(head) = pending.pop_front() {
        let mut indices = mem::take(&mut stale[head]);
        diagrams.spend(indices.len())?;
        indices.sort_unstable();
        indices.dedup();
        let mut grown = functions[head].clone();
        for rule in indices.into_iter().map(|index| &rules[index]) {
            let members = rule.members.iter().map(|&member| functions[member].clone());
            let body =
                diagrams.join_all(Gate::And, members.chain([rule.guard.clone()]).collect())?;
            grown = diagrams.join(Gate::Or, &grown, &body)?;
        }
        if diagrams.equal(&grown, &functions[head]) {
            continue;
        }
        functions[head] = grown;
        for &reader in &readers[head] {
            let next = rules[reader].head;
            pending.extend(stale[next].is_empty().then_some(next));
            stale[next].push(reader);
        }
    }
    Ok(functions)
}
