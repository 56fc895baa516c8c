//! Naming the observations that cannot hold together.

use problog_circuit::{CircuitError, Compiler};
use problog_engine::{Error, ErrorKind, Evidence, Grounder};
use problog_ground::{GroundProgram, Literal};

use crate::draws::Recorded;
use crate::tabled::Grounded;
use crate::task::Task;

/// What the search for a conflict may take for each question. It only words an error.
const MOST_BYTES: usize = 1 << 26;
/// The calls and rules that grounding the evidence may take, where there is no ground program yet.
const MOST_WORK: u64 = 1 << 20;

/// The error for observations that conflict, given from the last to the first, and at the place of
/// the last. `proviso` ends the message.
#[doc(hidden)]
pub fn conflict_error<'a>(
    culprits: impl IntoIterator<Item = &'a Evidence>,
    proviso: &str,
) -> Error {
    let mut culprits: Vec<&Evidence> = culprits.into_iter().collect();
    let Some((last, others)) = culprits.split_first_mut() else {
        let message = format!("{}{proviso}", CircuitError::InconsistentEvidence);
        return Error::new(ErrorKind::InconsistentEvidence, message);
    };
    others.reverse();
    let claim = |seen: &Evidence| format!("{} is {}", seen.goal.term(), seen.holds);
    let mut message = format!("{} in no world", claim(last));
    for (at, other) in others.iter().enumerate() {
        let place = other.goal.location().map(|place| format!(" ({})", place.source_line()));
        let joint = if at == 0 { "where" } else { "and" };
        message += &format!(" {joint} {}{}", claim(other), place.unwrap_or_default());
    }
    let places = culprits.iter().filter_map(|seen| Some((seen, seen.goal.location()?)));
    let error = Error::new(ErrorKind::InconsistentEvidence, message + proviso)
        .at(places.clone().next().map(|(_, place)| place));
    if culprits.len() == 1 {
        return error;
    }
    let help = format!("these {} observations conflict, and no fewer of them do", culprits.len());
    places.fold(error.with_help(help), |error, (seen, at)| error.with_related(claim(seen), at))
}

impl Task<'_> {
    /// The error for the task's observations at these positions, which fall.
    pub(crate) fn blame(&self, culprits: &[usize]) -> Error {
        conflict_error(culprits.iter().map(|&at| &self.evidence[at]), "")
    }

    /// The error for evidence that is known to be impossible. `literals` has one for each of the
    /// task's observations. If a limit ends the search for the culprits, none is named.
    pub(crate) fn conflict(&self, program: &GroundProgram, literals: &[Literal]) -> Error {
        let unnamed =
            || self.inconsistent_evidence(&CircuitError::InconsistentEvidence.to_string());
        self.find_conflict(program, literals).unwrap_or_else(unnamed)
    }

    /// As [`Self::conflict`], for evidence that may be only unlikely.
    pub(crate) fn find_conflict(
        &self,
        program: &GroundProgram,
        literals: &[Literal],
    ) -> Option<Error> {
        Some(self.blame(&self.culprits(program, literals)?))
    }

    /// As [`Self::find_conflict`], if the evidence alone has a small ground program.
    pub(crate) fn ground_conflict(&self) -> Option<Error> {
        // What the evidence writes has been shown already.
        let quiet = Recorded::new(self.program);
        let grounder = Grounder::within(&quiet.program, &self.solver.limits, MOST_WORK);
        let mut grounded = Grounded::new(grounder);
        match grounded.ground(self, &[]) {
            Ok(()) => self.find_conflict(grounded.grounder.program(), &grounded.evidence),
            Err(error) => Some(error).filter(|it| it.kind() == ErrorKind::InconsistentEvidence),
        }
    }

    pub(crate) fn culprits(
        &self,
        program: &GroundProgram,
        literals: &[Literal],
    ) -> Option<Vec<usize>> {
        // A task of its own keeps this out of the statistics.
        let mut apart = Task::new(self.solver, self.program, self.evidence);
        let found = apart.with_diagrams(MOST_BYTES, |_, backend, limits| {
            Ok(Compiler::new(backend, limits).conflict(program, literals))
        });
        found.ok()?.ok()?
    }
}
