//! Finding the title, the header and the columns of a table.

use std::ops::Range;

use super::cells::number;
use super::records::Record;
use super::separator::Sample;
use super::{Column, Fault, Separator, Table};

/// The names of a probability column. An earlier group wins over a later one.
const PROBABILITY_NAMES: [&[&str]; 4] =
    [&["probability", "prob"], &["combined_score"], &["score", "confidence", "weight"], &["p"]];
/// A row that ends in one of these lacks its probability, and is no header.
const MISSING: [&str; 9] = ["na", "n/a", "nan", "inf", "infinity", "null", "none", "-", "?"];

pub(super) struct Layout {
    pub separator: Separator,
    /// The offset of the first row of facts.
    pub start: usize,
    pub width: usize,
    pub arguments: Vec<usize>,
    pub probability: usize,
    pub scale: f64,
    /// A warning about skipped lines that could be bad rows.
    pub doubt: Option<(String, Range<usize>)>,
}

struct Header {
    /// As [`normalise`] leaves them.
    names: Vec<String>,
    is_percent: Vec<bool>,
    range: Range<usize>,
}

/// `Combined score (%)` becomes `combined_score`.
fn normalise(name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_lowercase()
}

impl Header {
    fn new(record: &Record, separator: Separator) -> Self {
        // In `# from to score`, the mark is no column.
        let has_mark = separator == Separator::Spaces && record.is_comment();
        let cells = &record.filled()[usize::from(has_mark)..];
        Self {
            names: cells.iter().map(|cell| normalise(&cell.text)).collect(),
            is_percent: cells.iter().map(|cell| cell.text.contains('%')).collect(),
            range: record.range.clone(),
        }
    }

    fn positions(&self, names: &[&str]) -> Vec<usize> {
        (0..self.names.len()).filter(|&at| names.contains(&self.names[at].as_str())).collect()
    }

