//! Directives: those that load other files, and the rest, which run as goals.

use std::sync::Arc;

use problog_syntax::{Kind, Term, TermBuilder, TermRef};

use super::load::{Loader, OpenSource};
use super::{Definitions, Goal};
use crate::compile::NO_SITE;
use crate::error::{Error, ErrorKind};
use crate::host::{Host, Source};
use crate::library;
use crate::location::Location;
use crate::machine::Machine;
use crate::observer::Certain;
use crate::term::Functor;

/// Directives that call none of the user's code, so that it need not be compiled for them.
const DECLARATIONS: &[&str] = &["assert", "asserta", "assertz", "discontiguous", "dynamic", "op"];

/// Reads the file or library that `consult/1` or `use_module/1` names.
pub(crate) fn find_source(
    host: &dyn Host,
    definitions: &Definitions,
    file: TermRef,
    from: &str,
) -> Result<Source, Error> {
    let fail = |message: String| Error::new(ErrorKind::Consult, message);
    if let (Some(("library", 1)), Some(name)) = (file.functor(), file.argument(0)) {
        let name = path_of(name).unwrap_or_else(|| name.to_string());
        return match library::find(&name, definitions).map(Ok).or_else(|| host.library(&name)) {
            Some(read) => {
                read.map_err(|cause| fail(format!("cannot read library {name}: {cause}")))
            }
            None => Err(fail(format!("there is no library {name}")).with_help(format!(
                "the libraries are {}",
                library::names(definitions).join(", ")
            ))),
        };
    }
    let path = path_of(file).ok_or_else(|| fail(format!("{file} is not a file name")))?;
    let read =
        || host.read(&path, from).map_err(|cause| fail(format!("cannot read {path}: {cause}")));
    // ProbLog 1's files often name its library by their path to it.
    let problog = || library::find("problog", definitions);
    match path.rsplit('/').next() {
        Some("problog.yap") => problog().map_or_else(read, Ok),
        Some("problog") => read().or_else(|error| problog().ok_or(error)),
        _ => read(),
    }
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
        if self.follow_sections(goal, location)? {
            return Ok(());
        }
        self.load_libraries_for(goal)?;
        if let (Some(("use_module", 2)), Some(file), Some(imports)) =
            (goal.functor(), goal.argument(0), goal.argument(1))
        {
            self.rename_imports(file, imports)?;
        }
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
            (Some(("table" | "problog_table", 1)), Some(indicators)) => {
                self.declare_tables(indicators)
            }
            _ => self.run_directive(goal, location),
        }
    }

    fn declare_tables(&mut self, indicators: TermRef) -> Result<(), Error> {
        let mut pending = vec![indicators];
        while let Some(term) = pending.pop() {
            let parts = (term.argument(0).map(TermRef::kind), term.argument(1).map(TermRef::kind));
            match (term.functor(), parts) {
                (Some(("," | ".", 2) | ("[]", 0)), _) => pending.extend(term.arguments()),
                (
                    Some((slash @ ("/" | "//"), 2)),
                    (Some(Kind::Atom(name)), Some(Kind::Integer(arity @ 0..1000))),
                ) => {
                    let arity = arity as usize + if slash == "//" { 2 } else { 0 };
                    let functor = Functor::new(self.heap.pool.atom(name), arity);
                    let definitions = self.definitions();
                    let id = definitions.user_predicate(functor);
                    definitions.define(id);
                    definitions.predicates[id as usize].is_tabled = true;
                }
                _ => {
                    let message = format!("table/1: expected Name/Arity, found {term}");
                    return Err(Error::new(ErrorKind::CallMode, message));
                }
            }
        }
        Ok(())
    }

    fn consult(&mut self, files: TermRef, location: &Location) -> Result<(), Error> {
        let above = self.sources.len();
        for file in one_or_many(files) {
            let source =
                find_source(&*self.program.host, &self.program.definitions, file, location.file())
                    .map_err(|error| error.at(Some(&location.narrow(file.span()))))?;
            let loaded = Arc::make_mut(&mut self.program.database.loaded);
            if loaded.insert(source.name.clone()) {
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
        let is_declaration =
            matches!(goal.term().root().functor(), Some((name, _)) if DECLARATIONS.contains(&name));
        if self.run_once(&goal, !is_declaration)?.is_none() {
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
        let answer =
            self.run_once(&Goal::new(builder.finish()).located(location.clone()), false)?;
        let clause = answer.as_ref().and_then(|answer| answer.root().argument(1));
        clause
            .map(TermRef::to_term)
            .ok_or_else(|| Error::new(ErrorKind::Parse, "not a grammar rule"))
    }

    /// Runs a goal to its first solution, and keeps what it changed.
    pub(super) fn run_once(
        &mut self,
        goal: &Goal,
        calls_user: bool,
    ) -> Result<Option<Term>, Error> {
        let program = &mut *self.program;
        std::mem::swap(&mut program.pool, &mut self.heap.pool);
        // A clause that the goal asserts outlives it, and has the goal as its place.
        let code = &mut Arc::make_mut(&mut program.definitions).code;
        let site = goal.location().map_or(NO_SITE, |location| code.add_site(location.clone()));
        let mut machine = if calls_user {
            program.link();
            Machine::new(program, Certain, self.limits)
        } else {
            program.pool.share();
            Machine::unanalysed(program, Certain, self.limits)
        };
        machine.start_as_prolog(goal);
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
