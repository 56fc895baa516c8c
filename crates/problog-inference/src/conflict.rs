//! Naming the observations that cannot hold together.

use problog_circuit::internal::Conflict;
use problog_circuit::{CircuitError, Compiler};
use problog_engine::{Error, ErrorKind, Evidence, Grounder};
use problog_ground::{GroundProgram, Literal};

use crate::Solver;
use crate::grounding::Grounded;
use crate::recorder::muted;
use crate::task::Task;

/// What the search for a conflict may take for each question. It only words an error.
const MOST_BYTES: usize = 1 << 26;
/// The steps that grounding the evidence may take, where there is no ground program yet.
const MOST_WORK: u64 = 1 << 20;

/// The error for a conflict among the evidence, at the place of its last observation. `proviso` ends
/// the message.
pub fn conflict_error(evidence: &[Evidence], conflict: &Conflict, proviso: &str) -> Error {
    let Some((&last, others)) = conflict.culprits.split_first() else {
        let message = format!("{}{proviso}", CircuitError::InconsistentEvidence);
        let first = evidence.iter().find_map(|seen| seen.goal.location());
        return Error::new(ErrorKind::InconsistentEvidence, message).at(first);
    };
    let (last, others) = (&evidence[last], others.iter().rev().map(|&at| &evidence[at]));
    let claim = |seen: &Evidence| format!("{} is {}", seen.goal.term(), seen.holds);
    let mut message = format!("{} in no world", claim(last));
    for (at, other) in others.clone().enumerate() {
        let place = other.goal.location().map(|place| format!(" ({})", place.source_line()));
        let joint = if at == 0 { "where" } else { "and" };
        message += &format!(" {joint} {}{}", claim(other), place.unwrap_or_default());
    }
    if conflict.has_more {
        message += " and some earlier observations hold";
    }
    let culprits = std::iter::once(last).chain(others);
    let places = culprits.filter_map(|seen| Some((seen, seen.goal.location()?)));
    let error = Error::new(ErrorKind::InconsistentEvidence, message + proviso)
        .at(places.clone().next().map(|(_, place)| place));
    let help = match conflict.culprits.len() {
        1 => return error,
        count if conflict.has_more => {
            format!("more than {count} observations conflict, and these are the last of them")
        }
        count => format!("these {count} observations conflict, and no fewer of them do"),
    };
    places.fold(error.with_help(help), |error, (seen, at)| error.with_related(claim(seen), at))
}

impl Solver {
    /// `None` if the literals can all hold, or a limit ends the search.
    pub(crate) fn conflict(
        &self,
        program: &GroundProgram,
        literals: &[Literal],
    ) -> Option<Conflict> {
        let found = self.with_diagrams(MOST_BYTES, |backend, limits| {
            Ok(Compiler::new(backend, limits).conflict(program, literals))
        });
        found.ok()?.ok()?
    }
}

impl Task<'_> {
    /// The error for a conflict among the task's observations.
    pub(crate) fn blame(&self, conflict: &Conflict) -> Error {
        conflict_error(self.evidence, conflict, "")
    }

    /// The error for the observation at this position, which holds in no world even alone.
    pub(crate) fn impossible(&self, position: usize) -> Error {
        self.blame(&Conflict { culprits: vec![position], has_more: false })
    }

    /// The error for evidence that is known to be impossible. `literals` has one for each of the
    /// task's observations. If a limit ends the search for the culprits, none is named.
    pub(crate) fn conflict(&self, program: &GroundProgram, literals: &[Literal]) -> Error {
        self.blame(&self.solver.conflict(program, literals).unwrap_or_default())
    }

    /// As [`Self::conflict`], for evidence that may be only unlikely.
    pub(crate) fn find_conflict(
        &self,
        program: &GroundProgram,
        literals: &[Literal],
    ) -> Option<Error> {
        Some(self.blame(&self.solver.conflict(program, literals)?))
    }

    /// As [`Self::find_conflict`], if the evidence alone has a small ground program.
    pub(crate) fn ground_conflict(&self) -> Option<Error> {
        // What the evidence writes has been shown already.
        let quiet = muted(self.program);
        let grounder = Grounder::within(&quiet, &self.solver.limits, MOST_WORK);
        let mut grounded = Grounded::new(grounder);
        match grounded.ground(self, &[]) {
            Ok(()) => self.find_conflict(grounded.grounder.program(), &grounded.evidence),
            Err(error) => Some(error).filter(|it| it.kind() == ErrorKind::InconsistentEvidence),
        }
    }
}
