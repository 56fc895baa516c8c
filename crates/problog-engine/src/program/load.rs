//! Loading text into a program, one clause at a time.

use std::sync::Arc;

use problog_syntax::{Span, Term, TermRef};

use super::conditions::Section;
use super::definitions::is_statement;
use super::expand::{Expanded, expand, head_functor, is_clause_syntax};
use super::labels::{is_marked, probability};
use super::lines::{LineCounter, Place};
use super::proofreading::is_operator_goal;
use super::{Clause, Definitions, Program};
use crate::error::Error;
use crate::exception::Outcome;
use crate::host::Source;
use crate::limits::{Limits, Watch};
use crate::location::{Location, Locator};
use crate::term::{Cell, Functor, Heap};

const CLAUSES_BETWEEN_CHECKS: usize = 1 << 10;
/// After this many ground facts in a row, more are likely to follow.
const FACTS_BEFORE_SCANNING: usize = 16;
/// Past this many, the goals of a clause have the clause as their place.
const MOST_SPANS: usize = 1 << 10;

/// A text that is being read. Those that it consults stand above it on a stack.
pub(super) struct OpenSource {
    pub source: Source,
    pub offset: usize,
    pub locator: Locator,
    lines: LineCounter,
    /// The goals of `initialization/1`, to run when the text has been read.
    pub at_end: Vec<(Term, Location)>,
    pub sections: Vec<Section>,
}

impl OpenSource {
    pub(super) fn new(source: Source) -> Self {
        let (locator, lines) = (Locator::new(&source.name), LineCounter::new(&source.name));
        Self { locator, lines, source, offset: 0, at_end: Vec::new(), sections: Vec::new() }
    }
}

/// While it lives, the loader's heap holds the program's pool.
pub(super) struct Loader<'a> {
    pub program: &'a mut Program,
    pub heap: Heap,
    pub limits: &'a Limits,
    /// Whether the text being read is a library's.
    pub in_library: bool,
    pub sources: Vec<OpenSource>,
    /// The first error, with those that have followed it.
    pub error: Option<Error>,
    arguments: Vec<Cell>,
}

pub(super) fn load(program: &mut Program, source: Source, limits: &Limits) -> Result<(), Error> {
    Arc::make_mut(&mut program.database.loaded).insert(source.name.clone());
    program.doubts.may_lack_operators = false;
    with_loader(program, limits, |loader| {
        loader.sources.push(OpenSource::new(source));
        loader.read_all()
    })
}

/// Lets `add` change the program, and leaves it fit to run even after an error.
pub(super) fn with_loader(
    program: &mut Program,
    limits: &Limits,
    add: impl FnOnce(&mut Loader) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut pool = std::mem::take(&mut program.pool);
    pool.unshare();
    let heap = Heap::new(pool, Watch::new(limits.clone()));
    let (sources, arguments) = (Vec::new(), Vec::new());
    let mut loader =
        Loader { program, heap, limits, in_library: false, sources, error: None, arguments };
    let ended = add(&mut loader);
    let loaded = loader.verdict(ended);
    program.pool = loader.heap.pool;
    program.absorb_database();
    program.link();
    loaded
}

/// Whether a ground term cannot be a row. A statement is kept as a rule, which knows its place.
pub(super) fn is_special(name: &str, arity: usize) -> bool {
    is_statement(name, arity) || is_clause_syntax(name, arity)
}

/// Whether a ground fact of a text is kept as a rule, so that an error can quote it.
pub(super) fn is_quotable(name: &str, arity: usize) -> bool {
    is_special(name, arity) || (name, arity) == ("utility", 2)
}

