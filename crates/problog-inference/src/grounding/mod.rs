//! A ground program for some goals, with the terms of its facts, by whichever route suits them.

mod fact;
mod proof_program;
mod proofs;
mod tables;

use problog_engine::internal::{self, Instance};
use problog_engine::{Error, ErrorKind, Goal};
use problog_ground::{GroundProgram, Literal};
use problog_syntax::Term;

pub use self::fact::Fact;
pub(crate) use self::proof_program::ProofProgram;
pub(crate) use self::proofs::of_proofs;
pub(crate) use self::tables::Grounded;
use crate::Strategy;
use crate::answers::require_disjoint;
use crate::task::Task;

/// What either route makes of the goals.
#[derive(Default)]
pub(crate) struct Grounding {
    pub program: GroundProgram,
    /// One for each outcome.
    pub terms: Vec<Term>,
    /// One for each choice.
    pub clauses: Vec<Instance>,
    /// One for each of the task's observations.
    pub evidence: Vec<Literal>,
    pub queries: Vec<(Term, Literal)>,
    pub observables: Vec<(Term, Literal)>,
}

impl Grounding {
    /// One for each outcome, in the order of their atoms.
    pub(crate) fn facts(&self) -> Vec<Fact> {
        let outcomes = self.program.atoms().filter_map(|atom| self.program.outcome(atom));
        let facts = outcomes.zip(&self.terms).map(|(outcome, term)| {
            let instance = &self.clauses[outcome.choice.index()];
            let label = instance.labels.get(outcome.position).cloned();
            Fact {
                term: term.clone(),
                label: label.unwrap_or_else(|| Term::float(outcome.probability)),
                choice: outcome.choice.index(),
                clause: instance.clause,
                head: outcome.position,
                bindings: instance.bindings.clone(),
                has_body: instance.has_body,
                location: instance.location.clone(),
                source: instance.source.clone(),
            }
        });
        facts.collect()
    }
}

/// Takes the route that exact inference would.
pub(crate) fn ground(
    task: &mut Task,
    goals: &[Goal],
    observable: &[Goal],
) -> Result<Grounding, Error> {
    let all = task.with_observed(goals.iter().chain(observable));
    let strategy = task.strategy(goals.iter().chain(observable));
    if strategy == Strategy::Sld
        || (strategy == Strategy::Auto && internal::suits_proof_search(task.program, &all, false))
    {
        match proofs::ground(task, goals, observable) {
            Err(error) if error.kind() == ErrorKind::Unsupported && strategy == Strategy::Auto => {}
            Err(error) => return Err(task.cycle_behind(&error, all).unwrap_or(error)),
            ended => return ended,
        }
    }

    let (Grounded { mut grounder, answers, queries, evidence, .. }, ended) =
        Grounded::in_full(task, goals);
    ended?;
    let mut observables = Vec::new();
    for goal in observable {
        let answers = grounder.ground(goal)?;
        require_disjoint(&answers).map_err(|error| error.at(goal.location()))?;
        observables.extend(answers.is_empty().then(|| (goal.term().clone(), Literal::FALSE)));
        observables.extend(answers);
    }
    let (program, mut terms) = (grounder.program().clone(), Vec::new());
    for atom in program.choices().flat_map(|choice| program.outcomes(choice)) {
        terms.extend(grounder.atom_term(atom)?);
    }
    let (clauses, queries) =
        (internal::ground_instances(&mut grounder)?, answers.into_iter().zip(queries).collect());
    Ok(Grounding { program, terms, clauses, evidence, queries, observables })
}
