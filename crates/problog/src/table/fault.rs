//! What is wrong or doubtful at some bytes of a table.

use std::ops::Range;

use problog_engine::{Error, ErrorKind, Location, Program};

/// A reading that is likely but not certain, and so gets a warning.
pub(super) struct Doubt {
    message: String,
    range: Range<usize>,
}

impl Doubt {
    pub(super) fn new(message: impl Into<String>, range: Range<usize>) -> Self {
        Self { message: message.into(), range }
    }

    pub(super) fn warn(&self, program: &Program, name: &str, text: &str) {
        program.host().warn(&self.message, Some(&Location::new(name, text, self.range.clone())));
    }
}

/// An error that has yet to be given its line.
pub(crate) struct Fault {
    pub(super) error: Error,
    pub(super) range: Range<usize>,
}

impl Fault {
    pub(crate) fn new(
        message: impl Into<String>,
        help: impl Into<String>,
        range: Range<usize>,
    ) -> Self {
        Self { error: Error::new(ErrorKind::Parse, message).with_help(help), range }
    }

    pub(crate) fn into_error(self, name: &str, text: &str) -> Error {
        self.error.at(Some(&Location::new(name, text, self.range)))
    }
}
