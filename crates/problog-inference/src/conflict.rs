//! Naming the observations that cannot hold together.

use problog_circuit::{CircuitError, Compiler};
use problog_engine::{Error, ErrorKind, Evidence};
use problog_ground::{GroundProgram, Literal};

use crate::task::Task;

/// Some of `count` observations that conflict, and would not if any one were left out. All of them
/// together must conflict. It takes a binary search for each that it gives, the last first.
pub(crate) fn minimal<E>(
    count: usize,
    mut are_possible: impl FnMut(&[usize]) -> Result<bool, E>,
) -> Result<Vec<usize>, E> {
    let (mut culprits, mut candidates) = (Vec::new(), count);
    while candidates > 0 && (culprits.is_empty() || are_possible(&culprits)?) {
        let (mut first, mut last) = (0, candidates - 1);
        while first < last {
            let middle = first.midpoint(last);
            let tried: Vec<usize> = (0..=middle).chain(culprits.iter().copied()).collect();
            (first, last) =
                if are_possible(&tried)? { (middle + 1, last) } else { (first, middle) };
        }
        culprits.push(first);
        candidates = first;
    }
    Ok(culprits)
}

/// The error for the observations at these positions, at the place of the first.
pub(crate) fn error(evidence: &[Evidence], culprits: &[usize]) -> Error {
    let Some((Evidence { goal, holds, .. }, others)) =
        culprits.split_first().map(|(&first, others)| (&evidence[first], others))
    else {
        return Error::new(ErrorKind::InconsistentEvidence, "the evidence holds in no world");
    };
    let mut message = format!("{} is {holds} in no world", goal.term());
    for (at, &other) in others.iter().rev().enumerate() {
        let Evidence { goal, holds, .. } = &evidence[other];
        let place = goal.location().map(|place| format!(" ({}:{})", place.file(), place.line()));
        let joint = if at == 0 { " where" } else { " and" };
        message += &format!("{joint} {} is {holds}{}", goal.term(), place.unwrap_or_default());
    }
    Error::new(ErrorKind::InconsistentEvidence, message).at(goal.location())
}

impl Task<'_> {
    /// The error for evidence that is known to be impossible. `literals` has one for each of the
    /// task's observations. If a limit ends the search for the culprits, none is named.
    pub(crate) fn conflict(&mut self, program: &GroundProgram, literals: &[Literal]) -> Error {
        let culprits = self.with_diagrams(usize::MAX, |_, backend, limits| {
            Ok(minimal(literals.len(), |positions| {
                let some: Vec<Literal> = positions.iter().map(|&at| literals[at]).collect();
                match Compiler::new(backend, limits).marginals(program, &[], &some).error {
                    None => Ok(true),
                    Some(CircuitError::InconsistentEvidence) => Ok(false),
                    Some(cause) => Err(cause),
                }
            }))
        });
        match culprits {
            Ok(Ok(culprits)) => error(self.evidence, &culprits),
            _ => self.inconsistent_evidence(&CircuitError::InconsistentEvidence.to_string()),
        }
    }
}
