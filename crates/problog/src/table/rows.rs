//! Rows to facts. Each becomes a fact or an error, unless it is a comment or the header again.

use std::sync::OnceLock;

use problog_engine::{Error, ErrorKind, FactBatch, LineCounter};
use problog_syntax::Constant;

use super::layout::Layout;
use super::records::{Cell, Record, Records, trim};
use super::{Doubt, Fault, cells};

const ROWS_IN_BATCH: usize = 1 << 13;
/// The arguments of a row are gathered on the stack, unless there are more than this.
const FEW_ARGUMENTS: usize = 4;

/// The first line of each kind that may be a comment as well as a fact.
#[derive(Default)]
pub(super) struct Marked {
    skipped: OnceLock<Doubt>,
    loaded: OnceLock<Doubt>,
}

impl Marked {
    pub(super) fn doubts(&self) -> impl Iterator<Item = &Doubt> {
        self.skipped.get().into_iter().chain(self.loaded.get())
    }
}

pub(super) struct Batches<'a> {
    predicate: &'a str,
    layout: &'a Layout,
    name: &'a str,
    text: &'a str,
    records: Records<'a>,
    lines: LineCounter,
    marked: &'a Marked,
}

impl<'a> Batches<'a> {
    pub(super) fn new(
        predicate: &'a str,
        layout: &'a Layout,
        name: &'a str,
        text: &'a str,
        marked: &'a Marked,
    ) -> Self {
        let records = Records::at(text, layout.start, layout.separator);
        Self { predicate, layout, name, text, records, lines: LineCounter::new(name), marked }
    }

    fn batch(&mut self) -> Result<FactBatch, Fault> {
        let (mut batch, mut record) = (FactBatch::default(), Record::default());
        let mut starts = Vec::new();
        while batch.len() < ROWS_IN_BATCH && self.records.read(&mut record)? {
            if record.is_comment {
                self.skip_comment(&record);
            } else if let Err(fault) = self.add(&record, &mut batch)
                && !self.is_header(&record)
            {
                return Err(fault);
            }
            starts.resize(batch.len(), record.range.start);
        }
        batch.locate(&mut self.lines, self.text, &starts);
        Ok(batch)
    }

    fn skip_comment(&self, record: &Record) {
        let Layout { width, probability, .. } = *self.layout;
        if record.filled().len() == width && cells::number(record.text(probability)).is_some() {
            let message = "this line is taken for a comment, not a fact";
            self.marked.skipped.get_or_init(|| Doubt::new(message, record.range.clone()));
        }
    }

    fn is_header(&self, record: &Record) -> bool {
        let line = trim(&self.text[record.range.clone()]);
        self.layout.header.clone().is_some_and(|header| trim(&self.text[header]) == line)
    }

    /// Two stray quotes would make one cell of all the rows between them, even in a column that is
    /// not used. That cell has the separators of at least one row.
    fn check_unused(&self, record: &Record) -> Result<(), Fault> {
        let Layout { separator, width, ref blank, .. } = *self.layout;
        let swallows_rows = |cell: &&Cell| {
            let bytes = || self.text[cell.range.clone()].bytes();
            cell.is_quoted
                && bytes().any(|byte| matches!(byte, b'\r' | b'\n'))
                && bytes().filter(|byte| separator.bytes().contains(byte)).count() + 1 >= width
        };
        if let Some(cell) = record.cells.iter().find(swallows_rows) {
            return Err(several_lines(cell));
        }
        match blank.iter().find(|&&column| !record.text(column).is_empty()) {
            None => Ok(()),
            Some(column) => Err(Fault::new(
                format!("column {} is empty in the first rows, but not here", column + 1),
                "mend the row, or choose the arguments with `--facts-columns`",
                record.range.clone(),
            )),
        }
    }

    fn add(&self, record: &Record, batch: &mut FactBatch) -> Result<(), Fault> {
        let Layout { width, ref arguments, probability, scale, .. } = *self.layout;
        let count = record.filled().len();
        if record.cells.len() < width || count > width {
            let cells = if count == 1 { "cell" } else { "cells" };
            let message =
                format!("this row has {count} {cells}, and the table has {width} columns");
            let help =
                "mend or remove the row; a cell that holds the separator needs double quotes";
            return Err(Fault::new(message, help, record.range.clone()));
        }
        self.check_unused(record)?;
        let Cell { text, range, .. } = used_cell(record, probability)?;
        let probability = cells::probability(text, scale).map_err(|(message, help)| Fault {
            error: Error::new(ErrorKind::InvalidValue, message).with_help(help),
            range: range.clone(),
        })?;
        let (mut few, mut many) = ([Constant::Integer(0); FEW_ARGUMENTS], Vec::new());
        let constants = few.get_mut(..arguments.len()).unwrap_or_else(|| {
            many.resize(arguments.len(), Constant::Integer(0));
            &mut many
        });
        for (constant, &column) in constants.iter_mut().zip(arguments) {
            *constant = cells::constant(&used_cell(record, column)?.text);
        }
        if self.text.as_bytes().get(record.range.start) == Some(&b'#') {
            let message = "this line is taken for a fact, not a comment";
            self.marked.loaded.get_or_init(|| Doubt::new(message, record.range.clone()));
        }
        batch
            .push(self.predicate, constants, Some(probability))
            .map_err(|error| Fault { error, range: record.range.clone() })
    }
}

fn used_cell<'a>(record: &'a Record, column: usize) -> Result<&'a Cell<'a>, Fault> {
    let cell = &record.cells[column];
    if cell.text.is_empty() {
        let help = "fill it in, remove the row, or choose other columns with `--facts-columns`";
        return Err(Fault::new(
            format!("column {} is empty", column + 1),
            help,
            record.range.clone(),
        ));
    }
    if cell.is_quoted && cell.text.contains(['\n', '\r']) {
        return Err(several_lines(cell));
    }
    Ok(cell)
}

fn several_lines(cell: &Cell) -> Fault {
    let help = "close the quote on its line, or take the line break out of the cell";
    Fault::new("this cell runs over several lines", help, cell.range.start..cell.range.start + 1)
}

impl Iterator for Batches<'_> {
    type Item = Result<FactBatch, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.batch() {
            Ok(batch) => (!batch.is_empty()).then_some(Ok(batch)),
            Err(fault) => {
                self.records = Records::at(self.text, self.text.len(), self.layout.separator);
                Some(Err(fault.into_error(self.name, self.text)))
            }
        }
    }
}
