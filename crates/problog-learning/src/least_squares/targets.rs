//! Queries with the probabilities that they should have.

use problog_engine::{Error, ErrorKind, Goal, Limits, Location, Program};
use problog_syntax::{Kind, Term, TermRef};

use crate::blame::in_example;

/// How the probability of a query should compare to its target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// It should be the target.
    #[default]
    Equal,
    /// Anything less is as good.
    AtMost,
    /// Anything more is as good.
    AtLeast,
}

/// An example of [`Learner::least_squares`](crate::Learner::least_squares).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Target {
    /// What errors call it.
    pub name: String,
    /// Its variables mean "for some value".
    pub query: Term,
    /// The probability that the query should have.
    pub probability: f64,
    /// Whether more or less will do.
    pub relation: Relation,
    /// Whether it only measures the result, and is not learned from.
    pub is_test: bool,
    /// Where it was written.
    pub location: Option<Location>,
}

impl Target {
    /// An example to learn from, which is named after its query.
    pub fn new(query: Term, probability: f64) -> Self {
        let (name, relation) = (query.to_string(), Relation::Equal);
        Self { name, query, probability, relation, is_test: false, location: None }
    }

    /// The answers of the program's `example(Id, Query, Probability)` and `test_example/3`. Each may
    /// have a fourth argument: `=`, `<` for at most, or `>` for at least.
    pub fn all_of(program: &Program, limits: &Limits) -> Result<Vec<Self>, Error> {
        let (program, mut targets) = (program.with_open_labels(), Vec::new());
        for (predicate, is_test) in [("example", false), ("test_example", true)] {
            for arity in [3, 4] {
                for (statement, location) in program.statements(predicate, arity, limits)? {
                    let arguments: Vec<TermRef> = statement.root().arguments().collect();
                    let name = arguments[0].to_string();
                    let target = Self::read(&arguments);
                    let target =
                        target.map_err(|error| in_example(&name, location.as_ref(), error))?;
                    targets.push(Self { name, is_test, location, ..target });
                }
            }
        }
        Ok(targets)
    }

    fn read(arguments: &[TermRef]) -> Result<Self, Error> {
        let probability = number(arguments[2]).ok_or_else(|| not_a_probability(arguments[2]))?;
        let relation = match arguments.get(3).map(|relation| (relation, relation.kind())) {
            None | Some((_, Kind::Atom("="))) => Relation::Equal,
            Some((_, Kind::Atom("<" | "=<"))) => Relation::AtMost,
            Some((_, Kind::Atom(">" | ">="))) => Relation::AtLeast,
            Some((other, _)) => {
                let message = format!("{other} is not a comparison");
                return Err(Error::new(ErrorKind::InvalidValue, message).with_help("use =, < or >"));
            }
        };
        Ok(Self { relation, ..Self::new(arguments[1].to_term(), probability) })
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        if (0.0..=1.0).contains(&self.probability) {
            return Ok(());
        }
        Err(self.blame(not_a_probability(self.probability)))
    }

    pub(super) fn goal(&self) -> Goal {
        Goal::existential(self.query.clone())
    }

    /// By how much a probability misses.
    pub(super) fn residual(&self, probability: f64) -> f64 {
        let difference = probability - self.probability;
        match self.relation {
            Relation::Equal => difference,
            Relation::AtMost => difference.max(0.0),
            Relation::AtLeast => difference.min(0.0),
        }
    }

    pub(super) fn blame(&self, error: Error) -> Error {
        in_example(&self.name, self.location.as_ref(), error)
    }
}

/// A number, or a fraction of two.
fn number(term: TermRef) -> Option<f64> {
    let plain = |term: TermRef| match term.kind() {
        Kind::Integer(value) => Some(value as f64),
        Kind::Float(value) => Some(value),
        _ => None,
    };
    match term.functor() {
        Some(("/", 2)) => Some(plain(term.argument(0)?)? / plain(term.argument(1)?)?),
        _ => plain(term),
    }
}

fn not_a_probability(value: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::InvalidValue, format!("{value} is not a probability"))
        .with_help("use a number from 0 to 1")
}
