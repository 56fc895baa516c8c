//! Finding the row of atoms in a table of examples, and what its other cells mean.

use std::ops::Range;

use crate::Separator;
use crate::table::{Cell, Fault, Record, Records, declaration, is_missing};

/// The separator and the header are sought among so many lines.
const FIRST_LINES: usize = 20;

pub(super) enum Truth {
    Known(bool),
    Unknown,
}

pub(super) fn truth(text: &str) -> Option<Truth> {
    let is_among = |words: [&str; 7]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    if is_among(["1", "true", "t", "yes", "y", "1.0", "1,0"]) {
        Some(Truth::Known(true))
    } else if is_among(["0", "false", "f", "no", "n", "0.0", "0,0"]) {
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
        // A title has a single cell, above a row that has several and no truth values.
        let is_title = |pair: &&[Record]| {
            let is_known = |cell: &Cell| matches!(truth(&cell.text), Some(Truth::Known(_)));
            let filled = pair[0].cells.iter().filter(|cell| !cell.text.is_empty()).count();
            filled == 1
                && pair[1].cells.len() > 1
                && !pair[1].cells.iter().any(is_known)
                && outside(&text[pair[0].range.clone()])
                    .0
                    .trim_matches([',', ';', '\t', ' '])
                    .contains(|c: char| c.is_uppercase() || c == ' ')
        };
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
