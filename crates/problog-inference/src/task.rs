//! What the methods share during one run.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use problog_bdd::{Backend, BddError, Interrupt};
use problog_engine::{Error, ErrorKind, Evidence, Goal, Limits, Program, internal};
use problog_syntax::Term;

use crate::delegation::Delegate;
use crate::rescue::Reached;
use crate::search::Condition;
use crate::{Estimate, Method, Progress, Solver, Statistics, Strategy};

/// Diagrams count their own nodes, but not the plans and copies around them, so the size of the
/// process is looked at too. That is far dearer than the clock.
fn interrupt(limits: Limits) -> Interrupt {
    const MILLISECONDS_BETWEEN_MEMORY_CHECKS: u64 = 10;
    let (started, checked) = (Instant::now(), AtomicU64::new(0));
    Arc::new(move || {
        let period = started.elapsed().as_millis() as u64 / MILLISECONDS_BETWEEN_MEMORY_CHECKS;
        if checked.load(Ordering::Relaxed) == period {
            return limits.check_time().is_err();
        }
        // A failed check is repeated at the next poll, so that every caller hears of it.
        limits.check().inspect(|()| checked.store(period, Ordering::Relaxed)).is_err()
    })
}

/// For evaluating a circuit, which takes no more memory than it has.
pub(crate) fn time_limit(limits: &Limits) -> problog_bdd::Limits {
    let watched = limits.clone();
    problog_bdd::Limits::default().interrupt(Arc::new(move || watched.check_time().is_err()))
}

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

    /// The solver's strategy, unless that is a search which would go round a cycle through a negation
    /// until the memory is full. Tables name the cycle.
    pub(crate) fn strategy<'g>(&self, goals: impl IntoIterator<Item = &'g Goal>) -> Strategy {
        if self.solver.strategy != Strategy::Sld {
            return self.solver.strategy;
        }
        let mut all: Vec<&Goal> = Vec::from_iter(goals);
        all.extend(self.evidence.iter().map(|evidence| &evidence.goal));
        let is_endless = internal::meets_negative_cycle(self.program, &all, &self.solver.limits);
        if is_endless { Strategy::Tabled } else { Strategy::Sld }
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
        let backend =
            self.solver.backend.clone().or_else(|| problog_bdd::backends().into_iter().next());
        let backend = backend.ok_or_else(|| {
            Error::new(ErrorKind::Backend, "no BDD backend is compiled in")
                .with_help("turn on the feature biodivine or oxidd, or give the solver a backend")
        })?;
        let watched = self.solver.limits.clone();
        let mut limits = problog_bdd::Limits::default().interrupt(interrupt(watched.clone()));
        if bytes < usize::MAX {
            limits = limits.brief();
        }
        let bytes = bytes.min(watched.memory_left().unwrap_or(usize::MAX));
        if bytes < usize::MAX {
            limits = limits.max_bytes(bytes);
        }
        let started = Instant::now();
        let result = work(self, backend.as_ref(), &limits);
        self.statistics.diagram_time += started.elapsed();
        self.statistics.diagrams += 1;
        result
    }

    /// Whether the answers that this error leaves unfinished will get bounds.
    pub(crate) fn is_rescued(&self, error: &Error) -> bool {
        self.solver.method == Method::Exact
            && error.kind().is_limit()
            && internal::grace_after(&self.solver.limits).is_some()
    }

    pub(crate) fn diagram_error(&self, cause: &BddError) -> Error {
        let out_of_memory =
            || Error::new(ErrorKind::OutOfMemory, BddError::OutOfMemory.to_string());
        match cause {
            BddError::Interrupted => self.solver.limits.check().err().unwrap_or_else(out_of_memory),
            BddError::OutOfMemory => out_of_memory(),
            _ => Error::new(ErrorKind::Backend, cause.to_string()),
        }
    }

    pub(crate) fn inconsistent_evidence(&self, message: &str) -> Error {
        let location = self.evidence.first().and_then(|evidence| evidence.goal.location());
        Error::new(ErrorKind::InconsistentEvidence, message).at(location)
    }
}
