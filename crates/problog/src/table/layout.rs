//! How to read the rows of a table, as found from its first lines.

use std::ops::Range;

use super::cells::{is_fraction, is_whole, number};
use super::columns::{Arguments, Columns};
use super::heading::Heading;
use super::matrix_market::Matrix;
use super::records::Record;
use super::separator::Sample;
use super::{Doubt, Fault, Separator, Table};

pub(super) struct Layout {
    pub separator: Separator,
    /// The offset of the first row of facts.
    pub start: usize,
    /// Files that were joined have their header again.
    pub header: Option<Range<usize>>,
    pub width: usize,
    pub arguments: Vec<usize>,
    /// The columns that have to be empty.
    pub blank: Vec<usize>,
    pub probability: usize,
    pub scale: f64,
    pub doubts: Vec<Doubt>,
}

impl Layout {
    pub(super) fn find(table: &Table, text: &str) -> Result<Self, Fault> {
        let Some(Matrix { entries, doubts }) = Matrix::find(text)? else {
            return Self::of(table, Sample::of(text, table.separator)?);
        };
        let sample = Sample::new(text, entries, Separator::Spaces);
        let mut layout = Self::of(&table.clone().header(false), sample)?;
        layout.doubts.extend(doubts);
        Ok(layout)
    }

    fn of(table: &Table, mut sample: Sample) -> Result<Self, Fault> {
        let Heading { header, end: start, width, doubt } = Heading::find(table, &mut sample)?;
        let is_row = |record: &&Record| record.range.start >= start && !record.is_comment;
        let rows: &[&Record] = &sample.records.iter().filter(is_row).collect::<Vec<_>>();

        let first = rows.first().map_or(start..start, |row| row.range.clone());
        let range = header.as_ref().map_or(first, |header| header.range.clone());
        let width = header.as_ref().map_or(width, |header| header.names.len());
        let columns = Columns { table, header: header.as_ref(), rows, width, range };
        let probability = columns.probability()?;
        let Arguments { columns: arguments, blank, doubt: index } =
            columns.arguments(probability)?;
        let scale = columns.scale(probability);

        let separator = sample.separator;
        let is_guess = separator == Separator::Comma && table.separator.is_none();
        let split = split_decimals(rows).filter(|_| is_guess && header.is_none());
        let small = table.scale.and_then(|scale| needless_scale(rows, probability, scale));
        let doubts = [doubt, index, split, small].into_iter().flatten().collect();
        let header = header.filter(|header| header.is_known(table)).map(|header| header.range);
        Ok(Self { separator, start, header, width, arguments, blank, probability, scale, doubts })
    }
}

/// `a,b,12,5%` may be 12.5% and not 5%. Rows of numbers alone are too common to doubt.
fn split_decimals(rows: &[&Record]) -> Option<Doubt> {
    let comma = |row: &Record| match row.filled() {
        [.., name, whole, fraction]
            if number(&name.text).is_none()
                && whole.text.parse().is_ok_and(|whole: u8| whole <= 100)
                && is_whole(fraction.text.trim_end_matches(['%', ' ']))
                && whole.range.end + 1 == fraction.range.start =>
        {
            Some(whole.range.start..fraction.range.end)
        }
        _ => None,
    };
    let range = comma(rows.first()?).filter(|_| rows.iter().all(|row| comma(row).is_some()))?;
    Some(Doubt::new("this comma is taken for a separator, not a decimal comma", range))
}

/// STRING's downloads run to 1000, but what its web pages export runs to 1.
fn needless_scale(rows: &[&Record], column: usize, scale: f64) -> Option<Doubt> {
    let is_small = |text: &str| !text.ends_with('%') && number(text).is_some_and(|n| n <= 1.0);
    if scale < 10.0 || !rows.iter().all(|row| is_small(row.text(column))) {
        return None;
    }
    let cell = rows.iter().find(|row| is_fraction(row.text(column)))?.cells.get(column)?;
    let message = format!("the first scores look like probabilities, but are divided by {scale}");
    Some(Doubt::new(message, cell.range.clone()))
}
