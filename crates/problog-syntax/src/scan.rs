//! A shortcut past the grammar, for the simple ground facts that large files are made of.

use crate::{Constant, Operators};

/// A fact such as `0.8::edge(a, 'B', 3).`
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SimpleFact<'a> {
    /// The number before `::`.
    pub label: Option<f64>,
    /// The name of the predicate.
    pub name: &'a str,
    /// The arguments, of which there may be none.
    pub arguments: &'a [Constant<'a>],
    /// The offset of the first byte.
    pub start: usize,
}

/// Reads simple facts, and stops at anything else, where a [`Reader`](crate::Reader) can go on.
///
/// What it accepts, the reader reads in the same way, whatever follows the end of the text. So the
/// text may be a piece of a file that was cut anywhere.
///
/// ```
/// use problog_syntax::internal::FactScanner;
/// use problog_syntax::{Constant, Operators};
///
/// let mut scanner = FactScanner::at("0.8::edge(a, 2).\npath(X, X).", 0, &Operators::default());
/// let fact = scanner.next_fact().unwrap();
/// assert_eq!(fact.arguments, [Constant::Atom("a"), Constant::Integer(2)]);
/// assert!(scanner.next_fact().is_none());
/// assert_eq!(scanner.offset(), 17);
/// ```
pub struct FactScanner<'text> {
    text: &'text str,
    offset: usize,
    /// No other operator matters: a name before `(`, `,`, `)` or a full stop is never read as one.
    reads_labels: bool,
    arguments: Vec<Constant<'text>>,
}

const IS_WORD_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
        byte += 1;
    }
    table
};

impl<'text> FactScanner<'text> {
    /// A scanner at an offset between two clauses.
    pub fn at(text: &'text str, offset: usize, operators: &Operators) -> Self {
        let reads_labels = operators.get("::").infix.is_some();
        Self { text, offset: text.ceil_char_boundary(offset), reads_labels, arguments: Vec::new() }
    }

    /// How many bytes have been read. This is always between two clauses, and outside comments.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The next clause, if it is a simple fact. Otherwise only layout and comments are passed.
    pub fn next_fact(&mut self) -> Option<SimpleFact<'_>> {
        self.skip_layout();
        let start = self.offset;
        let Some((label, name)) = self.fact() else {
            self.offset = start;
            return None;
        };
        Some(SimpleFact { label, name, arguments: &self.arguments, start })
    }

    fn fact(&mut self) -> Option<(Option<f64>, &'text str)> {
        let label = if self.peek()?.is_ascii_digit() { Some(self.label()?) } else { None };
        let name = self.atom()?;
        self.arguments.clear();
        if self.take(b'(') {
            loop {
                self.skip_blanks();
                let argument = match self.peek()? {
                    b'-' | b'0'..=b'9' => self.number()?,
                    _ => Constant::Atom(self.atom()?),
                };
                self.arguments.push(argument);
                self.skip_blanks();
                if self.take(b')') {
                    break;
                }
                self.take(b',').then_some(())?;
            }
        }
        self.skip_blanks();
        let ends = self.take(b'.') && matches!(self.peek()?, b' ' | b'\t' | b'\r' | b'\n' | b'%');
        ends.then_some((label, name))
    }

    fn label(&mut self) -> Option<f64> {
        let value = match self.number()? {
            Constant::Float(value) => value,
            Constant::Integer(value) => value as f64,
            Constant::Atom(_) => return None,
        };
        self.skip_blanks();
        (self.reads_labels && self.take(b':') && self.take(b':')).then_some(())?;
        self.skip_blanks();
        Some(value)
    }

    /// If the token goes on, as in `café` or `'it''s'`, the caller finds no punctuation after it.
    #[inline]
    fn atom(&mut self) -> Option<&'text str> {
        let start = self.offset;
        if self.take(b'\'') {
            self.skip_while(|byte| !matches!(byte, b'\'' | b'\\' | b'\n' | b'\r'));
            let text = self.text.get(start + 1..self.offset);
            return text.filter(|_| self.take(b'\''));
        }
        self.peek().filter(u8::is_ascii_lowercase)?;
        self.skip_while(|byte| IS_WORD_BYTE[usize::from(byte)]);
        self.text.get(start..self.offset)
    }

    fn number(&mut self) -> Option<Constant<'text>> {
        let start = self.offset;
        self.take(b'-');
        self.digits()?;
        let whole_end = self.offset;
        if self.take(b'.') {
            self.digits()?;
        }
        if self.take(b'e') || self.take(b'E') {
            let _ = self.take(b'-') || self.take(b'+');
            self.digits()?;
        }
        let source = self.text.get(start..self.offset)?;
        if self.offset == whole_end {
            return source.parse().ok().map(Constant::Integer);
        }
        source.parse().ok().filter(|value: &f64| value.is_finite()).map(Constant::Float)
    }

    fn digits(&mut self) -> Option<()> {
        let start = self.offset;
        self.skip_while(|byte| byte.is_ascii_digit());
        (self.offset > start).then_some(())
    }

    /// A comment that does not end within the text is left unread.
    fn skip_layout(&mut self) {
        loop {
            self.skip_blanks();
            let rest = &self.text[self.offset..];
            let length = match rest.as_bytes() {
                [b'%', ..] => rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r')),
                [b'/', b'*', ..] => rest[2..].find("*/").map(|inside| inside + 4),
                _ => None,
            };
            let Some(length) = length else { return };
            self.offset += length;
        }
    }

    #[inline]
    fn skip_blanks(&mut self) {
        self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
    }

    #[inline]
    fn skip_while(&mut self, passes: impl Fn(u8) -> bool) {
        let rest = &self.text.as_bytes()[self.offset..];
        self.offset += rest.iter().position(|&byte| !passes(byte)).unwrap_or(rest.len());
    }

    #[inline]
    fn take(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.offset += usize::from(is_next);
        is_next
    }

    #[inline]
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }
}
