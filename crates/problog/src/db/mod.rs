//! `library(db)`: the rows of CSV files and SQLite databases, as facts.

mod csv;
#[cfg(feature = "sqlite")]
mod sqlite;

use problog_engine::{Error, ErrorKind, ForeignCall, Program};
use problog_syntax::{Kind, Term, TermBuilder};

pub(crate) fn install(program: &mut Program) {
    program.define("$csv_table", 3, |call| {
        let table = csv::read(call, text_argument(call, 0)?, text_argument(call, 1)?);
        Ok(vec![table.map_err(|error| error.at(call.location()))?.into_solution(call)])
    });
    program.define("$sqlite_table", 2, |call| {
        let tables = sqlite::read(call, text_argument(call, 0)?);
        let tables = tables.map_err(|error| error.at(call.location()))?;
        Ok(tables.into_iter().map(|table| table.into_solution(call)).collect())
    });
    program.define_library("db", include_str!("db.pl"));
}

#[cfg(not(feature = "sqlite"))]
mod sqlite {
    use super::{Error, ErrorKind, ForeignCall, Table};

    pub(super) fn read(_: &ForeignCall, _: &str) -> Result<Vec<Table>, Error> {
        Err(Error::new(ErrorKind::Unsupported, "this build cannot read SQLite databases")
            .with_help("build it with the feature `sqlite`, or use csv_load/2"))
    }
}

/// The facts of one predicate.
struct Table {
    name: String,
    arity: usize,
    facts: Vec<Term>,
}

impl Table {
    fn new(name: &str, arity: usize) -> Result<Self, Error> {
        // The rows of such a table would be read as clauses.
        if matches!(name, ":-" | "<-" | "<--" | "-->" | ";" | "::" | ":" | "\\+" | "not") {
            return Err(Error::new(ErrorKind::Access, format!("a table cannot be named {name}")));
        }
        Ok(Self { name: name.to_owned(), arity, facts: Vec::new() })
    }

    fn push(&mut self, call: &ForeignCall, cells: &[Term]) -> Result<(), Error> {
        const ROWS_BETWEEN_CHECKS: usize = 1 << 10;
        self.facts.push(Term::compound(&self.name, cells));
        if self.facts.len().is_multiple_of(ROWS_BETWEEN_CHECKS) {
            call.limits().check()?;
        }
        Ok(())
    }

    /// The call, with `table(Name, Arity, Facts)` as its last argument.
    fn into_solution(self, call: &ForeignCall) -> Term {
        let (name, arity) = call.goal().functor().unwrap_or_default();
        let mut builder = TermBuilder::default();
        (1..arity).for_each(|number| builder.variable(number - 1, None));
        builder.atom(&self.name);
        builder.integer(self.arity as i64);
        let rows = self.facts.len();
        self.facts.into_iter().for_each(|fact| builder.term(fact.root()));
        builder.atom("[]");
        (0..rows).for_each(|_| builder.compound(".", 2));
        builder.compound("table", 3);
        builder.compound(name, arity);
        builder.finish()
    }
}

fn text_argument<'a>(call: &'a ForeignCall, position: usize) -> Result<&'a str, Error> {
    let argument = call.goal().argument(position).unwrap_or(call.goal());
    match argument.kind() {
        Kind::Atom(text) | Kind::String(text) => Ok(text),
        _ => Err(Error::new(ErrorKind::CallMode, format!("expected a name, found {argument}"))
            .at(call.location())),
    }
}

/// The source that paths in the call are relative to.
fn caller<'a>(call: &'a ForeignCall) -> &'a str {
    call.location().map_or("", |location| location.file())
}

fn unreadable(path: &str, cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Consult, format!("cannot read {path}: {cause}"))
}
