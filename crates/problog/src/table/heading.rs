//! Telling the title and the header from the rows below them.

use super::cells::{is_fraction, is_missing, is_near_number, is_whole, number};
use super::header::Header;
use super::records::Record;
use super::separator::Sample;
use super::{Doubt, Fault, Separator, Table};

/// What stands above the rows.
pub(super) struct Heading {
    pub header: Option<Header>,
    /// The offset at which the rows begin.
    pub end: usize,
    /// The number of cells that most rows have.
    pub width: usize,
    /// A warning about skipped lines that could be bad rows.
    pub doubt: Option<Doubt>,
}

struct Lines<'a> {
    table: &'a Table,
    sample: &'a Sample<'a>,
    width: usize,
}

impl Heading {
    pub(super) fn find(table: &Table, sample: &mut Sample) -> Result<Self, Fault> {
        let bad_quote = sample.fault.take();
        let records = &sample.records;
        let lines = usual_width(sample).map(|width| Lines { table, sample, width });
        let Some((first, lines)) = lines.and_then(|lines| Some((lines.first_row()?, lines))) else {
            let help = "a row has two or more cells, of which one is a probability, with tabs, \
                        semicolons, commas or spaces between them";
            let range = records.last().map_or(0..0, |record| record.range.clone());
            let empty = || Fault::new("the table has no rows of facts", help, range);
            return Err(bad_quote.unwrap_or_else(empty));
        };

        let known = (0..first).rev().find_map(|at| lines.known_header(at));
        let (is_known, row) = (known.is_some(), &records[first]);
        let header = known.or_else(|| lines.likely_header(first));
        // What follows a header is a row, however bad.
        let end = header.as_ref().map_or(row.range.start, |header| header.range.end);
        if let Some(fault) = bad_quote.filter(|fault| !is_known && fault.range.start < end) {
            return Err(fault);
        }
        if header.is_none() && table.has_header.is_none() && numbers_the_columns(row) {
            return Err(Fault::new(
                "this line may be a fact, or a header that numbers the columns",
                "pass `--facts-header yes` or `--facts-header no`",
                row.range.clone(),
            ));
        }
        let is_sure = is_known || table.has_header == Some(true);
        let doubt = lines.doubt(end, header.as_ref(), is_sure);
        Ok(Self { header, end, width: lines.width, doubt })
    }
}

/// Of widths that are equally common, the first one that has a fraction.
fn usual_width(sample: &Sample) -> Option<usize> {
    let rows: Vec<&Record> = sample.data().collect();
    let rank = |row: &&&Record| {
        let alike = rows.iter().filter(|other| other.filled().len() == row.filled().len());
        (alike.count(), is_fraction(row.last()))
    };
    let best = rows.iter().max_by_key(rank)?;
    let first = rows.iter().find(|row| rank(row) == rank(&best) && is_fraction(row.last()));
    Some(first.unwrap_or(best).filled().len())
}

/// `0,1,2` is what pandas writes for columns without names.
fn numbers_the_columns(row: &Record) -> bool {
    let cells = &row.filled()[usize::from(row.text(0).is_empty())..];
    cells.len() >= 2 && cells.iter().enumerate().all(|(at, cell)| cell.text == at.to_string())
}

