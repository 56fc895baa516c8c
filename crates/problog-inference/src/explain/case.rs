//! The ground program of some answers and the evidence, with the names of its facts.

use problog_engine::internal::{self, Instance};
use problog_engine::{ChoiceId, Error, ErrorKind, Machine, Observer};
use problog_ground::{Atom, GroundProgram, Literal};
use problog_syntax::Term;
use problog_trie::ProofTrie;
use rustc_hash::FxHashMap;

use super::{ExplainOptions, Influence, out_of_reach, within};
use crate::grounding::{Grounded, ProofProgram};
use crate::task::Task;

pub(super) struct Case {
    pub program: GroundProgram,
    /// One for each of the task's observations.
    pub evidence: Vec<Literal>,
    pub answers: Vec<(Term, Literal)>,
    /// For each choice, the machine's number for its first outcome.
    ids: Vec<ChoiceId>,
    instances: Vec<Instance>,
    terms: FxHashMap<Atom, Term>,
}

impl Case {
    pub(super) fn of_grounding(grounded: &mut Grounded) -> Result<Self, Error> {
        let Grounded { grounder, answers, queries, evidence, .. } = grounded;
        let (program, mut terms) = (grounder.program().clone(), FxHashMap::default());
        for atom in program.choices().flat_map(|choice| program.outcomes(choice)) {
            terms.extend(grounder.atom_term(atom)?.map(|term| (atom, term)));
        }
        Ok(Self {
            program,
            evidence: evidence.clone(),
            answers: answers.iter().cloned().zip(queries.iter().copied()).collect(),
            ids: internal::ground_choices(grounder),
            instances: internal::ground_instances(grounder)?,
            terms,
        })
    }

    /// From all the proofs of each observation, and some of each answer.
    pub(super) fn of_proofs<O: Observer>(
        task: &Task,
        machine: &mut Machine<O>,
        observations: &[ProofTrie],
        answers: &[(Term, ProofTrie)],
    ) -> Result<Self, Error> {
        let mut rules = ProofProgram::default();
        let observed = observations.iter().zip(task.evidence);
        let evidence =
            observed.map(|(proofs, seen)| rules.any_of(proofs, machine).being(seen.holds));
        let evidence = evidence.collect();
        let answers =
            answers.iter().map(|(it, proofs)| (it.clone(), rules.any_of(proofs, machine)));
        let answers = answers.collect();
        let ProofProgram { program, ids, .. } = rules;
        let (instances, mut terms) = (internal::instances(machine, &ids)?, FxHashMap::default());
        for (atom, &id) in program.choices().flat_map(|choice| program.outcomes(choice)).zip(&ids) {
            terms.insert(atom, machine.choice_term(id)?);
        }
        Ok(Self { program, evidence, answers, ids, instances, terms })
    }

    /// The machine's number for an outcome.
    pub(super) fn choice_id(&self, atom: Atom) -> Option<ChoiceId> {
        let outcome = self.program.outcome(atom)?;
        Some(self.ids[outcome.choice.index()] + outcome.position as ChoiceId)
    }

    pub(super) fn influence(
        &self,
        atom: Atom,
        derivative: f64,
        without: Option<f64>,
    ) -> Option<Influence> {
        let outcome = self.program.outcome(atom)?;
        let Instance { bindings, source, .. } = self.instances[outcome.choice.index()].clone();
        let (term, probability) = (self.terms.get(&atom)?.clone(), outcome.probability);
        Some(Influence { term, bindings, probability, source, derivative, without })
    }

    /// Names the observations that cannot hold together, if there are any.
    pub(super) fn check_evidence(
        &self,
        task: &mut Task,
        options: &ExplainOptions,
    ) -> Result<(), Error> {
        if self.evidence.is_empty() {
            return Ok(());
        }
        let checked = within(task, options.compiling_budget(), |compiler| {
            compiler.marginals(&self.program, &[], &self.evidence).error.map_or(Ok(()), Err)
        });
        match checked {
            Err(error) if error.kind() == ErrorKind::InconsistentEvidence => {
                Err(task.conflict(&self.program, &self.evidence))
            }
            checked => checked?.ok_or_else(|| hard_evidence(task)),
        }
    }
}

pub(super) fn hard_evidence(task: &Task) -> Error {
    let location = task.evidence.first().and_then(|evidence| evidence.goal.location());
    out_of_reach("the probability of the evidence").at(location)
}
