//! What a model keeps in order to name the evidence and the observations that conflict.

use std::fmt;

use problog_circuit::Setting;
use problog_engine::{Error, Evidence, Goal, Limits};
use problog_ground::{GroundProgram, Literal};
use problog_syntax::Term;

use crate::Solver;
use crate::conflict::conflict_error;
use crate::grounding::Grounding;

const PROVISO: &str = ", under these probabilities";

/// A circuit has its evidence built in, and so cannot leave some of it out.
pub(super) struct Premises {
    /// It has only the backend.
    solver: Solver,
    program: GroundProgram,
    evidence: Vec<(Evidence, Literal)>,
    observables: Vec<(Term, Literal)>,
}

impl fmt::Debug for Premises {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Premises").field("evidence", &self.evidence).finish_non_exhaustive()
    }
}

impl Premises {
    pub(super) fn new(solver: &Solver, evidence: Vec<Evidence>, grounding: Grounding) -> Self {
        let Grounding { program, evidence: literals, observables, .. } = grounding;
        let can_conflict = !(evidence.is_empty() && observables.is_empty());
        Self {
            solver: Solver { backend: solver.backend.clone(), ..Solver::default() },
            program: if can_conflict { program } else { GroundProgram::new() },
            evidence: evidence.into_iter().zip(literals).collect(),
            observables,
        }
    }

    /// The error for a valid setting that no world agrees with.
    pub(super) fn conflict(&self, setting: Setting, limits: &Limits) -> Error {
        let (mut program, mut given) = (self.program.clone(), setting.probabilities.iter());
        for choice in program.choices() {
            let outcomes = program.probabilities_mut(choice).iter_mut();
            outcomes.zip(&mut given).for_each(|(written, &given)| *written = given);
        }
        let observed = self.observables.iter().zip(setting.observations);
        let observed = observed.filter_map(|((atom, literal), &holds)| {
            Some((Evidence::new(Goal::new(atom.clone()), holds?), literal.being(holds?)))
        });
        let (evidence, literals): (Vec<_>, Vec<_>) =
            self.evidence.iter().cloned().chain(observed).unzip();

        let solver = self.solver.clone().limits(limits.clone());
        let conflict = solver.conflict(&program, &literals).unwrap_or_default();
        let error = conflict_error(&evidence, &conflict, PROVISO);
        limits.check_time().err().unwrap_or(error)
    }
}
