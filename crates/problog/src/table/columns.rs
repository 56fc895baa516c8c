//! Choosing the column of the probability and those of the arguments.

use std::ops::Range;

use super::cells::{self, number};
use super::header::{Header, are_numbered};
use super::records::Record;
use super::{Column, Doubt, Fault, Table};

pub(super) struct Columns<'a> {
    pub table: &'a Table,
    pub header: Option<&'a Header>,
    /// The first rows.
    pub rows: &'a [&'a Record<'a>],
    pub width: usize,
    /// The header, or else the first row.
    pub range: Range<usize>,
}

#[derive(Default)]
pub(super) struct Arguments {
    pub columns: Vec<usize>,
    /// The columns that are left out for being empty, and have to stay so.
    pub blank: Vec<usize>,
    pub doubt: Option<Doubt>,
}

impl Columns<'_> {
    pub(super) fn probability(&self) -> Result<usize, Fault> {
        if let Some(column) = &self.table.probability {
            return self.position(column);
        }
        match self.header.map(|header| self.candidates(header)).unwrap_or_default()[..] {
            [] => Ok(self.width - 1),
            [only] => Ok(only),
            [one, other, ..] => Err(self.fault(
                format!("column {} or column {} may be the probability", one + 1, other + 1),
                "choose one with `--facts-probability`",
            )),
        }
    }

    /// A name that only hints at a probability wins over the last column if that has no numbers.
    fn candidates(&self, header: &Header) -> Vec<usize> {
        let fits =
            |at: usize, row: &Record| cells::probability(row.text(at), self.scale(at)).is_ok();
        let holds_probabilities = |&at: &usize| self.rows.iter().all(|row| fits(at, row));
        if !header.probabilities.is_empty() {
            let rivals = header.rivals().into_iter().filter(holds_probabilities);
            let mut candidates: Vec<usize> = rivals.chain(header.probabilities.clone()).collect();
            candidates.sort_unstable();
            return candidates;
        }
        let (mut hints, last) = (header.hints(), self.width - 1);
        if hints.contains(&last) {
            return vec![last];
        }
        hints.retain(holds_probabilities);
        if self.rows.iter().any(|row| number(row.text(last)).is_some()) {
            hints.push(last);
        }
        hints
    }

    pub(super) fn scale(&self, column: usize) -> f64 {
        let is_percent = self.header.is_some_and(|header| header.is_percent[column]);
        self.table.scale.unwrap_or(if is_percent { 100.0 } else { 1.0 })
    }

    pub(super) fn arguments(&self, probability: usize) -> Result<Arguments, Fault> {
        let mut arguments = Arguments::default();
        if !self.table.columns.is_empty() {
            let columns = self.table.columns.iter().map(|column| self.position(column));
            return Ok(Arguments { columns: columns.collect::<Result<_, _>>()?, ..arguments });
        }
        for at in (0..self.width).filter(|&at| at != probability) {
            let is_unnamed = self.header.is_some_and(|header| header.names[at].is_empty());
            // A sheet need not begin in its first column.
            let is_margin = self.header.is_none() && at == arguments.blank.len();
            if self.width > 2
                && (is_unnamed || is_margin)
                && self.rows.iter().all(|row| row.text(at).is_empty())
            {
                arguments.blank.push(at);
            } else if !is_unnamed {
                arguments.columns.push(at);
            } else if at == 0 && self.width > 2 && are_numbered(self.rows) {
                let message = "column 1 only numbers the rows, and is left out";
                arguments.doubt = Some(Doubt::new(message, self.range.clone()));
            } else {
                return Err(self.fault(
                    format!("column {} has no name, and may only number the rows", at + 1),
                    "choose the arguments with `--facts-columns`",
                ));
            }
        }
        if arguments.columns.is_empty() {
            let help = "a row needs an argument beside its probability";
            return Err(self.fault("the table has no column for an argument".to_owned(), help));
        }
        Ok(arguments)
    }

    fn position(&self, column: &Column) -> Result<usize, Fault> {
        let help = format!("give a name from the header, or a number from 1 to {}", self.width);
        let message = match (column, self.header) {
            (&Column::Number(number), _) if (1..=self.width).contains(&number) => {
                return Ok(number - 1);
            }
            (Column::Number(number), _) => format!("there is no column {number}"),
            (Column::Name(name), None) => format!("the table has no header to find `{name}` in"),
            (Column::Name(name), Some(header)) => match header.called(name)[..] {
                [only] => return Ok(only),
                [] => format!("no column is called `{name}`"),
                _ => format!("several columns are called `{name}`"),
            },
        };
        Err(self.fault(message, &help))
    }

    fn fault(&self, message: String, help: &str) -> Fault {
        Fault::new(message, help, self.range.clone())
    }
}
