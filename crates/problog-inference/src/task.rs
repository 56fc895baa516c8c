//! What the methods share during one run.

use std::time::Instant;

use problog_bdd::Backend;
use problog_circuit::CircuitError;
use problog_engine::{Error, ErrorKind, Evidence, Goal, Program, internal};
use problog_syntax::Term;

use crate::delegation::Delegate;
use crate::ground::Resources;
use crate::rescue::Reached;
use crate::search::Condition;
use crate::{Estimate, Method, Progress, Solver, Statistics};

pub(crate) struct Task<'a> {
    pub solver: &'a Solver,
    pub program: &'a Program,
    pub evidence: &'a [Evidence],
    /// The evidence in terms of the choices of the machine that is searching for proofs.
    pub condition: Condition,
    pub estimates: Vec<Estimate>,
    /// The goals that may have answers beyond their estimates.
    pub incomplete: Vec<Term>,
    pub reached: Reached,
    pub statistics: Statistics,
    /// Where Monte Carlo gets its batches, if it does not draw them itself.
    pub delegate: Option<Delegate<'a>>,
}

impl<'a> Task<'a> {
    pub(crate) fn new(solver: &'a Solver, program: &'a Program, evidence: &'a [Evidence]) -> Self {
        let (condition, estimates, incomplete, reached, statistics) = Default::default();
        Self {
            solver,
            program,
            evidence,
            condition,
            estimates,
            incomplete,
            reached,
            statistics,
            delegate: None,
        }
    }

    /// The goals, and then those of the evidence.
    pub(crate) fn with_observed<'g>(
        &self,
        goals: impl IntoIterator<Item = &'g Goal>,
    ) -> Vec<&'g Goal>
    where
        'a: 'g,
    {
        goals.into_iter().chain(self.evidence.iter().map(|evidence| &evidence.goal)).collect()
    }

    pub(crate) fn tell(&self, progress: Progress) {
        if let Some(listener) = &self.solver.listener {
            listener(progress);
        }
    }

    /// Runs work on diagrams of at most about `bytes`, and counts its time as such.
    pub(crate) fn with_diagrams<T>(
        &mut self,
        bytes: usize,
        work: impl FnOnce(&Self, &dyn Backend, &problog_bdd::Limits) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let started = Instant::now();
        let result =
            self.solver.with_diagrams(bytes, |backend, limits| work(self, backend, limits));
        self.statistics.diagram_time += started.elapsed();
        self.statistics.diagrams += 1;
        result
    }

    /// As [`Self::with_diagrams`], for work on a ground program with all the memory that is left.
    pub(crate) fn on_ground<T>(
        &mut self,
        work: impl FnOnce(&Self, &Resources) -> Result<T, CircuitError>,
    ) -> Result<T, Error> {
        self.with_diagrams(usize::MAX, |task, backend, limits| {
            let should_stop = || task.solver.limits.check().is_err();
            work(task, &Resources { backend, limits, should_stop: &should_stop })
                .map_err(|cause| task.circuit_error(cause))
        })
    }

    /// Whether the answers that this error leaves unfinished will get bounds.
    pub(crate) fn is_rescued(&self, error: &Error) -> bool {
        self.solver.method == Method::Exact
            && error.kind().is_limit()
            && internal::grace_after(&self.solver.limits).is_some()
    }

    pub(crate) fn circuit_error(&self, cause: CircuitError) -> Error {
        match cause {
            CircuitError::InconsistentEvidence => self.inconsistent_evidence(&cause.to_string()),
            cause => self.solver.circuit_error(cause),
        }
    }

    pub(crate) fn inconsistent_evidence(&self, message: &str) -> Error {
        let location = self.evidence.first().and_then(|evidence| evidence.goal.location());
        Error::new(ErrorKind::InconsistentEvidence, message).at(location)
    }
}
