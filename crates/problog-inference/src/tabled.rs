//! The tabled route: ground all the queries and the evidence together, then ask the ground program.

use problog_circuit::CircuitError;
use problog_engine::{Error, ErrorKind, Goal, Grounder};
use problog_ground::Literal;
use problog_syntax::Term;

use crate::answers::require_disjoint;
use crate::ground::{self, Deepening, Proof, Resources};
use crate::task::Task;
use crate::{Bounds, Estimate, Method, Progress, Round};

struct Grounded<'a> {
    grounder: Grounder<'a>,
    answers: Vec<Term>,
    queries: Vec<Literal>,
    evidence: Vec<Literal>,
}

pub(crate) fn solve(task: &mut Task, goals: &[Goal], method: Method) -> Result<(), Error> {
    let grounder = Grounder::new(task.program, &task.solver.limits);
    let mut grounded =
        Grounded { grounder, answers: Vec::new(), queries: Vec::new(), evidence: Vec::new() };
    let ended = grounded.ground(task, goals);
    task.statistics.calls += grounded.grounder.calls();
    task.statistics.ground_atoms = grounded.grounder.program().atoms().len() - 1;
    task.statistics.ground_rules = grounded.grounder.program().rule_count() - 1;
    ended?;
    task.tell(Progress::Grounded(task.statistics.ground_rules));
    match method {
        Method::Explanation => grounded.explanations(task),
        Method::KBest(k) => grounded.k_best(task, k),
        Method::Bounds(settings) => grounded.bounds(task, settings),
        Method::Exact | Method::MonteCarlo(_) => grounded.exact(task),
    }
}

fn on_ground<T>(
    task: &mut Task,
    work: impl FnOnce(&Task, &Resources) -> Result<T, CircuitError>,
) -> Result<T, Error> {
    task.with_diagrams(usize::MAX, |task, backend, limits| {
        let should_stop = || task.solver.limits.check().is_err();
        work(task, &Resources { backend, limits, should_stop: &should_stop }).map_err(|cause| {
            match cause {
                CircuitError::Diagram(cause) => task.diagram_error(&cause),
                CircuitError::InconsistentEvidence => {
                    task.inconsistent_evidence(&cause.to_string())
                }
                CircuitError::NegativeCycle(_) => {
                    Error::new(ErrorKind::NegativeCycle, cause.to_string())
                }
                _ => Error::new(ErrorKind::Backend, cause.to_string()),
            }
        })
    })
}

impl Grounded<'_> {
    fn ground(&mut self, task: &Task, goals: &[Goal]) -> Result<(), Error> {
        for evidence in task.evidence {
            let answers = self.grounder.ground(&evidence.goal)?;
            let literal = answers.first().map_or(Literal::FALSE, |&(_, literal)| literal);
            let literal = if evidence.holds { literal } else { !literal };
            if literal == Literal::FALSE {
                let message = format!("{} is {} in no world", evidence.goal.term(), evidence.holds);
                return Err(Error::new(ErrorKind::InconsistentEvidence, message)
                    .at(evidence.goal.location()));
            }
            self.evidence.push(literal);
        }
        let mut found = Vec::new();
        for goal in goals {
            task.tell(Progress::Query(goal.term()));
            let answers = self.grounder.ground(goal)?;
            require_disjoint(&answers).map_err(|error| error.at(goal.location()))?;
            found.push(answers);
        }
        // As in ProbLog 2, an answer that the evidence plainly rules out is not listed.
        let literals: Vec<Literal> = found.iter().flatten().map(|&(_, literal)| literal).collect();
        let may_refute =
            !self.evidence.is_empty() && goals.iter().any(|goal| !goal.has_one_answer());
        let refuted =
            may_refute.then(|| self.grounder.program().refuted(&literals, &self.evidence));
        let mut refuted = refuted.into_iter().flatten();
        for (goal, mut answers) in goals.iter().zip(found) {
            answers.retain(|_| refuted.next() != Some(true));
            if answers.is_empty() {
                answers.push((goal.term().clone(), Literal::FALSE));
            }
            for (answer, literal) in answers {
                self.answers.push(answer);
                self.queries.push(literal);
            }
        }
        Ok(())
    }

    fn exact(self, task: &mut Task) -> Result<(), Error> {
        let probabilities = on_ground(task, |_, Resources { backend, limits, .. }| {
            problog_circuit::marginals(
                self.grounder.program(),
                &self.queries,
                &self.evidence,
                *backend,
                limits,
            )
        })?;
        let estimate = |(answer, probability)| Estimate {
            probability: Some(probability),
            ..Estimate::of(answer)
        };
        task.estimates.extend(self.answers.into_iter().zip(probabilities).map(estimate));
        Ok(())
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