impl Lines<'_> {
    /// The first record that is meant as a fact.
    fn first_row(&self) -> Option<usize> {
        let records = &self.sample.records;
        if self.table.has_header == Some(false) {
            return records.iter().position(|record| !record.is_comment);
        }
        let found = (self.title_length()..records.len()).find(|&at| self.is_row(at))?;
        // The header has numbers among its names.
        let is_header = self.table.has_header == Some(true)
            && !(0..found)
                .any(|at| self.header(at).is_some_and(|header| header.names.len() >= self.width));
        Some(found + usize::from(is_header)).filter(|&first| first < records.len())
    }

    /// The number of lines above a clear header. They are a title even if they have numbers.
    fn title_length(&self) -> usize {
        let mut has_full_line = false;
        for (at, record) in self.sample.records.iter().enumerate() {
            if record.is_comment {
                continue;
            }
            if !record.has_number() && self.names_a_number(at) {
                return at;
            }
            if self.is_full(record) && self.is_row(at) {
                // One such line may be `Links, yeast, 2006`. Two are rows.
                if has_full_line || !is_whole(record.last()) {
                    break;
                }
                has_full_line = true;
            }
        }
        0
    }

    fn names_a_number(&self, at: usize) -> bool {
        let header = self.header(at).filter(|header| header.names.len() == self.width);
        header.zip(self.sample.records.get(at + 1)).is_some_and(|(header, below)| {
            header.probabilities.iter().any(|&column| number(below.text(column)).is_some())
        })
    }

    fn is_full(&self, record: &Record) -> bool {
        record.filled().len() == self.width
    }

    fn is_row(&self, at: usize) -> bool {
        let record = &self.sample.records[at];
        let (count, last) = (record.filled().len(), record.last());
        if record.is_comment || count < 2 || (at == 0 && self.is_caption(record)) {
            return false;
        }
        let lacks_last = count + 1 == self.width && record.cells.len() >= self.width;
        let is_damaged = lacks_last || (self.is_full(record) && is_near_number(last));
        (self.is_full(record) && record.has_number())
            || is_fraction(last)
            || is_missing(last)
            || (is_damaged && self.known_header(at).is_none())
    }

    /// As `Supplementary Table 1` is, which spaces cut into a perfect row.
    fn is_caption(&self, record: &Record) -> bool {
        let [.., word, last] = record.filled() else { return false };
        self.sample.separator == Separator::Spaces && word.text == "Table" && is_whole(&last.text)
    }

    fn header(&self, at: usize) -> Option<Header> {
        let (line, below) = self.sample.records.get(at..)?.split_first()?;
        let rows: Vec<&Record> = below.iter().filter(|row| row.is_like_data()).collect();
        Header::new(line, &rows, self.width, self.sample.separator)
    }

    fn known_header(&self, at: usize) -> Option<Header> {
        self.header(at).filter(|header| header.is_known(self.table))
    }

    /// The last line above the rows that is as wide as they are.
    fn likely_header(&self, first: usize) -> Option<Header> {
        let is_loose = self.sample.separator == Separator::Spaces;
        (0..first).rev().find_map(|at| {
            let record = &self.sample.records[at];
            let header = self.header(at).filter(|header| header.names.len() == self.width)?;
            // Any sentence may have that many words, so it has to be the very last line.
            let is_near = at + 1 == first || !(is_loose || record.is_comment);
            let is_remark = record.is_comment && header.names.iter().any(String::is_empty);
            (is_near && !is_remark && !self.is_caption(record)).then_some(header)
        })
    }

    fn doubt(&self, end: usize, header: Option<&Header>, is_sure: bool) -> Option<Doubt> {
        let is_header = |record: &Record| header.is_some_and(|header| header.range == record.range);
        let is_doubtful = |record: &&Record| match record.is_comment {
            true => self.is_full(record) && is_fraction(record.last()),
            false if is_sure => self.is_full(record) && record.has_number() && !is_header(record),
            false => true,
        };
        let above = self.sample.records.iter().take_while(|record| record.range.start < end);
        let mut skipped = above.filter(is_doubtful);
        let record = skipped.next()?;
        let kind = match (record.is_comment, is_header(record)) {
            (true, _) => "comment",
            (false, true) => "header",
            (false, false) => "title",
        };
        let message = match skipped.count() {
            0 => format!("this line is taken for a {kind}, not a fact"),
            more => format!("{} lines from here are taken for a heading, not facts", more + 1),
        };
        Some(Doubt::new(message, record.range.clone()))
    }
}
