//! Conditional loading: `:- if(Goal).`, `:- elif(Goal).`, `:- else.` and `:- endif.`

use problog_syntax::TermRef;

use super::Goal;
use super::load::{Loader, OpenSource};
use crate::error::{Error, ErrorKind};
use crate::location::Location;

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// No condition has held yet.
    Waiting,
    /// An earlier branch was taken, or the whole section lies in a branch that is not.
    Passed,
}

/// An `if` whose `endif` has not been read.
pub(super) struct Section {
    branch: Branch,
    start: Location,
}

impl OpenSource {
    pub(super) fn is_skipping(&self) -> bool {
        self.sections.last().is_some_and(|section| section.branch != Branch::Taken)
    }

    pub(super) fn require_closed_sections(&self) -> Result<(), Error> {
        self.sections.last().map_or(Ok(()), |section| {
            Err(Error::new(ErrorKind::Parse, "this if has no endif").at(Some(&section.start)))
        })
    }
}

impl Loader<'_> {
    /// Follows the sections of the source on top of the stack, and tells whether that is all there
    /// is to do for this directive.
    pub(super) fn follow_sections(&mut self, goal: TermRef, at: &Location) -> Result<bool, Error> {
        let Some(open) = self.sources.last_mut() else { return Ok(false) };
        let is_skipping = open.is_skipping();
        let mut section = match goal.functor() {
            Some(("if", 1)) => {
                let branch = if is_skipping { Branch::Passed } else { Branch::Waiting };
                Section { branch, start: at.clone() }
            }
            Some((name @ "elif", 1) | (name @ ("else" | "endif"), 0)) => {
                let stray = || Error::new(ErrorKind::Parse, format!("this {name} has no if"));
                let section = open.sections.pop().ok_or_else(stray)?;
                if name == "endif" {
                    return Ok(true);
                }
                section
            }
            _ => return Ok(is_skipping),
        };
        if section.branch != Branch::Waiting {
            section.branch = Branch::Passed;
        } else if goal.argument(0).map_or(Ok(true), |condition| self.holds(condition, at))? {
            section.branch = Branch::Taken;
        }
        if let Some(open) = self.sources.last_mut() {
            open.sections.push(section);
        }
        Ok(true)
    }

    /// As [`Self::follow_sections`], where no condition may run, and so no further branch is taken.
    pub(super) fn pass_sections(&mut self, goal: TermRef, at: &Location) -> bool {
        let Some(open) = self.sources.last_mut() else { return false };
        let passed = Section { branch: Branch::Passed, start: at.clone() };
        match goal.functor() {
            Some(("if", 1)) => open.sections.push(passed),
            Some(("elif", 1) | ("else", 0)) => {
                open.sections.pop();
                open.sections.push(passed);
            }
            Some(("endif", 0)) => drop(open.sections.pop()),
            _ => return open.is_skipping(),
        }
        true
    }

    fn holds(&mut self, condition: TermRef, at: &Location) -> Result<bool, Error> {
        self.load_libraries_for(condition)?;
        let goal = Goal::existential(condition.to_term()).located(at.narrow(condition.span()));
        Ok(self.run_once(&goal, true)?.is_some())
    }
}
