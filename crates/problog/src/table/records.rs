//! Text to rows of cells.
//!
//! A general CSV reader will not do: it has no runs of spaces, and it lets an unclosed quote swallow
//! the rows after it.

use std::borrow::Cow;
use std::ops::Range;

use super::{Fault, Separator};

#[derive(Clone)]
pub(super) struct Cell<'text> {
    /// Without quotes, and without the spaces around it.
    pub text: Cow<'text, str>,
    pub range: Range<usize>,
}

#[derive(Clone, Default)]
pub(super) struct Record<'text> {
    pub cells: Vec<Cell<'text>>,
    pub range: Range<usize>,
}

impl Record<'_> {
    /// The cells up to the last that is not empty. Spreadsheets pad their rows.
    pub(super) fn filled(&self) -> &[Cell<'_>] {
        let last = self.cells.iter().rposition(|cell| !cell.text.is_empty());
        &self.cells[..last.map_or(0, |last| last + 1)]
    }
}

pub(super) struct Records<'text> {
    text: &'text str,
    offset: usize,
    separator: Separator,
    ends_cell: [bool; 256],
}

impl<'text> Records<'text> {
    pub(super) fn at(text: &'text str, offset: usize, separator: Separator) -> Self {
        let mut ends_cell = [false; 256];
        for &byte in separator.bytes().iter().chain(b"\r\n") {
            ends_cell[usize::from(byte)] = true;
        }
        Self { text, offset, separator, ends_cell }
    }

    /// Reads the next row that is not empty, and tells whether there is one. After a fault, reading
    /// goes on at the next line.
    pub(super) fn read(&mut self, record: &mut Record<'text>) -> Result<bool, Fault> {
        while self.offset < self.text.len() {
            self.skip_while(|byte| matches!(byte, b'\r' | b'\n'));
            let start = self.offset;
            let read = self.cells(&mut record.cells);
            self.skip_while(|byte| !matches!(byte, b'\r' | b'\n'));
            record.range = start..self.offset;
            read?;
            if !record.filled().is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn cells(&mut self, cells: &mut Vec<Cell<'text>>) -> Result<(), Fault> {
        cells.clear();
        loop {
            self.skip_padding();
            cells.push(if self.peek() == Some(b'"') { self.quoted()? } else { self.bare() });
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
        Cell { text: trim(&self.text[start..self.offset]).into(), range: start..self.offset }
    }

    fn quoted(&mut self) -> Result<Cell<'text>, Fault> {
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
            self.offset = start;
            return Err(Fault::new(
                "the cell goes on after its closing quote",
                HELP,
                start..start + 1,
            ));
        }
        let inside = trim(&self.text[start + 1..end - 1]);
        let text = if has_quotes { inside.replace("\"\"", "\"").into() } else { inside.into() };
        Ok(Cell { text, range: start..end })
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
fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')),
    }
}
