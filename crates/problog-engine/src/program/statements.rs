//! The `query/1` statements of a program.

use rustc_hash::FxHashSet;

use super::{Goal, Program};
use crate::error::{Error, ErrorKind};
use crate::limits::Limits;
use crate::machine::Machine;
use crate::observer::AssumeAll;
use crate::term::Functor;

impl Program {
    /// The goals of the `query/1` facts and rules, in order and each once.
    pub fn queries(&self, limits: &Limits) -> Result<Vec<Goal>, Error> {
        let statements = self.statements("query", 1, limits)?;
        let goal = |statement: Goal| {
            let term = statement.term().root().argument(0)?.to_term();
            Some(Goal::new(term).located(statement.location().cloned()))
        };
        Ok(statements.into_iter().filter_map(goal).collect())
    }

    /// Refuses a program that states evidence, which no method may ignore.
    pub fn require_no_evidence(&self, limits: &Limits) -> Result<(), Error> {
        for arity in [1, 2] {
            if let Some(statement) = self.statements("evidence", arity, limits)?.first() {
                return Err(Error::new(ErrorKind::Unsupported, "evidence is not supported")
                    .with_help(
                        "divide the probability of query and evidence by that of the evidence",
                    )
                    .at(statement.location()));
            }
        }
        Ok(())
    }

    /// The instances of a predicate that hold in some world, each at the clause that gave it.
    fn statements(&self, name: &str, arity: usize, limits: &Limits) -> Result<Vec<Goal>, Error> {
        let functor = self.pool.find_atom(name).map(|name| Functor::new(name, arity));
        let Some((functor, id)) = functor.and_then(|f| Some((f, self.definitions.find_user(f)?)))
        else {
            return Ok(Vec::new());
        };
        let mut machine = Machine::new(self, AssumeAll, limits);
        let mut seen = FxHashSet::default();
        let mut statements = Vec::new();
        for clause in self.definitions.clauses(id, machine.pool_mut()) {
            let location = self.definitions.code.sites.get(clause.site as usize);
            machine.start_clause(functor, &clause);
            while let Some(answer) = machine.next_answer()? {
                if seen.insert(answer) {
                    statements
                        .push(Goal::new(machine.answer_term(answer)?).located(location.cloned()));
                }
            }
        }
        Ok(statements)
    }
}
