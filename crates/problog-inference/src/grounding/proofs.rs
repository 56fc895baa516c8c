//! The paper's route to a ground program: the script of each answer's proofs, as ground rules.

use problog_engine::{AssumeAll, ChoiceId, Error, Goal, Machine, Observer, internal};
use problog_ground::Literal;
use problog_syntax::Term;
use problog_trie::{Gate, ProofTrie, Script};
use rustc_hash::FxHashMap;

use super::Grounding;
use crate::Progress;
use crate::answers::Answers;
use crate::task::Task;

struct Builder<'a, O: Observer> {
    machine: Machine<'a, O>,
    grounding: Grounding,
    /// The machine's number for each choice of the ground program.
    choices: Vec<ChoiceId>,
    facts: FxHashMap<ChoiceId, Literal>,
}

pub(super) fn ground(
    task: &mut Task,
    goals: &[Goal],
    observable: &[Goal],
) -> Result<Grounding, Error> {
    let machine = Machine::new(task.program, AssumeAll, &task.solver.limits);
    let (grounding, choices, facts) = Default::default();
    let mut builder = Builder { machine, grounding, choices, facts };
    for evidence in task.evidence {
        let answers = builder.answers(task, &evidence.goal)?;
        let literal = answers.first().map_or(Literal::FALSE, |&(_, literal)| literal);
        builder.grounding.evidence.push(literal.being(evidence.holds));
    }
    for goal in goals {
        let answers = builder.answers(task, goal)?;
        builder.grounding.queries.extend(answers);
    }
    for goal in observable {
        let answers = builder.answers(task, goal)?;
        builder.grounding.observables.extend(answers);
    }
    builder.finish()
}

/// A ground program of only these proofs, which the machine has found for the goal.
pub(crate) fn of_proofs<O: Observer>(
    machine: Machine<O>,
    goal: &Goal,
    proofs: &ProofTrie,
) -> Result<Grounding, Error> {
    let (grounding, choices, facts) = Default::default();
    let mut builder = Builder { machine, grounding, choices, facts };
    let literal = builder.add(&proofs.translate());
    builder.grounding.queries.push((goal.term().clone(), literal));
    builder.finish()
}

impl<'a, O: Observer> Builder<'a, O> {
    fn finish(self) -> Result<Grounding, Error> {
        let Self { mut machine, grounding, choices, .. } = self;
        let terms = choices.iter().map(|&id| machine.choice_term(id)).collect::<Result<_, _>>()?;
        Ok(Grounding { terms, clauses: internal::instances(&mut machine, &choices)?, ..grounding })
    }

    fn answers(&mut self, task: &mut Task<'a>, goal: &Goal) -> Result<Vec<(Term, Literal)>, Error> {
        task.tell(Progress::Query(goal.term()));
        let mut tries: Answers<ProofTrie> = Answers::default();
        self.machine.start(goal);
        task.search(&mut self.machine, |machine, answer| {
            tries.entry(answer).insert(machine.proof());
        })?;
        let answers = tries.into_terms(&mut self.machine, goal);
        let answers = answers.map_err(|error| error.at(goal.location()))?.into_iter();
        Ok(answers.map(|(answer, proofs)| (answer, self.add(&proofs.translate()))).collect())
    }

    fn add(&mut self, script: &Script) -> Literal {
        let program = &mut self.grounding.program;
        script.fold(|gate| match gate {
            Gate::Fact(id) => *self.facts.entry(id).or_insert_with(|| {
                self.choices.push(id);
                let choice = program.add_choice(&[self.machine.choice_probability(id)]);
                program.outcomes(choice).next().map_or(Literal::FALSE, Literal::from)
            }),
            Gate::And([]) => Literal::TRUE,
            Gate::Or([]) => Literal::FALSE,
            Gate::And(body) => {
                let head = program.add_atom();
                program.add_rule(head, body);
                head.into()
            }
            Gate::Or(alternatives) => {
                let head = program.add_atom();
                alternatives.iter().for_each(|&body| program.add_rule(head, &[body]));
                head.into()
            }
        })
    }
}
