//! Directives: those that load other files, and the rest, which run as goals.

use std::sync::Arc;

use problog_syntax::{Kind, Term, TermBuilder, TermRef};

use super::Goal;
use super::load::{Loader, OpenSource};
use crate::compile::NO_SITE;
use crate::error::{Error, ErrorKind};
use crate::host::{Host, Source};
use crate::location::Location;
use crate::machine::Machine;
use crate::observer::Certain;

/// Everything in these libraries is always loaded.
const LIBRARIES: &[&str] =
    &["lists", "apply", "between", "pairs", "aggregate", "strings", "charsio", "terms"];

/// Reads the file that `consult/1` or `use_module/1` names. A library needs no reading.
pub(crate) fn find_source(
    host: &dyn Host,
    file: TermRef,
    from: &str,
) -> Result<Option<Source>, Error> {
    let fail = |message: String| Error::new(ErrorKind::Consult, message);
    if let (Some(("library", 1)), Some(name)) = (file.functor(), file.argument(0)) {
        return match name.kind() {
            Kind::Atom(name) if LIBRARIES.contains(&name) => Ok(None),
            _ => Err(fail(format!("there is no library {name}"))
                .with_help(format!("the libraries are {}", LIBRARIES.join(", ")))),
        };
    }
    let path = path_of(file).ok_or_else(|| fail(format!("{file} is not a file name")))?;
    host.read(&path, from).map(Some).map_err(|cause| fail(format!("cannot read {path}: {cause}")))
}

/// An atom, a string, or `directory/file`.
fn path_of(file: TermRef) -> Option<String> {
    let mut names = Vec::new();
    for node in file.post_order() {
        match node.kind() {
            Kind::Atom(name) | Kind::String(name) => names.push(name),
            Kind::Compound("/", 2) => {}
            _ => return None,
        }
    }
    Some(names.join("/"))
}

/// The items of a list, or the term itself if it is none.
fn one_or_many(mut term: TermRef) -> Vec<TermRef> {
    let mut items = Vec::new();
    while let (Some((".", 2)), Some(head), Some(tail)) =
        (term.functor(), term.argument(0), term.argument(1))
    {
        items.push(head);
        term = tail;
    }
    if term.functor() != Some(("[]", 0)) {
        items.push(term);
    }
    items
}

impl Loader<'_> {
    /// The source that holds the directive is on top of the stack.
    pub(super) fn directive(&mut self, goal: TermRef, location: &Location) -> Result<(), Error> {
        match (goal.functor(), goal.argument(0)) {
            (Some((".", 2)), _) => self.consult(goal, location),
            (
                Some(("consult" | "ensure_loaded" | "include", 1) | ("use_module", 1 | 2)),
                Some(files),
            ) => self.consult(files, location),
            (Some(("initialization", 1 | 2)), Some(goal)) => {
                if let Some(open) = self.sources.last_mut() {
                    open.at_end.push((goal.to_term(), location.clone()));
                }
                Ok(())
            }
            _ => self.run_directive(goal, location),
        }
    }

    fn consult(&mut self, files: TermRef, location: &Location) -> Result<(), Error> {
        let above = self.sources.len();
        for file in one_or_many(files) {
            let found = find_source(&*self.program.host, file, location.file())
                .map_err(|error| error.at(Some(&location.narrow(file.span()))))?;
            let loaded = Arc::make_mut(&mut self.program.database.loaded);
            if let Some(source) = found.filter(|source| loaded.insert(source.name.clone())) {
                self.sources.insert(above, OpenSource::new(source));
            }
        }
        Ok(())
    }

    pub(super) fn run_directive(
        &mut self,
        goal: TermRef,
        location: &Location,
    ) -> Result<(), Error> {
        let goal = Goal::existential(goal.to_term()).located(location.narrow(goal.span()));
        if self.run_once(&goal)?.is_none() {
            self.program.host.warn("the directive failed", Some(location));
        }
        Ok(())
    }

    pub(super) fn translate_grammar_rule(
        &mut self,
        rule: TermRef,
        location: &Location,
    ) -> Result<Term, Error> {
        let mut builder = TermBuilder::default();
        builder.term(rule);
        builder.variable(rule.to_term().variable_count(), None);
        builder.compound("$dcg_rule", 2);
        let answer = self.run_once(&Goal::new(builder.finish()).located(location.clone()))?;
        let clause = answer.as_ref().and_then(|answer| answer.root().argument(1));
        clause
            .map(TermRef::to_term)
            .ok_or_else(|| Error::new(ErrorKind::Parse, "not a grammar rule"))
    }

    /// Runs a goal to its first solution, and keeps what it changed.
    fn run_once(&mut self, goal: &Goal) -> Result<Option<Term>, Error> {
        let program = &mut *self.program;
        std::mem::swap(&mut program.pool, &mut self.heap.pool);
        // A clause that the goal asserts outlives it, and has the goal as its place.
        let code = &mut Arc::make_mut(&mut program.definitions).code;
        let site = goal.location().map_or(NO_SITE, |location| code.add_site(location.clone()));
        program.link();
        let mut machine = Machine::new(program, Certain, self.limits);
        machine.start(goal);
        machine.set_site(site);
        let answer = machine
            .next_answer()
            .and_then(|answer| answer.map(|answer| machine.answer_term(answer)).transpose());
        let (pool, database) = machine.into_state();
        // The program's handle on the shared layer goes first, or unsharing would copy it.
        program.pool = pool;
        program.database = database;
        std::mem::swap(&mut program.pool, &mut self.heap.pool);
        self.heap.pool.unshare();
        answer
    }
}
