//! A question to put to a program.

use problog_syntax::Term;

use crate::location::Location;

const MANY_VARIABLES: usize = 1 << 20;

/// A goal, and which of its variables tell its answers apart.
#[derive(Clone, Debug)]
pub struct Goal {
    term: Term,
    reported: Vec<bool>,
    location: Option<Location>,
}

impl Goal {
    fn reporting(term: Term, reports: impl Fn(Option<&str>) -> bool) -> Self {
        // A term that was built by hand may number its variables with any gaps.
        let term =
            if term.variable_count() > MANY_VARIABLES { term.root().to_term() } else { term };
        let reported = (0..term.variable_count()).map(|n| reports(term.variable_name(n))).collect();
        Self { term, reported, location: None }
    }

    /// A goal with an answer for each instance that can be proved.
    pub fn new(term: Term) -> Self {
        Self::reporting(term, |_| true)
    }

    /// A goal with one answer: whether some instance can be proved.
    pub fn existential(term: Term) -> Self {
        Self::reporting(term, |_| false)
    }

    /// A goal in which a variable whose name starts with `_` means "for some value", and each of
    /// the others gives an answer for each value.
    pub fn by_names(term: Term) -> Self {
        Self::reporting(term, |name| !name.is_some_and(|name| name.starts_with('_')))
    }

    /// With the place that its errors are to name.
    #[must_use]
    pub fn located(mut self, location: impl Into<Option<Location>>) -> Self {
        self.location = location.into();
        self
    }

    /// The goal as a term.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// Where the goal was written.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    /// Whether the goal itself is the only answer that it can have.
    pub fn has_one_answer(&self) -> bool {
        !self.reported.contains(&true)
    }

    pub(crate) fn reports(&self, variable: usize) -> bool {
        self.reported.get(variable).is_some_and(|&reported| reported)
    }
}
