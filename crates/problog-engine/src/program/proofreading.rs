//! Reading on after an error, only to find more.
//!
//! No clause of the user's is kept any longer, and no directive runs, except those that change how
//! text is read. Where an operator may have been missed all the same, errors that one would mend are
//! not reported.

use problog_syntax::internal::depends_on_operators;
use problog_syntax::{SyntaxError, TermRef};

use super::Program;
use super::load::{Loader, OpenSource, with_loader};
use crate::error::{Error, ErrorKind};
use crate::host::Source;
use crate::limits::Limits;
use crate::location::Location;

/// Past this many, the text is most likely no program at all.
const MOST_ERRORS: usize = 20;

/// What a program's texts tell of operators that a skipped directive could declare.
#[derive(Clone, Copy, Default)]
pub(super) struct Doubts {
    /// Some rule calls `op/3`.
    pub has_operator_rule: bool,
    pub may_lack_operators: bool,
}

impl Program {
    /// Reads a text that was to be loaded after one that has failed with `earlier`, and adds its
    /// errors to the [others](Error::others). Only directives that change the syntax are run.
    ///
    /// ```
    /// use problog_engine::{Limits, Program, Source};
    ///
    /// let mut program = Program::new();
    /// let error = program.load("a.pl", "a :- b c.\n1.5::d.").unwrap_err();
    /// let error = program.proofread(Source::new("b.pl", "e(."), error, &Limits::default());
    /// assert_eq!(error.others().len(), 2);
    /// ```
    pub fn proofread(&mut self, source: Source, earlier: Error, limits: &Limits) -> Error {
        let last = earlier.others().last().unwrap_or(&earlier);
        if ends_loading(last)
            || earlier.others().len() >= MOST_ERRORS
            || !std::sync::Arc::make_mut(&mut self.database.loaded).insert(source.name.clone())
        {
            return earlier;
        }
        self.doubts.may_lack_operators |= earlier.kind() == ErrorKind::Consult;
        let read = with_loader(self, limits, |loader| {
            loader.error = Some(earlier.clone());
            loader.sources.push(OpenSource::new(source));
            loader.read_all()
        });
        read.err().unwrap_or(earlier)
    }
}

fn ends_loading(error: &Error) -> bool {
    error.kind().is_limit() || matches!(error.kind(), ErrorKind::Halted | ErrorKind::Output)
}

pub(super) fn is_operator_goal(term: TermRef) -> bool {
    term.functor() == Some(("op", 3))
}

/// Whether the goal reads a file of the user's.
fn consults(goal: TermRef) -> bool {
    let is_library = |file: TermRef| file.functor() == Some(("library", 1));
    matches!(goal.functor(), Some(("consult" | "ensure_loaded" | "include" | "use_module", 1 | 2)))
        && !goal.argument(0).is_some_and(is_library)
}

/// Whether text that cannot be parsed looks as if it were to declare operators, or load them.
fn hints_at_operators(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    let loads = |word| matches!(word, "consult" | "ensure_loaded" | "include" | "use_module");
    let is_list = text.split(":-").any(|goal| goal.trim_start().starts_with('['));
    let is_directive = text.lines().any(|line| line.trim_start().starts_with(":-"));
    words.clone().any(|word| word == "op")
        || (is_directive && !text.contains("library(") && (is_list || words.any(loads)))
}

impl Loader<'_> {
    /// A library is loaded as ever, since it is needed to read what follows.
    pub(super) fn is_proofreading(&self) -> bool {
        self.error.is_some() && !self.in_library
    }

    /// Keeps an error for the end, unless loading is to end with it.
    #[cold]
    pub(super) fn note(&mut self, error: Error) -> Result<(), Error> {
        match &mut self.error {
            _ if ends_loading(&error) => return Err(error),
            Some(first) if first.others().len() + 1 >= MOST_ERRORS => {
                let message = format!("there are more errors than these {MOST_ERRORS}");
                return Err(Error::new(ErrorKind::Parse, message));
            }
            Some(first) => first.add_other(error),
            None => self.error = Some(error),
        }
        Ok(())
    }

    /// The first error with the others, of which that of `ended` is the last.
    pub(super) fn verdict(&mut self, ended: Result<(), Error>) -> Result<(), Error> {
        let Some(mut first) = self.error.take() else { return ended };
        ended.unwrap_or_else(|last| first.add_other(last));
        Err(first)
    }

    /// `clause` is the text that the reader has passed over.
    #[cold]
    pub(super) fn note_syntax_error(
        &mut self,
        error: &SyntaxError,
        location: &Location,
        clause: &str,
    ) -> Result<(), Error> {
        let doubts = &mut self.program.doubts;
        let is_doubtful = doubts.may_lack_operators && depends_on_operators(error);
        doubts.may_lack_operators |= hints_at_operators(clause);
        if is_doubtful && self.error.is_some() {
            return Ok(());
        }
        self.note(Error::new(ErrorKind::Parse, error.to_string()).at(Some(location)))
    }

    /// Obeys a directive, or after an error as much of it as reading needs.
    pub(super) fn meet_directive(&mut self, goal: TermRef, at: &Location) -> Result<(), Error> {
        let met =
            if self.is_proofreading() { self.skim(goal, at) } else { self.directive(goal, at) };
        met.or_else(|error| {
            self.doubt(goal);
            self.program.doubts.may_lack_operators |= goal.functor() == Some((".", 2));
            self.note(error.at(Some(at)))
        })
    }

    fn skim(&mut self, goal: TermRef, at: &Location) -> Result<(), Error> {
        if self.pass_sections(goal, at) {
            self.doubt(goal);
            return Ok(());
        }
        let mut pending = vec![goal];
        while let Some(goal) = pending.pop() {
            match goal.functor() {
                Some((",", 2)) => {
                    pending.extend([1, 0].into_iter().flat_map(|at| goal.argument(at)))
                }
                Some(("op", 3) | ("module", 2)) if goal.is_ground() => self.directive(goal, at)?,
                Some(
                    ("begin_lpad" | "end_lpad", 0)
                    | ("consult" | "ensure_loaded" | "include" | "use_module", 1)
                    | ("." | "use_module", 2),
                ) if goal.is_ground() => self.directive(goal, at)?,
                _ => self.doubt(goal),
            }
        }
        Ok(())
    }

    /// Takes account of a goal that has not run to its end.
    fn doubt(&mut self, goal: TermRef) {
        let is_declaration =
            matches!(goal.functor(), Some(("dynamic" | "discontiguous" | "table", 1)));
        let doubts = &mut self.program.doubts;
        doubts.may_lack_operators |= (doubts.has_operator_rule && !is_declaration)
            || goal.post_order().any(|part| is_operator_goal(part) || consults(part));
    }
}
