//! The tabled route: ground all the queries and the evidence together, then ask the ground program.

use std::time::Instant;

use problog_circuit::{CircuitError, Compiler};
use problog_engine::{Error, ErrorKind, Goal, Grounder};
use problog_ground::{Literal, NegativeCycle};
use problog_syntax::Term;

use crate::answers::require_disjoint;
use crate::ground::{self, Deepening, Proof, Resources};
use crate::rescue::Case;
use crate::task::Task;
use crate::{Bounds, Estimate, Method, Progress, Round};

pub(crate) struct Grounded<'a> {
    pub grounder: Grounder<'a>,
    pub answers: Vec<Term>,
    /// How many of them each goal has.
    pub answer_counts: Vec<usize>,
    pub queries: Vec<Literal>,
    pub evidence: Vec<Literal>,
}

pub(crate) fn ground<'a>(task: &mut Task<'a>, goals: &[Goal]) -> Result<Grounded<'a>, Error> {
    let mut grounded = Grounded::new(Grounder::new(task.program, &task.solver.limits));
    let ended = grounded.ground(task, goals);
    task.statistics.calls += grounded.grounder.calls();
    task.statistics.ground_atoms = grounded.grounder.program().atoms().len() - 1;
    task.statistics.ground_rules = grounded.grounder.program().rule_count() - 1;
    if let Err(error) = ended {
        if task.is_rescued(&error) && !grounded.answers.is_empty() {
            task.reached.goals = grounded.answer_counts.len();
            task.reached.case = Some(grounded.into_case(task)?);
        }
        return Err(error);
    }
    task.tell(Progress::Grounded(task.statistics.ground_rules));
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

pub(crate) fn on_ground<T>(
    task: &mut Task,
    work: impl FnOnce(&Task, &Resources) -> Result<T, CircuitError>,
) -> Result<T, Error> {
    task.with_diagrams(usize::MAX, |task, backend, limits| {
        let should_stop = || task.solver.limits.check().is_err();
        work(task, &Resources { backend, limits, should_stop: &should_stop })
            .map_err(|cause| circuit_error(task, cause))
    })
}

pub(crate) fn circuit_error(task: &Task, cause: CircuitError) -> Error {
    match cause {
        CircuitError::Diagram(cause) => task.diagram_error(&cause),
        CircuitError::InconsistentEvidence => task.inconsistent_evidence(&cause.to_string()),
        CircuitError::NegativeCycle(_) => Error::new(ErrorKind::NegativeCycle, cause.to_string()),
        _ => Error::new(ErrorKind::Backend, cause.to_string()),
    }
}

pub(crate) fn negative_cycle(cycle: NegativeCycle) -> Error {
    Error::new(ErrorKind::NegativeCycle, cycle.to_string())
}

/// The answers of one goal, to be bounded.
pub(crate) fn case(task: &mut Task, goal: &Goal) -> Result<Case, Error> {
    ground(task, std::slice::from_ref(goal))?.into_case(task)
}

impl<'a> Grounded<'a> {
    pub(crate) fn new(grounder: Grounder<'a>) -> Self {
        let (answers, answer_counts, queries, evidence) = Default::default();
        Self { grounder, answers, answer_counts, queries, evidence }
    }

    pub(crate) fn ground(&mut self, task: &Task, goals: &[Goal]) -> Result<(), Error> {
        for evidence in task.evidence {
            let answers = self.grounder.ground(&evidence.goal)?;
            let literal = answers.first().map_or(Literal::FALSE, |&(_, literal)| literal);
            let literal = literal.being(evidence.holds);
            if literal == Literal::FALSE {
                return Err(task.blame(&[self.evidence.len()]));
            }
            self.evidence.push(literal);
        }
        // The goals that are grounded before an error keep their answers.
        let mut found = Vec::new();
        let ended = goals.iter().try_for_each(|goal| {
            task.tell(Progress::Query(goal.term()));
            let answers = self.grounder.ground(goal)?;
            require_disjoint(&answers).map_err(|error| error.at(goal.location()))?;
            found.push(answers);
            Ok(())
        });
        // As in ProbLog 2, an answer that the evidence plainly rules out is not listed.
        let literals: Vec<Literal> = found.iter().flatten().map(|&(_, literal)| literal).collect();
        let may_refute = !task.solver.lists_refuted
            && !self.evidence.is_empty()
            && goals.iter().any(|goal| !goal.has_one_answer());
        let refuted =
            may_refute.then(|| self.grounder.program().refuted(&literals, &self.evidence));
        let mut refuted = refuted.into_iter().flatten();
        for (goal, mut answers) in goals.iter().zip(found) {
            answers.retain(|_| refuted.next() != Some(true));
            if answers.is_empty() {
                answers.push((goal.term().clone(), Literal::FALSE));
            }
            self.answer_counts.push(answers.len());
            for (answer, literal) in answers {
                self.answers.push(answer);
                self.queries.push(literal);
            }
        }
        ended
    }

    fn into_case(self, task: &Task) -> Result<Case, Error> {
        let answers = self.answers.into_iter().zip(self.queries.into_iter().map(Into::into));
        let evidence: Vec<_> = self.evidence.iter().map(|&seen| seen.into()).collect();
        let program = self.grounder.program();
        Case::new(program, answers.collect(), &evidence).map_err(|cause| match cause {
            CircuitError::InconsistentEvidence => task.conflict(program, &self.evidence),
            cause => circuit_error(task, cause),
        })
    }

    fn exact(self, task: &mut Task) -> Result<(), Error> {
        let (started, mut probabilities) = (Instant::now(), Vec::new());
        let ended = on_ground(task, |_, Resources { backend, limits, .. }| {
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
            let best = on_ground(task, |_, resources| {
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
            let (probability, proofs) = on_ground(task, |_, resources| {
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
        let ended = on_ground(task, |task, resources| {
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
