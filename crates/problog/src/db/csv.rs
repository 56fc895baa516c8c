//! CSV files, whose first line names the columns.

use csv::{Position, ReaderBuilder, Trim};
use problog_engine::{Error, ErrorKind, ForeignCall, Location, Source};
use problog_syntax::{Kind, Term, TermBuilder};

use super::{Table, caller, unreadable};

pub(super) fn read(call: &ForeignCall, path: &str, name: &str) -> Result<Table, Error> {
    let source = call.host().read(path, caller(call)).map_err(|cause| unreadable(path, cause))?;
    let mut reader =
        ReaderBuilder::new().trim(Trim::All).flexible(true).from_reader(source.text().as_bytes());
    let columns = reader.headers().map_err(|cause| unreadable(path, cause))?.len();
    if columns == 0 {
        return Err(unreadable(path, "it has no line of column names"));
    }
    let mut table = Table::new(name, columns)?;
    let mut kinds = Vec::new();
    for row in reader.records() {
        let row = row.map_err(|cause| unreadable(path, cause))?;
        if row.len() == columns {
            if kinds.is_empty() {
                kinds.extend(row.iter().map(unquoted).map(Column::starting_with));
            }
            let cells = row.iter().map(unquoted).zip(&kinds).map(|(text, kind)| kind.cell(text));
            table.push(call, &cells.collect::<Vec<_>>())?;
        } else if row.len() > 1 || !row.as_slice().is_empty() {
            let message = format!("expected {columns} cells in this row, found {}", row.len());
            let location = row.position().map(|position| line_at(&source, position));
            return Err(Error::new(ErrorKind::Parse, message).at(location.as_ref()));
        }
    }
    Ok(table)
}

/// A row's position may be that of the line ends before it.
fn line_at(source: &Source, position: &Position) -> Location {
    let text = source.text();
    let rest = text.get(position.byte() as usize..).unwrap_or("").trim_start_matches(['\r', '\n']);
    let start = text.len() - rest.len();
    Location::new(source.name(), text, start..start + rest.lines().next().map_or(0, str::len))
}

/// After a space, the reader takes quotes as part of the cell.
fn unquoted(text: &str) -> &str {
    text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}

/// As in ProbLog 2, the first row gives each column its type.
enum Column {
    Words,
    Floats,
    Numbers,
}

impl Column {
    fn starting_with(text: &str) -> Self {
        match number(text).as_ref().map(|number| number.root().kind()) {
            Some(Kind::Float(_)) => Self::Floats,
            None if !text.is_empty() => Self::Words,
            _ => Self::Numbers,
        }
    }

    /// A cell that is not of its column's type is an atom.
    fn cell(&self, text: &str) -> Term {
        let number = match self {
            Self::Words => None,
            Self::Floats => float(text),
            Self::Numbers => number(text),
        };
        number.unwrap_or_else(|| Term::atom(text))
    }
}

fn number(text: &str) -> Option<Term> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if digits.bytes().all(|byte| byte.is_ascii_digit())
        && let Ok(value) = text.parse()
    {
        let mut builder = TermBuilder::default();
        builder.big_integer(value);
        return Some(builder.finish());
    }
    float(text)
}

/// `nan` and `inf` are words.
fn float(text: &str) -> Option<Term> {
    text.parse().ok().filter(|value: &f64| value.is_finite()).map(Term::float)
}
