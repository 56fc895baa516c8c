//! A line as the names of the columns, and what those names say.

use std::ops::Range;

use super::cells::{is_missing, number};
use super::records::{Cell, Record};
use super::{Column, Separator, Table};

/// The names of a probability column. An earlier group wins over a later one.
const PROBABILITY_NAMES: [&[&str]; 4] =
    [&["probability", "prob"], &["combined_score"], &["score", "confidence", "weight"], &["p"]];
/// From this group on, a name may well stand for something else, such as a p-value.
const VAGUE_GROUPS: usize = 2;
/// A name that ends in one of these, such as `edge_prob`, may be that of the probability.
const PROBABILITY_WORDS: [&str; 6] =
    ["probability", "prob", "score", "confidence", "conf", "weight"];
/// Words of a sentence that name no column.
const PROSE: [&str; 8] = ["of", "the", "for", "with", "between", "and", "is", "are"];

pub(super) struct Header {
    /// As [`normalise`] leaves them.
    pub names: Vec<String>,
    pub is_percent: Vec<bool>,
    /// The columns with the best of the [`PROBABILITY_NAMES`].
    pub probabilities: Vec<usize>,
    pub range: Range<usize>,
}

/// `Combined score (%)` becomes `combined_score`.
fn normalise(name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_lowercase()
}

fn is_percent(cell: &Cell) -> bool {
    let name = normalise(&cell.text);
    (cell.text.contains('%') && number(&cell.text).is_none())
        || name.split('_').any(|word| matches!(word, "percent" | "percentage"))
}

/// Whether the first cells are 0, 1, 2 or 1, 2, 3, as in the index of a data frame.
pub(super) fn are_numbered(rows: &[&Record]) -> bool {
    let counts_from =
        |first: usize| rows.iter().zip(first..).all(|(row, n)| row.text(0) == n.to_string());
    rows.len() >= 2 && (counts_from(0) || counts_from(1))
}

impl Header {
    /// The line as the header of these rows, most of which have `width` cells. A sentence is none.
    pub(super) fn new(
        line: &Record,
        rows: &[&Record],
        width: usize,
        separator: Separator,
    ) -> Option<Self> {
        let mut cells = line.filled();
        // In `# from to score`, the mark is no column.
        let is_spaced = separator == Separator::Spaces;
        if (is_spaced && line.is_comment) || (line.text(0) == "#" && cells.len() > width) {
            cells = cells.get(1..)?;
        }
        let mut header = Self {
            names: cells.iter().map(|cell| normalise(&cell.text)).collect(),
            is_percent: cells.iter().map(is_percent).collect(),
            probabilities: Vec::new(),
            range: line.range.clone(),
        };

        // R's `write.table` writes no cell above the row names.
        let is_quoted = cells.iter().all(|cell| cell.is_quoted)
            && rows.iter().all(|row| row.cells.first().is_some_and(|cell| cell.is_quoted));
        let has_name = PROBABILITY_NAMES.iter().any(|names| !header.positions(names).is_empty());
        let is_one_short = cells.len() >= 2 && cells.len() + 1 == width && !line.is_comment;
        if is_one_short && (is_quoted || (has_name && are_numbered(rows))) {
            header.names.insert(0, String::new());
            header.is_percent.insert(0, false);
        }

        let is_loose = is_spaced || line.is_comment;
        let is_prose = header.names.len() != width || !header.positions(&PROSE).is_empty();
        if header.names.len() < 2 || (is_loose && is_prose) {
            return None;
        }
        header.probabilities = header.best_names(rows, line.is_comment);
        Some(header)
    }

    fn best_names(&self, rows: &[&Record], is_comment: bool) -> Vec<usize> {
        let is_word = |text: &str| !text.is_empty() && number(text).is_none() && !is_missing(text);
        // Above words, `p` is a predicate or a node, and a name in a comment is there by chance.
        let is_chance = |at: usize| {
            (is_comment || self.names[at] == "p") && rows.iter().all(|row| is_word(row.text(at)))
        };
        let groups = PROBABILITY_NAMES.iter().map(|names| self.positions(names));
        groups
            .map(|found| found.into_iter().filter(|&at| !is_chance(at)).collect::<Vec<_>>())
            .find(|found| !found.is_empty())
            .unwrap_or_default()
    }

    fn positions(&self, names: &[&str]) -> Vec<usize> {
        (0..self.names.len()).filter(|&at| names.contains(&self.names[at].as_str())).collect()
    }

    pub(super) fn called(&self, name: &str) -> Vec<usize> {
        self.positions(&[&normalise(name)])
    }

    /// The columns whose names end in one of the [`PROBABILITY_WORDS`].
    pub(super) fn hints(&self) -> Vec<usize> {
        let is_hint = |name: &str| {
            name.rsplit('_').next().is_some_and(|word| PROBABILITY_WORDS.contains(&word))
        };
        (0..self.names.len()).filter(|&at| is_hint(&self.names[at])).collect()
    }

    /// The hints that are as good as a vague best name: `conf` beside `p`, or `edge_prob` beside
    /// `weight`, but not `raw_score` beside `score`.
    pub(super) fn rivals(&self) -> Vec<usize> {
        let best = self.probabilities.first().map_or("", |&at| &self.names[at]);
        let is_vague = PROBABILITY_NAMES[VAGUE_GROUPS..].iter().any(|group| group.contains(&best));
        let is_rival = |at: &usize| {
            let word = self.names[*at].rsplit('_').next();
            is_vague && word != Some(best) && !self.probabilities.contains(at)
        };
        self.hints().into_iter().filter(is_rival).collect()
    }

    /// Whether a name shows that this is a header. A hint does not: a row may say `low confidence`.
    pub(super) fn is_known(&self, table: &Table) -> bool {
        let is_here = |column: &Column| match column {
            Column::Name(name) => !self.called(name).is_empty(),
            Column::Number(_) => false,
        };
        !self.probabilities.is_empty()
            || table.columns.iter().chain(&table.probability).any(is_here)
    }
}