impl Loader<'_> {
    pub(super) fn read_all(&mut self) -> Result<(), Error> {
        while let Some(mut open) = self.sources.pop() {
            self.in_library = open.source.is_library;
            match self.read_to_directive(&mut open)? {
                Some((directive, location)) => {
                    self.sources.push(open);
                    self.meet_directive(directive.root(), &location)?;
                }
                None if self.is_proofreading() => {}
                None => {
                    open.require_closed_sections()?;
                    for (goal, location) in open.at_end {
                        self.run_directive(goal.root(), &location)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds clauses up to the next directive, and gives its goal.
    fn read_to_directive(
        &mut self,
        open: &mut OpenSource,
    ) -> Result<Option<(Term, Location)>, Error> {
        let is_skipping = open.is_skipping();
        let OpenSource { source: Source { text, .. }, offset, locator, lines, .. } = open;
        let file = self.definitions().file_number(&lines.file);
        let operators = Arc::clone(&self.program.database.operators);
        let mut reader = self.heap.watch.reader(text, *offset);
        let (mut count, mut facts_in_a_row) = (0_usize, 0);
        let mut fragment = None;
        loop {
            let start = reader.offset();
            let clause = match reader.next_clause(&operators) {
                None => return Ok(None),
                Some(Ok(clause)) => clause.root(),
                Some(Err(error)) => {
                    let (location, end) = (locator.locate(text, error.span()), reader.offset());
                    self.heap.watch.check(0).map_err(|error| error.at(Some(&location)))?;
                    self.note_syntax_error(&error, &location, &text[start..end])?;
                    // It may be a comma that is missing, and then the rest is no clause.
                    fragment = (!text[..end].ends_with('.')).then_some(end);
                    continue;
                }
            };
            let mut locate = || locator.locate(text, clause.span());
            if let (Some((":-" | "?-", 1)), Some(goal)) = (clause.functor(), clause.argument(0)) {
                let directive = (goal.to_term(), locate());
                *offset = reader.offset();
                return Ok(Some(directive));
            }
            if is_skipping || fragment == Some(start) {
                continue;
            }
            count += 1;
            if count.is_multiple_of(CLAUSES_BETWEEN_CHECKS) {
                self.heap.watch.check(0).map_err(|error| error.at(Some(&locate())))?;
            }
            let place = Place { file, line: lines.line_at(text, clause.span().start) };
            let is_row = self.add_clause(clause, place, &mut locate).or_else(|exception| {
                let error = exception.into_error(&mut self.heap).at(Some(&locate()));
                self.note(error).map(|()| false)
            })?;
            facts_in_a_row = if is_row { facts_in_a_row + 1 } else { 0 };
            if facts_in_a_row == FACTS_BEFORE_SCANNING {
                let mut start = reader.offset();
                self.add_simple_facts(text, &mut start, lines, &operators).map_err(|error| {
                    error.at(Some(&locator.locate(text, Span { start, end: start })))
                })?;
                (reader, facts_in_a_row) = (self.heap.watch.reader(text, start), 0);
            }
        }
    }

    pub(super) fn definitions(&mut self) -> &mut Definitions {
        Arc::make_mut(&mut self.program.definitions)
    }

    /// Tells whether the clause became a row of a table.
    fn add_clause(
        &mut self,
        term: TermRef,
        place: Place,
        locate: &mut dyn FnMut() -> Location,
    ) -> Outcome {
        if self.add_ground_fact(term, place)? {
            return Ok(true);
        }
        self.load_libraries_for(term)?;
        if term.functor() == Some(("-->", 2)) {
            let rule = self.translate_grammar_rule(term, &locate())?;
            return self.add_rule(rule.root(), locate).map(|()| false);
        }
        self.add_rule(term, locate).map(|()| false)
    }

    /// Adds a ground fact straight to its columns, and tells whether the term is one.
    fn add_ground_fact(&mut self, term: TermRef, place: Place) -> Outcome {
        let (label, fact) = match (term.functor(), term.argument(0), term.argument(1)) {
            (Some(("::", 2)), label, Some(fact)) => (label, fact),
            _ => (None, term),
        };
        let Some((name, arity)) = fact.functor() else { return Ok(false) };
        let is_lpad = self.program.database.in_lpad && name == ":";
        if is_quotable(name, arity) || is_lpad || self.in_library || !term.is_ground() {
            return Ok(false);
        }
        let name = self.heap.pool.atom(name);
        let functor = self.program.database.home_of(Functor::new(name, arity));
        if self.program.database.predicates.contains_key(&functor) {
            return Ok(false);
        }
        if !self.program.definitions.is_user_defined(functor) {
            let head = self.import(fact);
            head_functor(&mut self.heap, head)?;
        }
        let label = label.map(|label| self.import(label));
        // A row would not keep the mark.
        if label.is_some_and(|label| is_marked(&self.heap, label)) {
            return Ok(false);
        }
        let probability = label.map(|label| probability(&mut self.heap, label)).transpose()?;
        if self.is_proofreading() {
            return Ok(true);
        }
        let mut arguments = std::mem::take(&mut self.arguments);
        arguments.clear();
        arguments.extend(fact.arguments().map(|argument| self.import(argument)));
        let definitions = self.definitions();
        let id = definitions.user_predicate(functor);
        definitions.add_fact(id, name, &arguments, probability, place);
        self.arguments = arguments;
        Ok(true)
    }

    fn import(&mut self, term: TermRef) -> Cell {
        self.heap.pool.import_with(term, self.program.database.double_quotes, |_, _| {})
    }

    fn add_rule(&mut self, term: TermRef, locate: &mut dyn FnMut() -> Location) -> Outcome<()> {
        let mut spans: Vec<(Cell, Span)> = Vec::new();
        let keeps_spans = !self.in_library;
        let double_quotes = self.program.database.double_quotes;
        let doubts = &mut self.program.doubts;
        let frozen = self.heap.pool.import_with(term, double_quotes, |cell, node| {
            if keeps_spans && cell.is_callable() && !cell.is_list() && spans.len() < MOST_SPANS {
                doubts.has_operator_rule |= is_operator_goal(node);
                spans.push((cell, node.span()));
            }
        });
        if self.in_library {
            Arc::make_mut(&mut self.program.definitions)
                .add_library_clause(frozen, &self.heap.pool);
            return Ok(());
        }
        // A goal that repeats the head is looked up from the end.
        spans.reverse();
        let spans: Arc<[(Cell, Span)]> = spans.into();
        let clauses = expand(&mut self.heap, frozen, &mut self.program.database)?;
        if self.is_proofreading() {
            return Ok(());
        }
        let site = self.definitions().code.add_site(locate());
        for Expanded { functor, arguments, body, inhibits } in clauses {
            let functor = if inhibits {
                self.inhibitor(functor, site)
            } else {
                self.program.database.home_of(functor)
            };
            let clause = Arc::new(Clause {
                spans: Arc::clone(&spans),
                ..Clause::new(arguments, body, site)
            });
            match self.program.database.predicates.get_mut(&functor) {
                Some(dynamic) => Arc::make_mut(dynamic).push_back(clause),
                None => {
                    let definitions = self.definitions();
                    let id = definitions.user_predicate(functor);
                    definitions.add_rule(id, clause);
                }
            }
        }
        Ok(())
    }
}