    fn probabilities(&self) -> Vec<usize> {
        let mut groups = PROBABILITY_NAMES.iter().map(|names| self.positions(names));
        groups.find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// Whether a name shows that this is a header.
    fn is_known(&self, table: &Table) -> bool {
        let is_here = |column: &Column| match column {
            Column::Name(name) => self.names.contains(&normalise(name)),
            Column::Number(_) => false,
        };
        !self.probabilities().is_empty()
            || table.columns.iter().chain(&table.probability).any(is_here)
    }
}

impl Layout {
    pub(super) fn find(table: &Table, text: &str) -> Result<Self, Fault> {
        let sample = match table.separator {
            Some(separator) => Sample::new(text, separator),
            None => Sample::detect(text)?,
        };
        let Some((first, usual_width)) = first_row(table, &sample) else {
            let help = "a row has two or more cells, of which one is a probability, with tabs, \
                        semicolons, commas or spaces between them";
            let range = sample.records.last().map_or(0..0, |record| record.range.clone());
            let empty = || Fault::new("the table has no rows of facts", help, range);
            return Err(sample.fault.unwrap_or_else(empty));
        };
        let Sample { separator, records, fault } = sample;
        let (above, row) = (&records[..first], &records[first]);
        if let Some(fault) = fault.filter(|fault| fault.range.start < row.range.start) {
            return Err(fault);
        }

        let headers = || above.iter().map(|record| Header::new(record, separator)).enumerate();
        let known = headers().rfind(|(at, header)| {
            // A sentence may hold one of the names too.
            let is_prose = separator == Separator::Spaces || above[*at].is_comment();
            let is_title = is_prose && header.names.len() != usual_width;
            header.names.len() >= 2 && header.is_known(table) && !is_title
        });
        let is_sure = known.is_some() || table.has_header == Some(true);
        let last = || headers().next_back().filter(|(_, last)| last.names.len() == usual_width);
        let (at, header) = known.or_else(last).unzip();
        // What follows a header is a row, however bad.
        let below = at.and_then(|at| records[at + 1..=first].iter().find(|row| !row.is_comment()));
        let start = below.unwrap_or(row).range.start;
        let mut skipped = above.iter().filter(|record| !is_sure && !record.is_comment());
        let doubt = skipped.next().map(|record| {
            let message = match skipped.count() {
                0 if header.is_some() => "this line is taken for a header, not a fact".to_owned(),
                0 => "this line is taken for a title, not a fact".to_owned(),
                more => format!("{} lines from here are taken for a heading, not facts", more + 1),
            };
            (message, record.range.clone())
        });

        let width = header.as_ref().map_or(usual_width, |header| header.names.len());
        let range = header.as_ref().map_or(&row.range, |header| &header.range).clone();
        let columns = Columns { header, width, range };
        let probability = columns.probability(table)?;
        let arguments = columns.arguments(table, probability)?;
        let is_percent = columns.header.is_some_and(|header| header.is_percent[probability]);
        let scale = table.scale.unwrap_or(if is_percent { 100.0 } else { 1.0 });
        Ok(Self { separator, start, width, arguments, probability, scale, doubt })
    }
}

/// The first record that is meant as a fact, and the number of cells that most rows have.
fn first_row(table: &Table, sample: &Sample) -> Option<(usize, usize)> {
    let widths: Vec<usize> = sample.data().map(|record| record.filled().len()).collect();
    let frequency = |width: &usize| widths.iter().filter(|&other| other == width).count();
    let width = widths.iter().copied().max_by_key(frequency)?;
    let is_full = |record: &Record| record.filled().len() == width && !record.is_comment();
    let is_row = |record: &Record| match record.filled() {
        _ if record.is_comment() => false,
        _ if is_full(record) && record.has_number() => true,
        [_, .., last] => {
            let is_fraction = number(&last.text).is_some_and(|value| value > 0.0 && value < 1.0);
            // As `#N/A` and `#DIV/0!` are.
            let is_spreadsheet_error = last.text.starts_with('#') && last.text.contains(['/', '!']);
            is_fraction
                || is_spreadsheet_error
                || MISSING.contains(&last.text.to_lowercase().as_str())
        }
        _ => false,
    };
    let found = sample.records.iter().position(is_row)?;
    let first = match table.has_header {
        Some(false) => 0,
        // The header has numbers among its names.
        Some(true) if !sample.records[..found].iter().any(|row| row.filled().len() >= width) => {
            found + 1
        }
        _ => found,
    };
    (first < sample.records.len()).then_some((first, width))
}

struct Columns {
    header: Option<Header>,
    width: usize,
    /// The header, or else the first row.
    range: Range<usize>,
}

impl Columns {
    fn probability(&self, table: &Table) -> Result<usize, Fault> {
        if let Some(column) = &table.probability {
            return self.position(column);
        }
        match self.header.as_ref().map(Header::probabilities).unwrap_or_default()[..] {
            [] => Ok(self.width - 1),
            [only] => Ok(only),
            [one, other, ..] => Err(self.fault(
                format!("column {} or column {} may be the probability", one + 1, other + 1),
                "choose one with `--facts-probability`",
            )),
        }
    }

    fn arguments(&self, table: &Table, probability: usize) -> Result<Vec<usize>, Fault> {
        if !table.columns.is_empty() {
            return table.columns.iter().map(|column| self.position(column)).collect();
        }
        let unnamed = self.header.iter().flat_map(|header| header.positions(&[""]));
        match unnamed.into_iter().find(|&at| at != probability) {
            None => Ok((0..self.width).filter(|&at| at != probability).collect()),
            Some(at) => Err(self.fault(
                format!("column {} has no name, and may only number the rows", at + 1),
                "choose the arguments with `--facts-columns`",
            )),
        }
    }

    fn position(&self, column: &Column) -> Result<usize, Fault> {
        let help = format!("give a name from the header, or a number from 1 to {}", self.width);
        let message = match (column, &self.header) {
            (&Column::Number(number), _) if (1..=self.width).contains(&number) => {
                return Ok(number - 1);
            }
            (Column::Number(number), _) => format!("there is no column {number}"),
            (Column::Name(name), None) => format!("the table has no header to find `{name}` in"),
            (Column::Name(name), Some(header)) => match header.positions(&[&normalise(name)])[..] {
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
