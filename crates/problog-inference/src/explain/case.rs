//! The ground program of some answers and the evidence, with the names of its facts.

use problog_engine::internal::{self, Instance};
use problog_engine::{ChoiceId, Error, ErrorKind, Machine, Observer};
use problog_ground::{Atom, GroundProgram, Literal};
use problog_syntax::Term;
use problog_trie::{Operand, ProofTrie, Step, Top};
use rustc_hash::FxHashMap;

use super::{ExplainOptions, Influence, out_of_reach, within};
use crate::grounding::{Namer, named_error};
use crate::tabled::Grounded;
use crate::task::Task;

#[derive(Default)]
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
    pub(super) fn of_grounding(task: &Task, grounded: &mut Grounded) -> Result<Self, Error> {
        let Grounded { grounder, answers, queries, evidence, .. } = grounded;
        let (program, mut terms) = (grounder.program().clone(), FxHashMap::default());
        let roots = [&queries[..], evidence].concat();
        if program.components(&roots).negative_cycle(&program).is_some()
            && let Err(cycle) =
                program.with_open_probabilities().simplify(&roots)
        {
            let mut name: Namer = Box::new(|atom| grounder.atom_term(atom).ok().flatten());
            return Err(named_error(task, cycle.into(), &mut name));
        }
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
        let (mut case, mut facts) = (Self::default(), FxHashMap::default());
        for (proofs, evidence) in observations.iter().zip(task.evidence) {
            let literal = case.add(proofs, machine, &mut facts);
            case.evidence.push(if evidence.holds { literal } else { !literal });
        }
        for (answer, proofs) in answers {
            let literal = case.add(proofs, machine, &mut facts);
            case.answers.push((answer.clone(), literal));
        }
        case.instances = internal::instances(machine, &case.ids)?;
        for (id, atom) in facts {
            case.terms.insert(atom, machine.choice_term(id)?);
        }
        Ok(case)
    }

    fn add<O: Observer>(
        &mut self,
        proofs: &ProofTrie,
        machine: &Machine<O>,
        facts: &mut FxHashMap<ChoiceId, Atom>,
    ) -> Literal {
        let mut literal = |case: &mut Self, steps: &[Atom], operand| match operand {
            Operand::Step(step) => Literal::from(steps[step]),
            Operand::Fact(id) => Literal::from(*facts.entry(id).or_insert_with(|| {
                case.ids.push(id);
                let choice = case.program.add_choice(&[machine.choice_probability(id)]);
                case.program.outcomes(choice).next().unwrap_or(Atom::TRUE)
            })),
        };
        let (script, mut steps) = (proofs.translate(), Vec::new());
        for step in script.steps() {
            let head = self.program.add_atom();
            let bodies = match step {
                Step::And(fact, rest) => vec![vec![*fact, *rest]],
                Step::Or(operands) => operands.iter().map(|&operand| vec![operand]).collect(),
            };
            for body in bodies {
                let body: Vec<_> =
                    body.into_iter().map(|part| literal(self, &steps, part)).collect();
                self.program.add_rule(head, &body);
            }
            steps.push(head);
        }
        match script.top() {
            Top::False => Literal::FALSE,
            Top::True => Literal::TRUE,
            Top::Operand(operand) => literal(self, &steps, operand),
        }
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
