//! The terms of a model's facts, queries and observable atoms.

use std::ops::Range;

use problog_engine::{Error, ErrorKind, Location};
use problog_syntax::{Term, read_term};
use rustc_hash::FxHashMap;

use super::CompiledModel;
use crate::Fact;

#[derive(Clone, Debug)]
pub(super) struct Names {
    facts: Vec<Fact>,
    choices: Vec<Range<usize>>,
    by_term: FxHashMap<Term, Vec<usize>>,
    queries: Listed,
    observables: Listed,
}

/// Terms, and the first position of each.
#[derive(Clone, Debug)]
struct Listed {
    terms: Vec<Term>,
    positions: FxHashMap<Term, usize>,
}

impl Listed {
    fn new(terms: Vec<Term>) -> Self {
        let backwards = terms.iter().enumerate().rev();
        Self { positions: backwards.map(|(at, term)| (term.clone(), at)).collect(), terms }
    }

    fn position(&self, term: &Term, what: &str) -> Result<usize, Error> {
        self.positions.get(term).copied().ok_or_else(|| {
            Error::new(ErrorKind::InvalidValue, format!("{term} is not {what} of the model"))
                .with_help("a model has the answers of the goals that it was compiled for")
        })
    }
}

impl Names {
    pub(super) fn new(facts: Vec<Fact>, queries: Vec<Term>, observables: Vec<Term>) -> Self {
        let mut by_term: FxHashMap<Term, Vec<usize>> = FxHashMap::default();
        let mut choices: Vec<Range<usize>> = Vec::new();
        for (position, fact) in facts.iter().enumerate() {
            by_term.entry(fact.term.clone()).or_default().push(position);
            choices.resize(fact.choice + 1, position..position);
            choices[fact.choice].end += 1;
        }
        let [queries, observables] = [queries, observables].map(Listed::new);
        Self { facts, choices, by_term, queries, observables }
    }
}

impl CompiledModel {
    /// The facts that grounding has met, in the order of every row of probabilities or derivatives.
    pub fn facts(&self) -> &[Fact] {
        &self.names.facts
    }

    /// The positions of the facts of each choice. They exclude each other, so their probabilities
    /// sum to at most 1. Only an annotated disjunction has more than one.
    pub fn choices(&self) -> &[Range<usize>] {
        &self.names.choices
    }

    /// The answers of the goals, as [`Solver::solve`](crate::Solver::solve) lists them.
    pub fn queries(&self) -> &[Term] {
        &self.names.queries.terms
    }

    /// The answers of the observable goals, in the order of every row of observations.
    pub fn observables(&self) -> &[Term] {
        &self.names.observables.terms
    }

    /// Reads a term to look up, with the program's operators.
    pub fn term(&self, text: &str) -> Result<Term, Error> {
        read_term(text, &self.operators).map_err(|error| {
            let location = Location::new("<term>", text, error.span().start..error.span().end);
            Error::new(ErrorKind::Parse, error.to_string()).at(Some(&location))
        })
    }

    /// The positions of all the facts that have this term.
    pub fn facts_named(&self, term: &Term) -> &[usize] {
        self.names.by_term.get(term).map_or(&[], Vec::as_slice)
    }

    /// The position of the fact that has this term. It is an error if none has, or several have.
    pub fn fact(&self, term: &Term) -> Result<usize, Error> {
        let (message, help) = match self.facts_named(term) {
            [only] => return Ok(*only),
            [] => (
                format!("{term} is not a fact of the model"),
                "a model has only the probabilistic facts that its goals and the evidence reach",
            ),
            several => (
                format!("{term} names {} facts of the model", several.len()),
                "facts_named gives them all; they differ in their clause, head or bindings",
            ),
        };
        Err(Error::new(ErrorKind::InvalidValue, message).with_help(help))
    }

    /// The first position of a query.
    pub fn query(&self, term: &Term) -> Result<usize, Error> {
        self.names.queries.position(term, "a query")
    }

    /// The first position of an observable atom.
    pub fn observable(&self, term: &Term) -> Result<usize, Error> {
        self.names.observables.position(term, "an observable atom")
    }
}
