//! Running plain Prolog, as a top level does.

use std::sync::Arc;

use problog_syntax::Term;

use super::{Goal, Program};
use crate::compile::NO_SITE;
use crate::error::Error;
use crate::limits::Limits;
use crate::machine::Machine;
use crate::observer::Certain;

fn solutions(machine: &mut Machine<Certain>) -> Result<Vec<Term>, Error> {
    let mut solutions = Vec::new();
    while let Some(answer) = machine.next_answer()? {
        solutions.push(machine.answer_term(answer)?);
    }
    Ok(solutions)
}

impl Program {
    /// Runs plain Prolog: the instance of the goal for each solution, in order. Meeting a
    /// probabilistic fact is an error.
    pub fn solve(&self, goal: &str) -> Result<Vec<Term>, Error> {
        let goal = self.goal(goal)?;
        let mut machine = Machine::new(self, Certain, &Limits::default());
        machine.start_as_prolog(&Goal::new(goal.term().clone()).located(goal.location().cloned()));
        solutions(&mut machine)
    }

    /// Runs plain Prolog to its last solution, and keeps what it asserts, retracts and records.
    /// After an error, which meeting a probabilistic fact is, the program is as it was.
    ///
    /// ```
    /// let mut program = problog_engine::Program::new();
    /// let goal = program.goal("between(1, 2, N), assertz(seen(N))")?;
    /// assert_eq!(program.execute(&goal, &Default::default())?.len(), 2);
    /// assert_eq!(program.solve("seen(N)")?.len(), 2);
    /// # Ok::<(), problog_engine::Error>(())
    /// ```
    pub fn execute(&mut self, goal: &Goal, limits: &Limits) -> Result<Vec<Term>, Error> {
        // A clause that the goal asserts outlives it, and has the goal as its place.
        let code = &mut Arc::make_mut(&mut self.definitions).code;
        let site = goal.location().map_or(NO_SITE, |location| code.add_site(location.clone()));
        let mut machine = Machine::new(self, Certain, limits);
        machine.start_as_prolog(goal);
        machine.set_site(site);
        let solutions = solutions(&mut machine)?;
        (self.pool, self.database) = machine.into_state();
        self.pool.unshare();
        self.absorb_database();
        self.link();
        Ok(solutions)
    }
}
