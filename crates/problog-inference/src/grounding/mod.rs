//! A ground program for some goals, with the terms of its facts, by whichever route suits them.

mod proofs;

use problog_circuit::CircuitError;
use problog_engine::internal::{self, Instance};
use problog_engine::{Error, ErrorKind, Goal};
use problog_ground::{Atom, GroundProgram, Literal, NegativeCycle};
use problog_syntax::Term;

pub(crate) use self::proofs::of_proofs;
use crate::answers::require_disjoint;
use crate::task::Task;
use crate::{Fact, Strategy, tabled};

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

/// Gives the goal that an atom stands for, if it has one.
pub(crate) type Namer<'a> = Box<dyn FnMut(Atom) -> Option<Term> + 'a>;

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

/// As [`tabled::circuit_error`], with the names on a cycle through a negation.
pub(crate) fn named_error(task: &Task, cause: CircuitError, name: &mut Namer) -> Error {
    let CircuitError::NegativeCycle(atoms) = cause else {
        return tabled::circuit_error(task, cause);
    };
    let message = NegativeCycle(atoms).describe(|atom| Some(name(atom)?.to_string()));
    Error::new(ErrorKind::NegativeCycle, message)
}

/// Takes the route that exact inference would.
pub(crate) fn ground<'a>(
    task: &mut Task<'a>,
    goals: &[Goal],
    observable: &[Goal],
) -> Result<(Grounding, Namer<'a>), Error> {
    let given = task.evidence.iter().map(|evidence| &evidence.goal);
    let all: Vec<&Goal> = goals.iter().chain(observable).chain(given).collect();
    let strategy = task.strategy(goals.iter().chain(observable));
    if strategy == Strategy::Sld
        || (strategy == Strategy::Auto && internal::suits_proof_search(task.program, &all, false))
    {
        match proofs::ground(task, goals, observable) {
            Err(error) if error.kind() == ErrorKind::Unsupported && strategy == Strategy::Auto => {}
            ended => return Ok((ended?, Box::new(|_| None))),
        }
    }

    let tabled::Grounded { mut grounder, answers, queries, evidence, .. } =
        tabled::ground(task, goals)?;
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
    let grounding = Grounding { program, terms, clauses, evidence, queries, observables };
    Ok((grounding, Box::new(move |atom| grounder.atom_term(atom).ok().flatten())))
}
