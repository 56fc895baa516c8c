//! Text to rows of cells.
//!
//! A general CSV reader will not do: it has no runs of spaces, and it lets an unclosed quote swallow
//! the rows after it.

use std::borrow::Cow;
use std::ops::Range;

use super::{Fault, Separator};

#[derive(Clone)]
pub(crate) struct Cell<'text> {
    /// Without quotes, and without the spaces around it.
    pub text: Cow<'text, str>,
    pub range: Range<usize>,
    pub is_quoted: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Record<'text> {
    pub cells: Vec<Cell<'text>>,
    pub range: Range<usize>,
    /// It starts with `#` or `%`, and a space. Its quotes mean nothing.
    pub is_comment: bool,
}

impl Record<'_> {
    /// The cells up to the last that is not empty. Spreadsheets pad their rows.
    pub(crate) fn filled(&self) -> &[Cell<'_>] {
        let last = self.cells.iter().rposition(|cell| !cell.text.is_empty());
        &self.cells[..last.map_or(0, |last| last + 1)]
    }

    /// The text in a column, which is empty if the row is too short.
    pub(crate) fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub(super) fn last(&self) -> &str {
        self.filled().last().map_or("", |cell| &cell.text)
    }
}

pub(crate) struct Records<'text> {
    text: &'text str,
    offset: usize,
    separator: Separator,
    ends_cell: [bool; 256],
}

impl<'text> Records<'text> {
    pub(crate) fn at(text: &'text str, offset: usize, separator: Separator) -> Self {
        let mut ends_cell = [false; 256];
        for &byte in separator.bytes().iter().chain(b"\r\n") {
            ends_cell[usize::from(byte)] = true;
        }
        Self { text, offset, separator, ends_cell }
    }

    /// Reads the next row that is not empty, and tells whether there is one. After a fault, reading
    /// goes on at the next line.
    pub(crate) fn read(&mut self, record: &mut Record<'text>) -> Result<bool, Fault> {
        while self.offset < self.text.len() {
            self.skip_while(|byte| matches!(byte, b'\r' | b'\n'));
            let start = self.offset;
            self.skip_padding();
            record.is_comment = self.is_at_comment();
            let read = self.cells(&mut record.cells, !record.is_comment);
            self.skip_while(|byte| !matches!(byte, b'\r' | b'\n'));
            record.range = start..self.offset;
            read?;
            if !record.filled().is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_at_comment(&self) -> bool {
        match self.text.as_bytes()[self.offset..] {
            [b'#' | b'%'] | [b'#' | b'%', b' ' | b'\r' | b'\n', ..] => true,
            [b'#' | b'%', b'\t', ..] => self.separator != Separator::Tab,
            _ => false,
        }
    }

    fn cells(&mut self, cells: &mut Vec<Cell<'text>>, has_quotes: bool) -> Result<(), Fault> {
        cells.clear();
        loop {
            self.skip_padding();
            let is_quoted = has_quotes && self.peek() == Some(b'"');
            cells.push(if is_quoted { self.quoted()? } else { self.bare() });
            if matches!(self.peek(), None | Some(b'\r' | b'\n')) {
                return Ok(());
            }
            self.offset += 1;
        }
    }

    fn bare(&mut self) -> Cell<'text> {
        let start = self.offset;
        let rest = &self.text.as_bytes()[start..];
        let length = rest.iter().position(|&byte| self.ends_cell[usize::from(byte)]);
        self.offset += length.unwrap_or(rest.len());
        let range = start..self.offset;
        Cell { text: trim(&self.text[range.clone()]).into(), range, is_quoted: false }
    }

    /// Other ways to write a quote get their turn only where the usual one fails.
    fn quoted(&mut self) -> Result<Cell<'text>, Fault> {
        let start = self.offset;
        self.doubled().or_else(|fault| {
            let cell = self.escaped(start).or_else(|| self.literal(start));
            cell.ok_or_else(|| {
                self.offset = start;
                fault
            })
        })
    }

    /// `"a \"b\""`, as R's `write.table` has it.
    fn escaped(&mut self, start: usize) -> Option<Cell<'text>> {
        let rest = &self.text[start + 1..];
        let mut stops = rest.match_indices(['"', '\r', '\n']);
        let (length, stop) =
            stops.find(|&(at, stop)| stop != "\"" || !rest[..at].ends_with('\\'))?;
        self.offset = start + length + 2;
        let text = trim(&rest[..length]).replace("\\\"", "\"").into();
        (stop == "\"" && self.peek().is_none_or(|byte| self.ends_cell[usize::from(byte)]))
            .then_some(Cell { text, range: start..self.offset, is_quoted: true })
    }

    /// `"Bang" ML`. Programs that write tabs seldom quote, so a pair of quotes may be plain text.
    fn literal(&mut self, start: usize) -> Option<Cell<'text>> {
        self.offset = start;
        let cell = self.bare();
        let is_paired = cell.text.matches('"').count().is_multiple_of(2);
        (self.separator == Separator::Tab && is_paired).then_some(cell)
    }

    fn doubled(&mut self) -> Result<Cell<'text>, Fault> {
        const HELP: &str = "put the whole cell in quotes, and double each quote inside it";
        let start = self.offset;
        let (mut end, mut has_quotes) = (start + 1, false);
        loop {
            let length = self.text[end..].find('"');
            end += 1 + length
                .ok_or_else(|| Fault::new("this quote is never closed", HELP, start..start + 1))?;
            if !self.text[end..].starts_with('"') {
                break;
            }
            (end, has_quotes) = (end + 1, true);
        }
        self.offset = end;
        if self.separator != Separator::Spaces {
            self.skip_padding();
        }
        if self.peek().is_some_and(|byte| !self.ends_cell[usize::from(byte)]) {
            return Err(Fault::new(
                "the cell goes on after its closing quote",
                HELP,
                start..start + 1,
            ));
        }
        let inside = trim(&self.text[start + 1..end - 1]);
        let text = if has_quotes { inside.replace("\"\"", "\"").into() } else { inside.into() };
        Ok(Cell { text, range: start..end, is_quoted: true })
    }

    fn skip_padding(&mut self) {
        let pads_with_tabs = self.separator != Separator::Tab;
        self.skip_while(|byte| byte == b' ' || (byte == b'\t' && pads_with_tabs));
    }

    fn skip_while(&mut self, passes: impl Fn(u8) -> bool) {
        while self.peek().is_some_and(&passes) {
            self.offset += 1;
        }
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }
}

/// Files that were joined have byte order marks inside.
#[inline]
pub(super) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')),
    }
}
