//! Giving a machine's answers, choices and atoms back as portable terms.

use problog_ground::Atom;
use problog_syntax::Term;

use super::{Answer, Machine};
use crate::error::{Error, ErrorKind};
use crate::exception::{Exception, Outcome};
use crate::ground::Origin;
use crate::observer::{ChoiceId, Observer};
use crate::tables::TableId;
use crate::term::{Cell, names};

impl<O: Observer> Machine<'_, O> {
    pub(super) fn report(&mut self, exception: Exception) -> Error {
        exception.into_error(&mut self.context.heap).at(self.context.goal_location.as_ref())
    }

    /// The instance of the goal that an answer stands for. Variables that the goal does not report
    /// keep their names.
    pub fn answer_term(&mut self, answer: Answer) -> Result<Term, Error> {
        match &self.goal.source {
            Some(goal) if self.goal.only_answer == Some(answer) => Ok(goal.term().clone()),
            source => {
                let heap = &self.context.heap;
                let name = |cell: Cell| {
                    let [number] = heap.unpack(cell, names::UNREPORTED)?;
                    let number = usize::try_from(number.as_small()?).ok()?;
                    Some(source.as_ref()?.term().variable_name(number).unwrap_or("_").to_owned())
                };
                heap.export_naming(answer.0, name).map_err(|exception| self.report(*exception))
            }
        }
    }

    /// The ground fact that a choice stands for.
    pub fn choice_term(&mut self, choice: ChoiceId) -> Result<Term, Error> {
        let fact = self.choice_fact(choice)?;
        self.context.heap.export(fact).map_err(|exception| self.report(*exception))
    }

    pub(super) fn choice_fact(&mut self, choice: ChoiceId) -> Result<Cell, Error> {
        let fact = self.groundings.fact(choice, self.definitions, &mut self.context.heap.pool);
        fact.ok_or_else(|| {
            Error::new(ErrorKind::InvalidValue, format!("there is no choice {choice}"))
        })
    }

    /// The probability of a choice that this machine has met; 0 for any other number.
    pub fn choice_probability(&self, choice: ChoiceId) -> f64 {
        self.groundings.probability(choice, self.definitions).unwrap_or(0.0)
    }

    pub(crate) fn atom_term(&mut self, atom: Atom) -> Result<Option<Term>, Error> {
        let (table, bindings) = match self.ground().and_then(|ground| ground.origin(atom)) {
            None => return Ok(None),
            Some(Origin::Choice(id)) => return self.choice_term(id).map(Some),
            Some(Origin::Answer { table, bindings }) => (table, bindings),
        };
        let (top, trail_top) = (self.context.heap.top(), self.context.heap.trail_top());
        let term =
            self.thaw_answer(table, bindings).and_then(|goal| self.context.heap.export(goal));
        self.context.heap.restore(top, trail_top);
        term.map(Some).map_err(|exception| self.report(*exception))
    }

    /// The call of a table on the heap, with its variables bound as in one of its answers.
    pub(super) fn thaw_answer(&mut self, table: TableId, bindings: Cell) -> Outcome<Cell> {
        let mut variables = Vec::new();
        let goal = self.context.heap.thaw_with(self.tables.get(table).call, &mut variables);
        let (variables, bindings) = (self.tuple(&variables), self.context.heap.thaw(bindings));
        self.context.heap.unify(variables, bindings).map(|_| goal)
    }
}
