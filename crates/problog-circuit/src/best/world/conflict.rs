//! Observations that cannot hold together, though any fewer of them can.
//!
//! Whether some observations can hold is far easier to tell than how likely they are, so it is put to
//! the SAT solver first. Exact inference races it, for what has a small circuit but no short proof.

use problog_bdd::BddError;
use problog_ground::{GroundProgram, Literal};

use super::clauses::{Clauses, Verdict};
use super::{BYTES_PER_STEP, FIRST_BYTES, FIRST_BYTES_PER_ATOM};
use crate::alternatives::masses;
use crate::parts::Part;
use crate::{CircuitError, Compiler};

/// Each culprit takes questions about all the others, so a larger conflict is not followed to its end.
const MOST_CULPRITS: usize = 100;

/// Observations that conflict, and would not if any one were left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Conflict {
    /// Their positions, in falling order.
    pub culprits: Vec<usize>,
    /// Whether these are only the last of them.
    pub has_more: bool,
}

/// A conflict among `count` observations, which must conflict all together. Each culprit takes a
/// binary search for the shortest prefix that conflicts with those found before.
pub fn minimal_conflict<E>(
    count: usize,
    mut are_possible: impl FnMut(&[usize]) -> Result<bool, E>,
) -> Result<Conflict, E> {
    let (mut culprits, mut candidates) = (Vec::new(), count);
    while candidates > 0 && (culprits.is_empty() || are_possible(&culprits)?) {
        if culprits.len() == MOST_CULPRITS {
            return Ok(Conflict { culprits, has_more: true });
        }
        let (mut first, mut last) = (0, candidates - 1);
        // In a large conflict the very next is often needed, and then one question is enough.
        let mut middle = last.saturating_sub(1);
        while first < last {
            let tried: Vec<usize> = (0..=middle).chain(culprits.iter().copied()).collect();
            (first, last) =
                if are_possible(&tried)? { (middle + 1, last) } else { (first, middle) };
            middle = first.midpoint(last);
        }
        culprits.push(first);
        candidates = first;
    }
    Ok(Conflict { culprits, has_more: false })
}

impl Compiler<'_> {
    /// A conflict in the evidence, or `None` if all of it can hold.
    ///
    /// # Errors
    ///
    /// If the evidence depends on a cycle through a negation, or a limit is reached.
    #[doc(hidden)]
    pub fn conflict(
        &self,
        program: &GroundProgram,
        evidence: &[Literal],
    ) -> Result<Option<Conflict>, CircuitError> {
        let (program, evidence) = self.simplified(program, evidence)?;
        let mut roots = evidence.clone();
        roots.sort_unstable();
        roots.dedup();
        let part = Part::new(program, roots, Vec::new());
        let mut clauses = Clauses::new(&part, self.limits);
        for (choice, literals) in part.program.choices().zip(clauses.alternatives.clone()) {
            let alternatives = masses(&part.program, &[choice]).into_iter().zip(literals);
            alternatives.filter(|&(mass, _)| mass == 0.0).for_each(|(_, it)| clauses.add([!it]));
        }
        let mut are_possible = |positions: &[usize]| {
            let some: Vec<Literal> = positions.iter().map(|&at| evidence[at]).collect();
            self.can_hold(&part.program, &mut clauses, &some)
        };
        if are_possible(&Vec::from_iter(0..evidence.len()))? {
            return Ok(None);
        }
        minimal_conflict(evidence.len(), are_possible).map(Some)
    }

    fn can_hold(
        &self,
        program: &GroundProgram,
        clauses: &mut Clauses,
        literals: &[Literal],
    ) -> Result<bool, CircuitError> {
        let assumptions: Vec<_> = literals.iter().map(|&it| clauses.literal(it)).collect();
        let by_circuit = |within: &Compiler| match within.ask(program, &[], literals).ended {
            Err(CircuitError::InconsistentEvidence) => Ok(false),
            ended => ended.map(|()| true),
        };
        let mut bytes = FIRST_BYTES + FIRST_BYTES_PER_ATOM * program.atoms().len();
        loop {
            clauses.allow(bytes.min(self.limits.bytes()) / BYTES_PER_STEP);
            match clauses.solve(&assumptions)? {
                Verdict::World(_) => return Ok(true),
                Verdict::Core(_) => return Ok(false),
                Verdict::OutOfSteps => {}
            }
            match self.attempt(bytes, by_circuit)? {
                Some(verdict) => return Ok(verdict),
                None if bytes >= self.limits.bytes() => return Err(BddError::OutOfMemory.into()),
                None => bytes = bytes.saturating_mul(4),
            }
        }
    }
}
