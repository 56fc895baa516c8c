//! Giving a machine's answers, choices and atoms back as portable terms.

use problog_ground::Atom;
use problog_syntax::Term;
use rustc_hash::FxHashMap;

use super::{Answer, Machine};
use crate::error::{Error, ErrorKind};
use crate::exception::Exception;
use crate::ground::Origin;
use crate::location::Location;
use crate::observer::{ChoiceId, Observer};
use crate::program::Part;
use crate::term::{Cell, names};

/// A number for a clause, the values of its variables, and its place.
pub(crate) type Instance = (usize, Vec<Term>, Option<Location>);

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

    /// For each choice, a number for its clause, the values of that clause's variables, and its
    /// place. Clauses are numbered as they come up here. A ground fact has no place, and each choice
    /// of a clause that a running goal has made counts as a clause of its own.
    pub fn choice_clauses(&mut self, choices: &[ChoiceId]) -> Result<Vec<Instance>, Error> {
        let (instances, sites) = (self.groundings.instances(), self.labelled_sites());
        let (mut numbers, mut found) = (FxHashMap::default(), Vec::new());
        for &id in choices {
            let heap = &self.context.heap;
            let first = self.groundings.get(id).map_or(id, |grounding| grounding.siblings.start);
            let instance = instances.get(&first);
            let written = instance.and_then(|[clause, _]| sites.get_key_value(clause));
            let next = numbers.len();
            let number =
                *numbers.entry(written.map(|(clause, _)| clause).ok_or(first)).or_insert(next);
            let values = match instance {
                Some([_, all])
                    if heap.functor(*all).is_some_and(|f| f.name == names::VARIABLES) =>
                {
                    heap.pool.arguments(*all)
                }
                Some([_, key]) => std::slice::from_ref(key),
                None => &[],
            };
            let values: Result<_, _> = values.iter().map(|&value| heap.export(value)).collect();
            let site =
                written.and_then(|(_, &site)| self.definitions.code.sites.get(site as usize));
            found.push((number, values.map_err(|cause| self.report(*cause))?, site.cloned()));
        }
        Ok(found)
    }

    /// The site of each of the program's probabilistic clauses, by its number.
    fn labelled_sites(&self) -> FxHashMap<Cell, u32> {
        let heap = &self.context.heap;
        let own = self.definitions.predicates.iter().filter(|predicate| !predicate.in_library);
        let rules = own.flat_map(|predicate| &predicate.parts).filter_map(Part::as_rule);
        let sites = rules.filter_map(|rule| {
            let last = heap.unpack(rule.body, names::COMMA).map_or(rule.body, |[_, last]| last);
            heap.unpack(last, names::CHOICE).map(|[number, _, _, _]| (number, rule.site))
        });
        sites.collect()
    }

    pub(crate) fn atom_term(&mut self, atom: Atom) -> Result<Option<Term>, Error> {
        let (table, bindings) = match self.ground().and_then(|ground| ground.origin(atom)) {
            None => return Ok(None),
            Some(Origin::Choice(id)) => return self.choice_term(id).map(Some),
            Some(Origin::Answer { table, bindings }) => (table, bindings),
        };
        let heap = &mut self.context.heap;
        let (top, trail_top) = (heap.top(), heap.trail_top());
        let mut variables = Vec::new();
        let goal = heap.thaw_with(self.tables.get(table).call, &mut variables);
        let (variables, bindings) = (self.tuple(&variables), self.context.heap.thaw(bindings));
        let heap = &mut self.context.heap;
        let term = heap.unify(variables, bindings).and_then(|_| heap.export(goal));
        heap.restore(top, trail_top);
        term.map(Some).map_err(|exception| self.report(*exception))
    }
}
