//! Places in program text.
//!
//! A file may hold millions of facts, so its text is not kept. Each rule keeps its own lines.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use problog_syntax::Span;

/// How many bytes of its first and last line are kept around a clause.
const MARGIN: usize = 160;

#[derive(Debug)]
struct Excerpt {
    file: Arc<str>,
    text: Box<str>,
    offset: usize,
    first_line: usize,
    first_column: usize,
}

/// A stretch of a file, with the text around it.
#[derive(Clone, Debug)]
pub struct Location {
    excerpt: Arc<Excerpt>,
    range: Range<usize>,
}

/// A line of a file. It is all that is kept of the place of a ground fact.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct SourceLine {
    /// The name of the file.
    pub file: Arc<str>,
    /// The line, counted from 1.
    pub line: usize,
}

impl fmt::Display for SourceLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// The line and column reached from `(line, column)` by reading `text[range]`.
fn advance(
    (mut line, mut column): (usize, usize),
    text: &str,
    range: Range<usize>,
) -> (usize, usize) {
    let bytes = text.as_bytes();
    for index in range {
        match bytes[index] {
            b'\r' if bytes.get(index + 1) == Some(&b'\n') => {}
            b'\n' | b'\r' => (line, column) = (line + 1, 1),
            _ => column += usize::from(text.is_char_boundary(index)),
        }
    }
    (line, column)
}

impl Location {
    /// The place of some bytes of a text.
    pub fn new(file: &str, text: &str, range: Range<usize>) -> Self {
        Locator::new(file).locate(text, Span { start: range.start, end: range.end })
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.excerpt.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.position().0
    }

    /// The file and the line.
    pub fn source_line(&self) -> SourceLine {
        SourceLine { file: Arc::clone(&self.excerpt.file), line: self.line() }
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.position().1
    }

    /// The lines of the clause that the place is in.
    pub fn excerpt(&self) -> &str {
        &self.excerpt.text
    }

    /// The number of the excerpt's first line.
    pub fn excerpt_line(&self) -> usize {
        self.excerpt.first_line
    }

    /// The place, as bytes of the excerpt.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// Where the place starts, in bytes of the whole text.
    pub fn offset(&self) -> usize {
        self.excerpt.offset + self.range.start
    }

    /// A place for a ground fact, whose text is not kept: `text` stands in for its line.
    pub(crate) fn of_line(SourceLine { file, line }: SourceLine, text: String) -> Self {
        let range = 0..text.len();
        let excerpt =
            Excerpt { file, text: text.into(), offset: 0, first_line: line, first_column: 1 };
        Self { excerpt: Arc::new(excerpt), range }
    }

    fn position(&self) -> (usize, usize) {
        let Excerpt { text, first_line, first_column, .. } = &*self.excerpt;
        advance((*first_line, *first_column), text, 0..self.range.start)
    }

    pub(crate) fn is_in_clause_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.excerpt, &other.excerpt)
    }

    /// Another place in the same clause. A span from elsewhere leaves the place as it is.
    pub(crate) fn narrow(&self, span: Span) -> Self {
        let offset = self.excerpt.offset;
        let range = span.start.checked_sub(offset).zip(span.end.checked_sub(offset));
        let range = range.map(|(start, end)| start..end);
        let range = range.filter(|range| {
            self.excerpt.text.get(range.clone()).is_some_and(|text| !text.is_empty())
        });
        Self { excerpt: Arc::clone(&self.excerpt), range: range.unwrap_or_else(|| self.range()) }
    }
}

/// Two are equal if they mark the same text at the same place of a file.
impl PartialEq for Location {
    fn eq(&self, other: &Self) -> bool {
        (self.file(), self.range.len(), self.offset())
            == (other.file(), other.range.len(), other.offset())
            && self.position() == other.position()
    }
}

impl Eq for Location {}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file(), self.line(), self.column())
    }
}

/// Makes locations in one text, counting its lines once as long as it is asked in order.
pub(crate) struct Locator {
    file: Arc<str>,
    offset: usize,
    position: (usize, usize),
}

impl Locator {
    pub(crate) fn new(file: &str) -> Self {
        Self { file: file.into(), offset: 0, position: (1, 1) }
    }

    pub(crate) fn locate(&mut self, text: &str, span: Span) -> Location {
        const LINE_ENDS: [char; 2] = ['\n', '\r'];
        let start = text.floor_char_boundary(span.start);
        let end = text.ceil_char_boundary(span.end.max(start).min(text.len()));
        let earliest = text.floor_char_boundary(start.saturating_sub(MARGIN));
        let latest = text.floor_char_boundary(end + MARGIN);
        let from = text[earliest..start].rfind(LINE_ENDS).map_or(earliest, |at| earliest + at + 1);
        let to = text[end..latest].find(LINE_ENDS).map_or(latest, |at| end + at);
        if from < self.offset {
            (self.offset, self.position) = (0, (1, 1));
        }
        self.position = advance(self.position, text, self.offset..from);
        self.offset = from;
        let excerpt = Excerpt {
            file: Arc::clone(&self.file),
            text: text[from..to].into(),
            offset: from,
            first_line: self.position.0,
            first_column: self.position.1,
        };
        Location { excerpt: Arc::new(excerpt), range: start - from..end - from }
    }
}
