//! The clauses that the user wrote and the questions that are put to them, as the checks read them.

use std::ops::Range;
use std::sync::Arc;

use problog_syntax::{Reader, Span, Term};
use rustc_hash::FxHashMap;

use super::goals::{Call, Setting, add_calls};
use crate::location::Location;
use crate::program::{Clause, Definitions, FactTable, Goal, Part, Program};
use crate::term::{Cell, Functor, Pool, names};

/// A goal that is longer than this is not quoted in a message.
const LONGEST_QUOTE: usize = 60;
/// A clause of more bytes than this was written by a program, and is not read again for its names.
const LONGEST_REREAD: usize = 1 << 16;

pub(super) struct Rule<'a> {
    /// `None` for a goal that was given.
    pub predicate: Option<u32>,
    pub clause: Arc<Clause>,
    /// The goal of a query or an observation.
    pub question: Option<Cell>,
    /// Whether the question will be asked.
    pub is_asked: bool,
    pub location: &'a Location,
    calls: Range<usize>,
}

pub(super) struct Rules<'a> {
    pub program: &'a Program,
    pub definitions: &'a Definitions,
    pub pool: Pool,
    pub all: Vec<Rule<'a>>,
    calls: Vec<Call>,
    of_predicate: FxHashMap<u32, Range<usize>>,
}

impl<'a> Rules<'a> {
    pub(super) fn new(program: &'a Program, goals: &'a [Goal]) -> Self {
        let definitions = &*program.definitions;
        let (pool, of_predicate) = (program.pool.clone(), FxHashMap::default());
        let mut rules =
            Self { program, definitions, pool, all: Vec::new(), calls: Vec::new(), of_predicate };
        for (id, predicate) in (0..).zip(definitions.predicates.iter()) {
            if !predicate.in_library {
                let is_replaced = !goals.is_empty() && rules.name(predicate.functor) == "query";
                rules.add_predicate(id, is_replaced);
            }
        }
        goals.iter().for_each(|goal| rules.add_goal(goal));
        rules
    }

    fn add_predicate(&mut self, id: u32, is_replaced: bool) {
        let definitions = self.definitions;
        let predicate = &definitions.predicates[id as usize];
        let (first, is_statement) = (self.all.len(), predicate.is_statement(&self.pool));
        for part in &predicate.parts {
            let Part::Rule(clause) = part else { continue };
            // An asserted clause has no spans.
            let site = definitions.code.sites.get(clause.site as usize);
            let is_written =
                |site: &&Location| !clause.spans.is_empty() && !site.file().starts_with("library(");
            if let Some(location) = site.filter(is_written) {
                let question = clause.arguments.first().copied().filter(|_| is_statement);
                self.add(Some(id), Arc::clone(clause), location, question, !is_replaced);
            }
        }
        if self.all.len() > first {
            self.of_predicate.insert(id, first..self.all.len());
        }
    }

    fn add_goal(&mut self, goal: &'a Goal) {
        let Some(location) = goal.location() else { return };
        let mut spans = Vec::new();
        let double_quotes = self.program.database.double_quotes;
        let question = self.pool.import_with(goal.term().root(), double_quotes, |cell, node| {
            spans.extend(cell.is_callable().then_some((cell, node.span())));
        });
        let clause = Clause { spans: spans.into(), ..Clause::new([question], Cell::TRUE, 0) };
        self.add(None, Arc::new(clause), location, Some(question), true);
    }

    fn add(
        &mut self,
        predicate: Option<u32>,
        clause: Arc<Clause>,
        location: &'a Location,
        question: Option<Cell>,
        is_asked: bool,
    ) {
        let first = self.calls.len();
        let setting = if is_asked { Setting::Asked } else { Setting::Plain };
        let asked = question.map(|question| (question, setting));
        for body in [(clause.body, Setting::Plain)].into_iter().chain(asked) {
            add_calls(self.definitions, &self.pool, body, &mut self.calls);
        }
        let (calls, is_asked) = (first..self.calls.len(), is_asked && question.is_some());
        self.all.push(Rule { predicate, clause, question, is_asked, location, calls });
    }

    pub(super) fn of(&self, predicate: u32) -> &[Rule<'a>] {
        self.of_predicate.get(&predicate).map_or(&[], |range| &self.all[range.clone()])
    }

    pub(super) fn tables(&self, predicate: u32) -> impl Iterator<Item = &'a FactTable> + use<'a> {
        let definitions = self.definitions;
        definitions.predicates[predicate as usize].parts.iter().filter_map(|part| match *part {
            Part::Facts(table) => Some(&*definitions.tables[table as usize]),
            Part::Rule(_) => None,
        })
    }

    pub(super) fn calls(&self, rule: &Rule) -> &[Call] {
        &self.calls[rule.calls.clone()]
    }

    /// The name of the library's predicate that is called; empty if the user's is.
    pub(super) fn builtin(&self, call: &Call) -> &str {
        if call.callee.is_some() { "" } else { self.name(call.functor) }
    }

    pub(super) fn name(&self, functor: Functor) -> &str {
        self.pool.text(functor.name)
    }

    /// The arguments of the `'$choice'` that ends a probabilistic clause.
    pub(super) fn choice(&self, rule: &Rule) -> Option<&[Cell]> {
        let last = self.calls(rule).last().filter(|call| call.functor.name == names::CHOICE)?;
        Some(self.pool.arguments(last.goal)).filter(|arguments| arguments.len() == 4)
    }

    /// The clause as it was written, with the names of its variables.
    pub(super) fn written(&self, rule: &Rule) -> Option<Term> {
        let range = Some(rule.location.range()).filter(|range| range.len() <= LONGEST_REREAD)?;
        let text = format!("{}\n.", &rule.location.excerpt()[range]);
        let mut reader = Reader::at(&text, 0);
        Some(reader.next_clause(self.program.operators())?.ok()?.clone())
    }

    pub(super) fn variable(&self, rule: &Rule, slot: usize) -> String {
        // The translation of a grammar rule numbers the variables anew.
        let written = self.written(rule).filter(|term| term.root().functor() != Some(("-->", 2)));
        let name = written.as_ref().and_then(|term| term.variable_name(slot));
        name.unwrap_or("a variable").to_owned()
    }
}

impl Rule<'_> {
    /// The first place of a part of the clause, or else that of the whole.
    pub(super) fn locate(&self, part: Cell) -> Location {
        let spans = self.clause.spans.iter().filter(|(cell, _)| *cell == part);
        let span = spans.min_by_key(|(_, span)| span.start);
        span.map_or_else(|| self.location.clone(), |&(_, span)| self.location.narrow(span))
    }

    /// The place of a part of what [`Rules::written`] gives.
    pub(super) fn locate_written(&self, span: Span) -> Location {
        let start = self.location.offset();
        self.location.narrow(Span { start: start + span.start, end: start + span.end })
    }

    /// A part of the clause in backquotes, if it is short.
    pub(super) fn quote(&self, part: Cell) -> Option<String> {
        let place = self.locate(part);
        let text = &place.excerpt()[place.range()];
        let is_short = text.len() <= LONGEST_QUOTE && !text.contains(['\n', '\r']);
        (is_short && place.range() != self.location.range()).then(|| format!("`{text}`"))
    }
}
