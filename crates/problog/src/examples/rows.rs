//! A table with an atom above each column, and an example in each row.

use std::collections::HashMap;
use std::ops::Range;

use problog_engine::{Error, ErrorKind, Limits, Location, Program, Source};
use problog_learning::Interpretations;
use problog_learning::internal::{Observation, atom_number};
use problog_syntax::{Constant, Kind, Term, TermBuilder, read_term};

use super::header::{Header, Truth, truth};
use crate::table::{Cell, Fault, Record, Records, constant};

/// What the cells of a column say.
enum Column {
    /// Nothing: it numbers the rows.
    Ignored,
    /// Nothing, as it has no heading. It must be empty.
    Blank,
    /// Whether the atom of this number holds.
    Atom(usize),
    /// For which value of its one variable a term holds. The atom of each is kept.
    Values(Term, HashMap<String, usize>),
}

/// The examples, and the bytes that name each column's atom.
type Read = (Vec<Vec<Observation>>, Vec<(usize, Range<usize>)>);

pub(super) fn read(
    examples: &mut Interpretations,
    source: &Source,
    program: &Program,
    limits: &Limits,
) -> Result<Read, Error> {
    let (name, text) = (source.name(), source.text().trim_end_matches('\u{1a}'));
    let located = |fault: Fault| fault.into_error(name, text);
    let Some(header) = Header::find(text).map_err(located)? else { return Ok(Read::default()) };
    let (mut columns, mut headings) = (Vec::new(), Vec::new());
    for (position, cell) in header.cells.iter().enumerate() {
        let column = match position {
            0 if header.has_index => Column::Ignored,
            _ => Column::new(cell, examples, program).map_err(located)?,
        };
        if let Column::Atom(atom) = column {
            headings.push((atom, cell.range.clone()));
        }
        columns.push(column);
    }
    let width =
        1 + columns.iter().rposition(|column| !matches!(column, Column::Blank)).unwrap_or(0);

    let (mut records, mut record) =
        (Records::at(text, header.range.end, header.separator), Record::default());
    let mut read = Vec::new();
    while records.read(&mut record).map_err(located)? {
        limits.check_time()?;
        // Files that were joined have their header again.
        let is_header = text[record.range.clone()].trim_start_matches('\u{feff}')
            == &text[header.range.clone()];
        if record.is_comment || is_header {
            continue;
        }
        if record.cells.len() < width || record.filled().len() > width {
            let cells =
                if record.cells.len() < width { record.cells.len() } else { record.filled().len() };
            let message = format!("the header has {width} cells, but this row has {cells}");
            let help = "give each atom a cell, with ? where it is unknown";
            return Err(located(Fault::new(message, help, record.range)));
        }
        let mut observations = Vec::new();
        for ((column, cell), heading) in columns.iter_mut().zip(&record.cells).zip(&header.cells) {
            let seen = column.observe(cell, examples).map_err(|()| {
                let message = match column {
                    Column::Blank => format!("`{}` is in a column without an atom", cell.text),
                    _ => format!("`{}` is not a truth value for {}", cell.text, heading.text),
                };
                let help = "write true, false, 1 or 0, or ? if it is unknown; \
                            a column of values has a heading such as size(_)";
                let location = Location::new(name, text, cell.range.clone());
                Error::new(ErrorKind::InvalidValue, message).with_help(help).at(Some(&location))
            })?;
            observations.extend(seen.map(|(atom, holds)| Observation {
                atom,
                holds,
                range: cell.range.clone(),
            }));
        }
        read.push(observations);
    }
    Ok((read, headings))
}

impl Column {
    fn new(cell: &Cell, examples: &mut Interpretations, program: &Program) -> Result<Self, Fault> {
        if cell.text.is_empty() {
            return Ok(Self::Blank);
        }
        let fault = |cause: &str| {
            let help = "the first row names an atom for each column, as the model writes it";
            Fault::new(format!("`{}` is not an atom: {cause}", cell.text), help, cell.range.clone())
        };
        let term = read_term(&cell.text, program.operators()).map_err(|e| fault(&e.to_string()))?;
        match (term.root().kind(), term.variable_count()) {
            (Kind::Variable(_), _) => Err(fault("a name with a capital is a variable")),
            (Kind::Atom("true" | "false"), _) => Err(fault("it is a truth value")),
            (Kind::Atom(_) | Kind::Compound(..), 0) => Ok(Self::Atom(atom_number(examples, term))),
            (Kind::Compound(..), 1)
                if term.variable_name(0).is_some_and(|name| name.starts_with('_')) =>
            {
                Ok(Self::Values(term, HashMap::new()))
            }
            (Kind::Compound(..), _) => Err(fault("it has a variable other than one _")),
            _ => Err(fault("it is a value")),
        }
    }

    /// An atom, and whether it holds.
    fn observe(
        &mut self,
        cell: &Cell,
        examples: &mut Interpretations,
    ) -> Result<Option<(usize, bool)>, ()> {
        match self {
            Self::Ignored => Ok(None),
            Self::Blank => cell.text.is_empty().then_some(None).ok_or(()),
            Self::Atom(atom) => match truth(&cell.text).ok_or(())? {
                Truth::Known(holds) => Ok(Some((*atom, holds))),
                Truth::Unknown => Ok(None),
            },
            // `none` and `-` may well be values.
            Self::Values(..) if matches!(&*cell.text, "" | "?" | "NA" | "#N/A") => Ok(None),
            Self::Values(term, atoms) => {
                let atom = atoms.entry(cell.text.to_string());
                Ok(Some((
                    *atom.or_insert_with(|| atom_number(examples, instance(term, &cell.text))),
                    true,
                )))
            }
        }
    }
}

fn instance(term: &Term, value: &str) -> Term {
    let mut builder = TermBuilder::default();
    for node in term.post_order() {
        match (node.kind(), constant(value)) {
            (Kind::Variable(_), Constant::Atom(name)) => builder.atom(name),
            (Kind::Variable(_), Constant::Integer(value)) => builder.integer(value),
            (Kind::Variable(_), Constant::Float(value)) => builder.float(value),
            (Kind::Compound(name, arity), _) => builder.compound(name, arity),
            _ => builder.term(node),
        }
    }
    builder.finish()
}
