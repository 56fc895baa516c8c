//! Answers that are known as literals of a ground program, and what a short effort makes of them.

use std::sync::Arc;
use std::time::Duration;

use problog_bdd::BddError;
use problog_circuit::{CircuitError, Compiler};
use problog_engine::{Error, Limits};
use problog_ground::{GroundProgram, Literal};
use problog_syntax::Term;

use super::{part_of, share_of};
use crate::Estimate;
use crate::ground::{Bracket, Effort, Resources, Span, Squeeze, propagate};
use crate::task::Task;

/// One attempt at exact inference may take this part of the time that is left.
const ATTEMPT_PART: usize = 4;

pub(crate) struct Case {
    program: GroundProgram,
    answers: Vec<Term>,
    queries: Vec<Bracket>,
    evidence: Vec<Bracket>,
    /// The probability of each answer that exact inference has finished.
    pub probabilities: Vec<Option<f64>>,
    /// How long exact inference has had for the others.
    pub tried_for: Duration,
    pub has_all_answers: bool,
}

/// The limits of `resources` on memory, and those of `time` on time.
fn timed(resources: &Resources, time: Limits) -> problog_bdd::Limits {
    resources.limits.clone().interrupt(Arc::new(move || time.check_time().is_err()))
}

impl Case {
    /// Copies only what the answers and the evidence need of `program`.
    pub(crate) fn new(
        program: &GroundProgram,
        answers: Vec<(Term, Bracket)>,
        evidence: &[Bracket],
    ) -> Result<Self, CircuitError> {
        let (answers, queries): (Vec<Term>, Vec<Bracket>) = answers.into_iter().unzip();
        let roots: Vec<Literal> =
            queries.iter().chain(evidence).flat_map(|b| b.literals()).collect();
        let (program, roots) = program.simplify(&roots)?;
        let brackets = roots.chunks(2).map(|pair| Bracket { surely: pair[0], possibly: pair[1] });
        let mut queries: Vec<Bracket> = brackets.collect();
        let evidence = queries.split_off(answers.len());
        if evidence.iter().any(|observation| observation.possibly == Literal::FALSE) {
            return Err(CircuitError::InconsistentEvidence);
        }
        let (probabilities, tried_for) = (vec![None; answers.len()], Duration::ZERO);
        Ok(Self {
            program,
            answers,
            queries,
            evidence,
            probabilities,
            tried_for,
            has_all_answers: true,
        })
    }

    /// An estimate for each answer, within the task's limits.
    pub(super) fn estimates(mut self, task: &mut Task) -> Result<Vec<Estimate>, Error> {
        let spans = task.on_ground(|task, resources| {
            self.try_exactly(&task.solver.limits, resources)?;
            self.bound(&task.solver.limits, resources)
        })?;
        let known = self.probabilities.into_iter().zip(spans);
        let estimate =
            |(answer, (probability, span)): (Term, (Option<f64>, Span))| match probability {
                Some(_) => Estimate { probability, ..Estimate::of(answer) },
                None => Estimate::unfinished(answer, span),
            };
        Ok(self.answers.into_iter().zip(known).map(estimate).collect())
    }

    fn open(&self) -> impl Iterator<Item = usize> {
        (0..self.queries.len()).filter(|&position| self.probabilities[position].is_none())
    }

    fn try_exactly(&mut self, limits: &Limits, resources: &Resources) -> Result<(), CircuitError> {
        let time = part_of(limits, ATTEMPT_PART);
        let evidence: Option<Vec<Literal>> = self.evidence.iter().map(|b| b.exactly()).collect();
        let Some(evidence) = evidence.filter(|_| time.time_left() > self.tried_for) else {
            return Ok(());
        };
        let exact = self.open().filter_map(|at| Some((at, self.queries[at].exactly()?)));
        let (positions, queries): (Vec<usize>, Vec<Literal>) = exact.unzip();
        if queries.is_empty() {
            return Ok(());
        }
        let limits = timed(resources, time);
        let finished =
            Compiler::new(resources.backend, &limits).marginals(&self.program, &queries, &evidence);
        for (position, probability) in positions.into_iter().zip(finished.queries) {
            self.probabilities[position] = probability;
        }
        unless_limit(finished.error.map_or(Ok(()), Err))
    }

    fn bound(&self, limits: &Limits, resources: &Resources) -> Result<Vec<Span>, CircuitError> {
        let mut spans =
            propagate(&self.program, &self.queries, &self.evidence, resources.should_stop);
        let mut squeeze = Squeeze::new(&self.program, &self.evidence);
        let open: Vec<usize> = self.open().collect();
        for (done, &position) in open.iter().enumerate() {
            if (resources.should_stop)() {
                break;
            }
            let share = share_of(limits, open.len() - done);
            let effort = Effort {
                backend: resources.backend,
                attempt: &|| timed(resources, part_of(&share, ATTEMPT_PART)),
                should_stop: &|| share.check().is_err(),
            };
            let (query, span) = (self.queries[position], &mut spans[position]);
            unless_limit(squeeze.narrow(query, span, effort, &Span::is_closed))?;
        }
        Ok(spans)
    }
}

/// Only a fault of the program is an error here.
fn unless_limit(result: Result<(), CircuitError>) -> Result<(), CircuitError> {
    match result {
        Err(CircuitError::Diagram(
            BddError::Interrupted | BddError::OutOfMemory | BddError::TooManyVariables { .. },
        )) => Ok(()),
        result => result,
    }
}
