//! Finding what stands between the cells, from the first rows.

use std::ops::Range;

use super::Fault;
use super::cells::number;
use super::records::{Record, Records};

const SAMPLE_ROWS: usize = 200;
/// Comments count only towards this.
const SAMPLE_LINES: usize = 1000;

/// What stands between the cells of a [`Table`](super::Table).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separator {
    /// One tab.
    Tab,
    /// `;`
    Semicolon,
    /// `,`
    Comma,
    /// Any run of spaces and tabs.
    Spaces,
}

impl Separator {
    pub(super) fn bytes(self) -> &'static [u8] {
        match self {
            Self::Tab => b"\t",
            Self::Semicolon => b";",
            Self::Comma => b",",
            Self::Spaces => b" \t",
        }
    }
}

impl Record<'_> {
    pub(super) fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| number(&cell.text).is_some())
    }

    /// Whether this has an argument and a probability, by the look of it.
    pub(super) fn is_like_data(&self) -> bool {
        self.filled().len() >= 2 && self.has_number() && !self.is_comment
    }
}

/// The separator in Excel's first line `sep=;`, and the length of that line.
pub(crate) fn declaration(text: &str) -> Option<(Separator, usize)> {
    let line = text.split(['\r', '\n']).next()?;
    let (byte, padding) = line.trim_matches('"').strip_prefix("sep=")?.as_bytes().split_first()?;
    let separators = [Separator::Tab, Separator::Semicolon, Separator::Comma, Separator::Spaces];
    let separator = separators.into_iter().find(|separator| separator.bytes().contains(byte))?;
    padding.iter().all(|other| other == byte).then_some((separator, line.len()))
}

/// The first rows, as one separator cuts them.
pub(super) struct Sample<'text> {
    pub separator: Separator,
    pub records: Vec<Record<'text>>,
    /// The first row with bad quotes.
    pub fault: Option<Fault>,
}

impl<'text> Sample<'text> {
    /// Cut by the separator that is given, or that the text declares, or else that fits.
    pub(super) fn of(text: &'text str, given: Option<Separator>) -> Result<Self, Fault> {
        let (declared, start) = declaration(text).unzip();
        match given.or(declared) {
            Some(separator) => Ok(Self::new(text, start.unwrap_or(0), separator)),
            None => Self::detect(text),
        }
    }

    pub(super) fn new(text: &'text str, start: usize, separator: Separator) -> Self {
        let mut sample = Self { separator, records: Vec::new(), fault: None };
        let (mut records, mut record) = (Records::at(text, start, separator), Record::default());
        let mut comments = 0;
        for line in 0..SAMPLE_LINES {
            if line == SAMPLE_ROWS + comments {
                break;
            }
            let read = records.read(&mut record);
            comments += usize::from(record.is_comment);
            match read {
                Ok(true) => sample.records.push(std::mem::take(&mut record)),
                Ok(false) => break,
                Err(fault) => sample.fault = sample.fault.or(Some(fault)),
            }
        }
        sample
    }

    /// A rarer separator wins: cells often hold spaces and commas, and seldom tabs.
    fn detect(text: &'text str) -> Result<Self, Fault> {
        use Separator::{Comma, Semicolon, Spaces, Tab};
        let samples =
            [Tab, Semicolon, Comma, Spaces].map(|separator| Self::new(text, 0, separator));
        let most = samples.iter().map(|sample| sample.data().count()).max().unwrap_or(0);
        let fits = |sample: &Self| match most {
            0 => sample.records.iter().any(|record| record.filled().len() >= 2),
            _ => 2 * sample.data().count() >= most,
        };
        let [tab, semicolon, comma, spaces] = samples;
        if let Some(sample) = [tab, semicolon].into_iter().find(fits) {
            return Ok(sample);
        }
        if !fits(&comma) {
            return Ok(spaces);
        }
        let Some(range) = spaces.decimal_comma().filter(|_| fits(&spaces)) else {
            return Ok(comma);
        };
        // Read with commas, `a b 0,5` would have the probability 5.
        let is_decimal = |cell: &str| {
            cell.strip_prefix("0,").is_some_and(|fraction| !matches!(fraction, "0" | "1"))
        };
        if spaces.data().flat_map(|record| &record.cells).any(|cell| is_decimal(&cell.text)) {
            return Ok(spaces);
        }
        let message = "this comma may be a decimal comma, or stand between two cells";
        Err(Fault::new(
            message,
            "pass `--facts-separator spaces` or `--facts-separator comma`",
            range,
        ))
    }

    pub(super) fn data(&self) -> impl Iterator<Item = &Record<'text>> {
        self.records.iter().filter(|record| record.is_like_data())
    }

    /// The first number with a comma inside, unless some comma is no part of a number.
    fn decimal_comma(&self) -> Option<Range<usize>> {
        let cells = self.data().flat_map(|record| &record.cells);
        let mut with_commas = cells.filter(|cell| cell.text.contains(',')).peekable();
        let first = with_commas.peek()?.range.clone();
        with_commas
            .all(|cell| !cell.text.ends_with(',') && number(&cell.text).is_some())
            .then_some(first)
    }
}
