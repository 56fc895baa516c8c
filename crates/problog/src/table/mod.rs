//! Tables as probabilistic facts: first their [`layout`], and then their [`rows`].

mod cells;
mod columns;
mod fault;
mod header;
mod heading;
mod layout;
mod matrix_market;
mod records;
mod rows;
mod separator;

use std::convert::Infallible;
use std::str::FromStr;
use std::sync::mpsc;
use std::thread;

use problog_engine::{Error, ErrorKind, Limits, Program};

pub(crate) use cells::{constant, is_missing, number};
use fault::Doubt;
pub(crate) use fault::Fault;
use layout::Layout;
pub(crate) use records::{Cell, Record, Records};
use rows::{Batches, Marked};
pub use separator::Separator;
pub(crate) use separator::declaration;

/// From this many bytes on, a second thread reads the rows.
const LARGE: usize = 1 << 21;
const BATCHES_AHEAD: usize = 8;

/// How to read a table whose rows are probabilistic facts of one predicate.
///
/// What is not set is found from the text. [`Files::load_table`](crate::Files::load_table) reads a
/// file in any encoding.
///
/// ```
/// use problog::{Limits, Program, Solver, Table};
///
/// let mut program = Program::new();
/// let table = Table::new("link").scale(1000.0);
/// table.load(&mut program, "links.csv", "from;to;score\nTP53;MDM2;750\n", &Limits::default())?;
/// let estimates = Solver::default().solve(&program, &[program.goal("link('TP53',_)")?])?;
/// assert_eq!(estimates[0].probability, Some(0.75));
/// # Ok::<(), problog::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Table {
    predicate: String,
    columns: Vec<Column>,
    probability: Option<Column>,
    scale: Option<f64>,
    separator: Option<Separator>,
    has_header: Option<bool>,
}

/// A column of a [`Table`]. Parsing a text gives a number if it is one, and else a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// Its position, counted from 1.
    Number(usize),
    /// Its name in the header, in any case.
    Name(String),
}

impl FromStr for Column {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text.trim().parse().map_or_else(|_| Self::Name(text.trim().to_owned()), Self::Number))
    }
}

impl Table {
    /// A table of facts with this name.
    pub fn new(predicate: impl Into<String>) -> Self {
        Self {
            predicate: predicate.into(),
            columns: Vec::new(),
            probability: None,
            scale: None,
            separator: None,
            has_header: None,
        }
    }

    /// The arguments, in order. By default they are all the columns but the probability.
    pub fn columns(self, columns: impl IntoIterator<Item = Column>) -> Self {
        Self { columns: columns.into_iter().collect(), ..self }
    }

    /// The column of the probability. By default it is found by its name, or else is the last.
    pub fn probability(self, column: Column) -> Self {
        Self { probability: Some(column), ..self }
    }

    /// The score that stands for probability 1.
    pub fn scale(self, scale: f64) -> Self {
        Self { scale: Some(scale), ..self }
    }

    /// What stands between two cells.
    pub fn separator(self, separator: Separator) -> Self {
        Self { separator: Some(separator), ..self }
    }

    /// Whether there is a header. Without one there is no title either: every row is a fact.
    pub fn header(self, has_header: bool) -> Self {
        Self { has_header: Some(has_header), ..self }
    }

    /// Adds the rows of a text, which errors call `name`. The program's host is warned of each
    /// reading that is only likely. After an error, some of the rows may stay loaded.
    pub fn load(
        &self,
        program: &mut Program,
        name: &str,
        text: &str,
        limits: &Limits,
    ) -> Result<(), Error> {
        if self.scale.is_some_and(|scale| !(scale > 0.0 && scale.is_finite())) {
            return Err(Error::new(ErrorKind::InvalidValue, "a scale must be a number above 0"));
        }
        // DOS programs end a file with Ctrl-Z.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let layout = Layout::find(self, text).map_err(|fault| fault.into_error(name, text))?;
        layout.doubts.iter().for_each(|doubt| doubt.warn(program, name, text));
        let marked = Marked::default();
        let batches = || Batches::new(&self.predicate, &layout, name, text, &marked);
        if text.len() < LARGE || program.loading_threads() == 1 {
            program.add_facts(batches(), limits)?;
        } else {
            thread::scope(|scope| {
                let (sender, receiver) = mpsc::sync_channel(BATCHES_AHEAD);
                let read = move || batches().all(|batch| sender.send(batch).is_ok());
                match thread::Builder::new().spawn_scoped(scope, read) {
                    Ok(_) => program.add_facts(receiver, limits),
                    Err(_) => program.add_facts(batches(), limits),
                }
            })?;
        }
        marked.doubts().for_each(|doubt| doubt.warn(program, name, text));
        Ok(())
    }
}
