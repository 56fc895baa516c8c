//! The `query/1` and `evidence/1,2` statements of a program, which may be facts or rules.

use problog_syntax::{Term, TermRef};
use rustc_hash::FxHashSet;

use super::{Goal, Part, Program};
use crate::error::{Error, ErrorKind};
use crate::grounder::Grounder;
use crate::limits::Limits;
use crate::location::Location;
use crate::term::Functor;

/// An observation: a goal with one answer, and whether it was seen to hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evidence {
    /// What was observed.
    pub goal: Goal,
    /// Whether it holds.
    pub holds: bool,
}

impl Evidence {
    /// The observation that the goal has some solution, or that it has none.
    pub fn new(goal: Goal, holds: bool) -> Self {
        Self {
            goal: Goal::existential(goal.term().clone()).located(goal.location().cloned()),
            holds,
        }
    }
}

fn truth_value(value: TermRef) -> Result<Option<bool>, Error> {
    match value.functor() {
        Some(("true", 0)) => Ok(Some(true)),
        Some(("false", 0)) => Ok(Some(false)),
        Some(("none", 0)) => Ok(None),
        _ => Err(Error::new(ErrorKind::InvalidValue, format!("{value} is not a truth value"))
            .with_help("write evidence(Atom, true) or evidence(Atom, false)")),
    }
}

impl Program {
    /// The goals of the `query/1` facts and rules, in order and each once. A negated goal with
    /// variables stands for the negation of each instance that can hold.
    pub fn queries(&self, limits: &Limits) -> Result<Vec<Goal>, Error> {
        let mut grounder = None;
        let mut goals = Vec::new();
        for (statement, location) in self.statements("query", 1, limits)? {
            let Some(query) = statement.root().argument(0) else { continue };
            let mut terms = Vec::new();
            if let (Some((not @ ("\\+" | "not"), 1)), Some(atom)) =
                (query.functor(), query.argument(0))
            {
                let instances = self.instances(atom, location.as_ref(), &mut grounder, limits)?;
                terms
                    .extend(instances.into_iter().map(|instance| Term::compound(not, &[instance])));
            } else {
                terms.push(query.to_term());
            }
            goals.extend(terms.into_iter().map(|term| Goal::new(term).located(location.clone())));
        }
        Ok(goals)
    }

    /// The instances of a goal that hold in some world; the goal itself, if it is ground or has none.
    fn instances<'a>(
        &'a self,
        atom: TermRef,
        location: Option<&Location>,
        grounder: &mut Option<Grounder<'a>>,
        limits: &Limits,
    ) -> Result<Vec<Term>, Error> {
        let mut instances = Vec::new();
        if !atom.is_ground() {
            let grounder = grounder.get_or_insert_with(|| Grounder::new(self, limits));
            let answers = grounder.ground(&Goal::new(atom.to_term()).located(location.cloned()))?;
            instances.extend(answers.into_iter().map(|(instance, _)| instance));
        }
        if instances.is_empty() {
            instances.push(atom.to_term());
        }
        Ok(instances)
    }

    /// Adds an observation to those of the program's text. On a clone, this costs little.
    pub fn add_evidence(&mut self, evidence: Evidence) {
        self.observed.push(evidence);
    }

    /// The observations of the `evidence/1,2` facts and rules, and then those that were added. A
    /// statement with variables that holds stands for each of its instances that can.
    pub fn evidence(&self, limits: &Limits) -> Result<Vec<Evidence>, Error> {
        let mut statements = self.statements("evidence", 1, limits)?;
        statements.extend(self.statements("evidence", 2, limits)?);
        let mut grounder = None;
        let mut evidence = Vec::new();
        for (statement, location) in statements {
            let value = statement.root().argument(1).map_or(Ok(Some(true)), truth_value);
            let value = value.map_err(|error| error.at(location.as_ref()))?;
            let (Some(mut atom), Some(mut holds)) = (statement.root().argument(0), value) else {
                continue;
            };
            while let (Some(("\\+" | "not", 1)), Some(negated)) = (atom.functor(), atom.argument(0))
            {
                (atom, holds) = (negated, !holds);
            }
            let instances = if holds {
                self.instances(atom, location.as_ref(), &mut grounder, limits)?
            } else {
                vec![atom.to_term()]
            };
            let observed =
                |term| Evidence { goal: Goal::existential(term).located(location.clone()), holds };
            evidence.extend(instances.into_iter().map(observed));
        }
        evidence.extend_from_slice(&self.observed);
        Ok(evidence)
    }

    /// The instances of a predicate such as `utility/2` that hold in some world, each once, and with
    /// its place. There are none if the program does not define it.
    pub fn statements(
        &self,
        name: &str,
        arity: usize,
        limits: &Limits,
    ) -> Result<Vec<(Term, Option<Location>)>, Error> {
        let functor = self.pool.find_atom(name).map(|name| Functor::new(name, arity));
        let Some((functor, id)) = functor.and_then(|f| Some((f, self.definitions.find_user(f)?)))
        else {
            return Ok(Vec::new());
        };
        let mut grounder = Grounder::new(self, limits);
        let mut seen = FxHashSet::default();
        let mut statements = Vec::new();
        let lines =
            self.definitions.predicates[id as usize].parts.iter().flat_map(|part| match *part {
                Part::Rule(_) => vec![None],
                Part::Facts(table) => {
                    let table = &self.definitions.tables[table as usize];
                    (0..table.len())
                        .map(|row| self.definitions.source_line(table.place(row)))
                        .collect()
                }
            });
        let clauses = self.definitions.clauses(id, grounder.machine.pool_mut());
        for (clause, line) in clauses.into_iter().zip(lines) {
            let span = clause.spans.iter().find(|(term, _)| Some(term) == clause.arguments.first());
            let location = self.definitions.code.sites.get(clause.site as usize);
            let location =
                location.map(|whole| span.map_or(whole.clone(), |&(_, span)| whole.narrow(span)));
            grounder.machine.start_clause(functor, &clause);
            for (statement, _) in grounder.answers()? {
                if seen.insert(statement.clone()) {
                    let of_row = || Some(Location::of_line(line.clone()?, statement.to_string()));
                    let location = location.clone().or_else(of_row);
                    statements.push((statement, location));
                }
            }
        }
        Ok(statements)
    }
}
