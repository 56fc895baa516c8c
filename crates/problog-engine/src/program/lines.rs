//! The lines of ground facts. There may be millions, nearly always one to a line, so they are kept as
//! runs.

use std::ops::Range;
use std::sync::Arc;

use super::Definitions;
use crate::location::SourceLine;

/// A line of one of a program's files. Line 0 is nowhere.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub file: u32,
    pub line: u32,
}

/// Rows of one file, at equal distances.
#[derive(Clone, Copy, Default)]
struct Run {
    first_row: u32,
    start: Place,
    step: u32,
}

impl Run {
    fn place(&self, row: u32) -> Place {
        let line = self.start.line.wrapping_add((row - self.first_row).wrapping_mul(self.step));
        Place { line, ..self.start }
    }
}

/// The place of each row of a table.
#[derive(Clone, Default)]
pub(super) struct RowPlaces {
    earlier: Vec<Run>,
    last: Run,
}

impl RowPlaces {
    /// Rows must come in order, from 0.
    #[inline]
    pub(super) fn push(&mut self, row: u32, place: Place) {
        let (last, is_same_file) = (self.last, self.last.start.file == place.file);
        if row > 0 && is_same_file && row == last.first_row + 1 {
            self.last.step = place.line.wrapping_sub(last.start.line);
        } else if row == 0 || !is_same_file || last.place(row).line != place.line {
            self.earlier.extend((row > 0).then_some(last));
            self.last = Run { first_row: row, start: place, step: 0 };
        }
    }

    pub(super) fn get(&self, row: u32) -> Place {
        if row >= self.last.first_row {
            return self.last.place(row);
        }
        self.earlier[self.earlier.partition_point(|run| run.first_row <= row) - 1].place(row)
    }
}

/// Counts the lines of one text, for [`FactBatch::locate`](crate::FactBatch::locate).
#[derive(Clone, Debug)]
pub struct LineCounter {
    pub(super) file: Arc<str>,
    pub(super) offset: usize,
    pub(super) line: u32,
}

/// How many lines end in a range. A CRLF ends its line at the LF.
fn line_ends(text: &[u8], Range { start, end }: Range<usize>) -> u32 {
    // A count that fits a byte lets the compiler use wide vectors.
    const BLOCK: usize = 192;
    let ends_line = |byte: u8, next: u8| (byte == b'\n') | ((byte == b'\r') & (next != b'\n'));
    let Some(last) = end.checked_sub(1).filter(|&last| last >= start) else { return 0 };
    let blocks = text[start..last].chunks(BLOCK).zip(text[start + 1..end].chunks(BLOCK));
    let in_block = |(bytes, next): (&[u8], &[u8])| {
        let pairs = bytes.iter().zip(next);
        pairs.fold(0_u8, |sum, (&byte, &next)| sum.wrapping_add(ends_line(byte, next).into()))
    };
    let at_end = ends_line(text[last], text.get(end).copied().unwrap_or(0));
    blocks.map(in_block).fold(at_end.into(), |sum, more| sum.saturating_add(more.into()))
}

impl LineCounter {
    /// A counter at the start of the file of this name.
    pub fn new(file: &str) -> Self {
        Self { file: file.into(), offset: 0, line: 1 }
    }

    /// Moves on to an offset, and gives its line. It never moves back.
    pub(super) fn line_at(&mut self, text: &str, offset: usize) -> u32 {
        let offset = offset.min(text.len()).max(self.offset);
        self.line = self.line.saturating_add(line_ends(text.as_bytes(), self.offset..offset));
        self.offset = offset;
        self.line
    }

    /// As [`Self::line_at`] for each of some rising offsets.
    pub(super) fn lines_at(&mut self, text: &str, offsets: &[usize]) -> Vec<u32> {
        let [first, .., last] = *offsets else {
            return offsets.iter().map(|&offset| self.line_at(text, offset)).collect();
        };
        let (first_line, before) = (self.line_at(text, first), self.clone());
        let starts_line =
            |&offset: &usize| text.as_bytes().get(offset.wrapping_sub(1)) == Some(&b'\n');
        if offsets[1..].iter().all(starts_line)
            && (self.line_at(text, last) - first_line) as usize == offsets.len() - 1
        {
            return (first_line..=self.line).collect();
        }
        *self = before;
        offsets.iter().map(|&offset| self.line_at(text, offset)).collect()
    }
}

impl Definitions {
    /// A file that is read in several stretches may get several numbers.
    pub(super) fn file_number(&mut self, file: &Arc<str>) -> u32 {
        if self.files.last() != Some(file) {
            self.files.push(Arc::clone(file));
        }
        self.files.len() as u32 - 1
    }

    pub(crate) fn source_line(&self, Place { file, line }: Place) -> Option<SourceLine> {
        let file = self.files.get(file as usize).filter(|_| line > 0)?;
        Some(SourceLine { file: Arc::clone(file), line: line as usize })
    }

    pub(crate) fn line_of_site(&self, site: u32) -> Option<SourceLine> {
        self.code.sites.get(site as usize).map(|location| location.source_line())
    }
}
