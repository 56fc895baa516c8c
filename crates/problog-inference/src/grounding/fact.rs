//! What an outcome of a ground program is in the user's text.

use problog_engine::{Location, SourceLine};
use problog_syntax::Term;

/// One head of one ground instance of a probabilistic clause: what has a probability to change.
///
/// Facts with the same `clause` and `head` have the same label in the program, so a learner gives
/// them one parameter and adds up their derivatives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fact {
    /// The head. Several facts may have the same.
    pub term: Term,
    /// What stands before its `::` in this instance, such as `0.5`, `1/6`, `t(_,monday)` or `?`.
    pub label: Term,
    /// The position of its instance among the model's [choices](crate::CompiledModel::choices).
    pub choice: usize,
    /// A number for its clause. A model numbers those that it has facts of from 0.
    pub clause: usize,
    /// Its position among the heads of the clause.
    pub head: usize,
    /// The values of the clause's variables, in the order in which they first occur.
    pub bindings: Vec<Term>,
    /// Whether the clause has a body, so that this may be chosen and yet not hold.
    pub has_body: bool,
    /// Where the clause was written, unless it is a ground fact.
    pub location: Option<Location>,
    /// Its file and line, which a ground fact has too.
    pub source: Option<SourceLine>,
}

impl Fact {
    /// A name for its being chosen: its term, or `choice(Clause, Head, Term, Bindings...)` if that
    /// also needs a body to hold.
    pub fn choice_term(&self) -> Term {
        if !self.has_body {
            return self.term.clone();
        }
        let place = [self.clause, self.head].map(|number| Term::integer(number as i64));
        Term::compound(
            "choice",
            &[&place[..], std::slice::from_ref(&self.term), &self.bindings].concat(),
        )
    }
}
