//! The paper's route to a ground program: the script of each answer's proofs, as ground rules.

use problog_engine::{AssumeAll, Error, Goal, Machine, Observer, internal};
use problog_ground::Literal;
use problog_syntax::Term;
use problog_trie::ProofTrie;

use super::{Grounding, ProofProgram};
use crate::Progress;
use crate::task::Task;

pub(super) fn ground(
    task: &mut Task,
    goals: &[Goal],
    observable: &[Goal],
) -> Result<Grounding, Error> {
    let mut machine = Machine::new(task.program, AssumeAll, &task.solver.limits);
    let (mut rules, mut grounding) = (ProofProgram::default(), Grounding::default());
    let observations = task.evidence;
    let mut answers = |goal: &Goal| -> Result<Vec<(Term, Literal)>, Error> {
        task.tell(Progress::Query(goal.term()));
        machine.start(goal);
        let answers = task.all_proofs(&mut machine, goal)?.into_iter();
        Ok(answers.map(|(answer, proofs)| (answer, rules.any_of(&proofs, &machine))).collect())
    };
    for evidence in observations {
        let literal = answers(&evidence.goal)?.first().map_or(Literal::FALSE, |found| found.1);
        grounding.evidence.push(literal.being(evidence.holds));
    }
    for goal in goals {
        grounding.queries.extend(answers(goal)?);
    }
    for goal in observable {
        grounding.observables.extend(answers(goal)?);
    }
    complete(grounding, rules, machine)
}

/// A ground program of only these proofs, which the machine has found for the goal.
pub(crate) fn of_proofs<O: Observer>(
    machine: Machine<O>,
    goal: &Goal,
    proofs: &ProofTrie,
) -> Result<Grounding, Error> {
    let mut rules = ProofProgram::default();
    let queries = vec![(goal.term().clone(), rules.any_of(proofs, &machine))];
    complete(Grounding { queries, ..Grounding::default() }, rules, machine)
}

/// Adds the rules, and the names of their facts.
fn complete<O: Observer>(
    grounding: Grounding,
    ProofProgram { program, ids, .. }: ProofProgram,
    mut machine: Machine<O>,
) -> Result<Grounding, Error> {
    let terms = ids.iter().map(|&id| machine.choice_term(id)).collect::<Result<_, _>>()?;
    let clauses = internal::instances(&mut machine, &ids)?;
    Ok(Grounding { program, terms, clauses, ..grounding })
}
