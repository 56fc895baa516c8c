//! The tabled route to a ground program: one for the evidence and all the goals.

use problog_engine::{Error, Goal, Grounder};
use problog_ground::Literal;
use problog_syntax::Term;

use crate::Progress;
use crate::answers::require_disjoint;
use crate::task::Task;

pub(crate) struct Grounded<'a> {
    pub grounder: Grounder<'a>,
    pub answers: Vec<Term>,
    /// How many of them each goal has.
    pub answer_counts: Vec<usize>,
    pub queries: Vec<Literal>,
    pub evidence: Vec<Literal>,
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
                return Err(task.impossible(self.evidence.len()));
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

    /// Grounds without a budget, and counts that as the task's work. After an error it has the
    /// answers of the goals before it.
    pub(crate) fn in_full(task: &mut Task<'a>, goals: &[Goal]) -> (Self, Result<(), Error>) {
        let mut grounded = Self::new(Grounder::new(task.program, &task.solver.limits));
        let ended = grounded.ground(task, goals);
        task.statistics.calls += grounded.grounder.calls();
        grounded.measure(task);
        if ended.is_ok() {
            task.tell(Progress::Grounded(task.statistics.ground_rules));
        }
        (grounded, ended)
    }

    /// Puts its size in the statistics, without the atom that is always true.
    pub(crate) fn measure(&self, task: &mut Task) {
        task.statistics.ground_atoms = self.grounder.program().atoms().len() - 1;
        task.statistics.ground_rules = self.grounder.program().rule_count() - 1;
    }
}
