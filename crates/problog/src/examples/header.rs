//! Finding the row of atoms in a table of examples, and what its other cells mean.

use std::ops::Range;

use crate::Separator;
use crate::table::{Cell, Fault, Record, Records, declaration, is_missing, number};

/// The separator and the header are sought among so many lines.
const FIRST_LINES: usize = 20;

pub(super) enum Truth {
    Known(bool),
    Unknown,
}

pub(super) fn truth(text: &str) -> Option<Truth> {
    let is_among = |words: [&str; 4]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    let value = number(text);
    if value == Some(1.0) || is_among(["true", "t", "yes", "y"]) {
        Some(Truth::Known(true))
    } else if value == Some(0.0) || is_among(["false", "f", "no", "n"]) {
        Some(Truth::Known(false))
    } else {
        (text.is_empty() || is_missing(text)).then_some(Truth::Unknown)
    }
}

pub(super) struct Header<'text> {
    pub separator: Separator,
    pub cells: Vec<Cell<'text>>,
    pub range: Range<usize>,
    /// Whether the first column only tells the rows apart.
    pub has_index: bool,
}

/// The characters of a term's text that are outside its brackets and quotes, and whether its end is.
fn outside(text: &str) -> (String, bool) {
    let (mut found, mut depth, mut quote) = (String::new(), 0_usize, None);
    for character in text.chars() {
        match (character, quote) {
            (_, Some(open)) => quote = Some(open).filter(|&open| open != character),
            ('\'' | '"', _) => quote = Some(character),
            ('(' | '[', _) => depth += 1,
            (')' | ']', _) => depth = depth.saturating_sub(1),
            _ => found.extend((depth == 0).then_some(character)),
        }
    }
    (found, depth == 0 && quote.is_none())
}

/// The rarest that most of the first lines have between their terms. A single column has none.
fn separator(text: &str) -> Separator {
    let lines = text.split(['\r', '\n']).filter(|line| !line.trim().is_empty());
    let lines = lines.filter(|line| !line.starts_with(['#', '%'])).take(FIRST_LINES);
    let lines: Vec<String> = lines.map(|line| outside(line.trim_matches(' ')).0).collect();
    let is_usual = |&(mark, _): &(char, Separator)| {
        2 * lines.iter().filter(|line| line.contains(mark)).count() > lines.len()
    };
    let marks = [
        ('\t', Separator::Tab),
        (';', Separator::Semicolon),
        (',', Separator::Comma),
        (' ', Separator::Spaces),
    ];
    marks.into_iter().find(is_usual).map_or(Separator::Comma, |(_, separator)| separator)
}

impl<'text> Header<'text> {
    pub(super) fn find(text: &'text str) -> Result<Option<Self>, Fault> {
        let (separator, start) = declaration(text).unwrap_or_else(|| (separator(text), 0));
        let (mut records, mut record) = (Records::at(text, start, separator), Record::default());
        let mut rows = Vec::new();
        while rows.len() < FIRST_LINES && records.read(&mut record)? {
            rows.extend((!record.is_comment).then(|| record.clone()));
        }
        let is_title = |pair: &&[Record]| is_title(&pair[0], &pair[1]);
        let titles = rows.windows(2).take_while(is_title).count();
        let Some((header, below)) = rows[titles..].split_first() else { return Ok(None) };

        let cells = whole_terms(text, &header.cells);
        let is_index =
            |name| ["id", "index", "example", "row"].iter().any(|n| n.eq_ignore_ascii_case(name));
        let has_names = below.iter().any(|row| truth(row.text(0)).is_none());
        let has_index = cells[0].text.is_empty() || (is_index(&cells[0].text) && has_names);
        Ok(Some(Self { separator, cells, range: header.range.clone(), has_index }))
    }
}

/// Joins the cells that a term without quotes, such as `edge(a,b)`, has been cut into.
fn whole_terms<'text>(text: &'text str, cells: &[Cell<'text>]) -> Vec<Cell<'text>> {
    let mut whole: Vec<Cell> = Vec::new();
    for cell in cells {
        match whole.last_mut().filter(|last| !last.is_quoted && !outside(&last.text).1) {
            Some(last) => {
                last.range.end = cell.range.end;
                last.text = text[last.range.clone()].trim().into();
            }
            None => whole.push(cell.clone()),
        }
    }
    whole
}

/// A title is a single cell of words, above a row that has several and no truth values.
fn is_title(row: &Record, below: &Record) -> bool {
    let is_known = |cell: &Cell| matches!(truth(&cell.text), Some(Truth::Known(_)));
    let has_words =
        |cell: &Cell| outside(&cell.text).0.contains(|c: char| c.is_uppercase() || c == ' ');
    matches!(row.filled(), [only] if has_words(only))
        && below.cells.len() > 1
        && !below.cells.iter().any(is_known)
}
