//! Rows to facts. Each row that is not empty becomes a fact or an error.

use problog_engine::{Error, ErrorKind, FactBatch};
use problog_syntax::Constant;

use super::layout::Layout;
use super::records::{Cell, Record, Records};
use super::{Fault, cells};

const ROWS_IN_BATCH: usize = 1 << 13;
/// The arguments of a row are gathered on the stack, unless there are more than this.
const FEW_ARGUMENTS: usize = 4;

pub(super) struct Batches<'a> {
    predicate: &'a str,
    layout: &'a Layout,
    name: &'a str,
    text: &'a str,
    records: Records<'a>,
}

impl<'a> Batches<'a> {
    pub(super) fn new(
        predicate: &'a str,
        layout: &'a Layout,
        name: &'a str,
        text: &'a str,
    ) -> Self {
        let records = Records::at(text, layout.start, layout.separator);
        Self { predicate, layout, name, text, records }
    }

    fn batch(&mut self) -> Result<FactBatch, Fault> {
        let (mut batch, mut record) = (FactBatch::default(), Record::default());
        while batch.len() < ROWS_IN_BATCH && self.records.read(&mut record)? {
            self.add(&record, &mut batch)?;
        }
        Ok(batch)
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
        let Cell { text, range } = used_cell(record, probability)?;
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
    // Two stray quotes would make one cell of all the rows between them.
    let was_quoted = cell.text.len() < cell.range.len();
    if was_quoted && cell.text.contains(['\n', '\r']) {
        let help = "close the quote on its line, or take the line break out of the cell";
        let quote = cell.range.start..cell.range.start + 1;
        return Err(Fault::new("this cell runs over several lines", help, quote));
    }
    Ok(cell)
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
