//! Giving a machine's answers, choices and atoms back as portable terms.

use problog_ground::{Atom, Literal};
use problog_syntax::Term;
use rustc_hash::FxHashMap;

use super::{Answer, Machine};
use crate::error::{Error, ErrorKind};
use crate::exception::Exception;
use crate::ground::Origin;
use crate::location::{Location, SourceLine};
use crate::observer::{ChoiceId, Observer};
use crate::program::Part;
use crate::term::{Cell, names};

/// The ground instance of a probabilistic clause that makes a choice.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance {
    /// A number for the clause.
    pub clause: usize,
    /// The values of its variables, in the order in which they first occur.
    pub bindings: Vec<Term>,
    /// The label of each head, unless it is a ground fact with a plain probability.
    pub labels: Vec<Term>,
    /// Whether the clause has a body, so that a head may be chosen and yet not hold.
    pub has_body: bool,
    /// The number of its clause among [`Program::tunable_clauses`](crate::Program::tunable_clauses).
    #[doc(hidden)]
    pub tunable: Option<usize>,
    /// If it is tunable and was grounded with tables, the worlds in which its body holds.
    #[doc(hidden)]
    pub body: Option<Literal>,
    /// Where the clause was written.
    pub location: Option<Location>,
    /// Its file and line, which a ground fact has too.
    pub source: Option<SourceLine>,
}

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

    /// The instance that each choice is of. Clauses are numbered as they come up here. Each choice of
    /// a clause that a running goal has made counts as a clause of its own, with a body.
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
            let heads = self.groundings.get(id).map_or(0..0, |head| head.siblings.clone());
            let labels =
                heads.filter_map(|head| Some(heap.export(self.groundings.get(head)?.label)));
            let tuned = self.definitions.tuning.as_ref().and_then(|tuning| tuning.rows.get(&id));
            let labels: Result<_, _> = labels.chain(tuned.map(|row| heap.export(row.1))).collect();
            let tunable =
                self.groundings.get(id).map_or(tuned.map(|row| row.0), |head| head.tunable);
            let has_body = written.map_or(instance.is_some(), |(_, &(_, has_body))| has_body);
            let site =
                written.and_then(|(_, &(site, _))| self.definitions.code.sites.get(site as usize));
            let row = self.definitions.row_of_choice(id);
            let row = row.and_then(|(table, row)| self.definitions.source_line(table.place(row)));
            found.push(Instance {
                clause: number,
                bindings: values.map_err(|cause| self.report(*cause))?,
                labels: labels.map_err(|cause| self.report(*cause))?,
                has_body,
                tunable,
                body: self.ground().and_then(|ground| ground.body_of(first)),
                location: site.cloned(),
                source: row.or_else(|| site.map(Location::source_line)),
            });
        }
        Ok(found)
    }

    /// The site of each of the program's probabilistic clauses, and whether it has a body, by its number.
    fn labelled_sites(&self) -> FxHashMap<Cell, (u32, bool)> {
        let heap = &self.context.heap;
        let own = self.definitions.predicates.iter().filter(|predicate| !predicate.in_library);
        let rules = own.flat_map(|predicate| &predicate.parts).filter_map(Part::as_rule);
        let sites = rules.filter_map(|rule| {
            let last = heap.unpack(rule.body, names::COMMA).map_or(rule.body, |[_, last]| last);
            let [number, _, _, _] = heap.unpack(last, names::CHOICE)?;
            Some((number, (rule.site, last != rule.body)))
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
