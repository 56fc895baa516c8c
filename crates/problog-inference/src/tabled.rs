//! The methods on the tabled route, which ask one ground program about all the queries.

use std::time::Instant;

use problog_circuit::{CircuitError, Compiler};
use problog_engine::{Error, ErrorKind, Goal};
use problog_syntax::Term;

use crate::ground::{self, Deepening, Proof, Resources};
use crate::grounding::Grounded;
use crate::rescue::Case;
use crate::task::Task;
use crate::{Bounds, Estimate, Method, Progress, Round};

/// At a limit, what has been grounded is kept to be bounded.
fn ground<'a>(task: &mut Task<'a>, goals: &[Goal]) -> Result<Grounded<'a>, Error> {
    let (grounded, ended) = Grounded::in_full(task, goals);
    if let Err(error) = ended {
        if task.is_rescued(&error) && !grounded.answers.is_empty() {
            task.reached.goals = grounded.answer_counts.len();
            task.reached.case = Some(grounded.into_case(task)?);
        }
        return Err(error);
    }
    Ok(grounded)
}

pub(crate) fn solve(task: &mut Task, goals: &[Goal], method: Method) -> Result<(), Error> {
    let grounded = ground(task, goals)?;
    match method {
        Method::Explanation => grounded.explanations(task),
        Method::KBest(k) => grounded.k_best(task, k),
        Method::Bounds(settings) => grounded.bounds(task, settings),
        Method::KarpLuby(settings) => crate::karp_luby::solve_ground(task, grounded, settings),
        Method::Exact | Method::MonteCarlo(_) => grounded.exact(task),
    }
}

/// The answers of one goal, to be bounded.
pub(crate) fn case(task: &mut Task, goal: &Goal) -> Result<Case, Error> {
    ground(task, std::slice::from_ref(goal))?.into_case(task)
}

impl Grounded<'_> {
    fn into_case(self, task: &Task) -> Result<Case, Error> {
        let answers = self.answers.into_iter().zip(self.queries.into_iter().map(Into::into));
        let evidence: Vec<_> = self.evidence.iter().map(|&seen| seen.into()).collect();
        let program = self.grounder.program();
        Case::new(program, answers.collect(), &evidence).map_err(|cause| match cause {
            CircuitError::InconsistentEvidence => task.conflict(program, &self.evidence),
            cause => task.circuit_error(cause),
        })
    }

    fn exact(self, task: &mut Task) -> Result<(), Error> {
        let (started, mut probabilities) = (Instant::now(), Vec::new());
        let ended = task.on_ground(|_, Resources { backend, limits, .. }| {
            let compiler = Compiler::new(*backend, limits);
            let found = compiler.marginals(self.grounder.program(), &self.queries, &self.evidence);
            probabilities = found.queries;
            found.error.map_or(Ok(()), Err)
        });
        if ended.as_ref().is_err_and(|error| error.kind() == ErrorKind::InconsistentEvidence) {
            return Err(task.conflict(self.grounder.program(), &self.evidence));
        }
        if ended.as_ref().is_err_and(|error| task.is_rescued(error)) {
            task.reached.goals = self.answer_counts.len();
            let tried_for = started.elapsed();
            let mut case = self.into_case(task)?;
            (case.probabilities, case.tried_for) = (probabilities, tried_for);
            task.reached.case = Some(case);
        } else if ended.as_ref().err().is_none_or(|error| error.kind().is_limit()) {
            let finished = |(answer, probability): (Term, Option<f64>)| {
                Some(Estimate { probability: Some(probability?), ..Estimate::of(answer) })
            };
            task.estimates.extend(self.answers.into_iter().zip(probabilities).filter_map(finished));
        }
        ended
    }

    fn explanations(mut self, task: &mut Task) -> Result<(), Error> {
        for (answer, query) in self.answers.into_iter().zip(self.queries) {
            let program = self.grounder.program();
            let best = task.on_ground(|_, resources| {
                ground::best_proofs(program, query, 1, false, resources)
            })?;
            let Some(Proof { literals, probability }) = best.into_iter().next() else {
                task.estimates.push(Estimate::from_proofs(answer, 0.0, 0));
                continue;
            };
            let mut facts = Vec::new();
            for literal in literals {
                let fact = self.grounder.atom_term(literal.atom())?;
                let signed =
                    |fact| if literal.is_negated() { Term::compound("\\+", &[fact]) } else { fact };
                facts.extend(fact.map(signed));
            }
            let estimate = Estimate::from_proofs(answer, probability, 1);
            task.estimates.push(Estimate { explanation: Some(facts), ..estimate });
        }
        Ok(())
    }

    fn k_best(self, task: &mut Task, k: usize) -> Result<(), Error> {
        let program = self.grounder.program();
        for (answer, query) in self.answers.into_iter().zip(self.queries) {
            let (probability, proofs) = task.on_ground(|_, resources| {
                let proofs = ground::best_proofs(program, query, k, true, resources)?;
                Ok((ground::proofs_probability(program, &proofs, resources)?, proofs.len()))
            })?;
            task.estimates.push(Estimate::from_proofs(answer, probability, proofs));
        }
        Ok(())
    }

    fn bounds(
        self,
        task: &mut Task,
        Bounds { delta, first_threshold, shrink }: Bounds,
    ) -> Result<(), Error> {
        let mut intervals = vec![(0.0, 1.0); self.queries.len()];
        let mut rounds = 0;
        let ended = task.on_ground(|task, resources| {
            let mut on_round = |position: usize, number, threshold, lower, upper| {
                intervals[position] = (lower, upper);
                rounds += 1;
                let query = &self.answers[position];
                task.tell(Progress::Round(Round {
                    query,
                    number,
                    threshold,
                    lower,
                    upper,
                    proofs: None,
                    stopped: None,
                }));
            };
            let settings = Deepening { delta, first_threshold, shrink };
            ground::bounds(
                self.grounder.program(),
                &self.queries,
                &self.evidence,
                settings,
                resources,
                &mut on_round,
            )
        });
        task.statistics.rounds += rounds;
        if ended.as_ref().is_err_and(|error| error.kind() == ErrorKind::InconsistentEvidence) {
            return Err(task.conflict(self.grounder.program(), &self.evidence));
        }
        if ended.as_ref().err().is_none_or(|error| error.kind().is_limit()) {
            let estimate = |(answer, (lower, upper))| Estimate {
                lower: Some(lower),
                upper: Some(upper),
                ..Estimate::of(answer)
            };
            task.estimates.extend(self.answers.into_iter().zip(intervals).map(estimate));
        }
        ended
    }
}
