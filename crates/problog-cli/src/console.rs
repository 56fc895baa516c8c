//! All that the command writes, and the host of the programs that it runs.

use std::io::{self, Write};

use problog::{Error, ErrorKind, Files, Host, Location, Source};

use crate::arguments::Format;
use crate::diagnostic;
use crate::status::Status;

pub(crate) struct Console {
    pub files: Files,
    pub status: Status,
    pub format: Format,
}

impl Console {
    /// Writes to standard output.
    pub(crate) fn print(&self, text: &str) -> Result<(), Error> {
        let written = self.status.write(io::stdout(), text).and_then(|()| io::stdout().flush());
        self.end_if_unread(written).map_err(|cause| {
            Error::new(ErrorKind::Output, format!("cannot write to standard output: {cause}"))
        })
    }

    /// Writes to standard error. If that fails, there is nowhere to say so.
    pub(crate) fn note(&self, text: &str) {
        let _ = self.write_error(text);
    }

    /// A closed pipe means that the reader has all that it wants, as with `| head`. This exits
    /// rather than give an error that a program could catch.
    fn end_if_unread(&self, written: io::Result<()>) -> io::Result<()> {
        if written.as_ref().is_err_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
            self.status.end();
            std::process::exit(0);
        }
        written
    }
}

impl Host for Console {
    fn write(&self, text: &str) -> io::Result<()> {
        match self.format {
            Format::Text => self.end_if_unread(self.status.write(io::stdout(), text)),
            Format::Json => self.write_error(text),
        }
    }

    fn write_error(&self, text: &str) -> io::Result<()> {
        self.status.write(io::stderr(), text)
    }

    fn warn(&self, message: &str, location: Option<&Location>) {
        self.note(&diagnostic::warning(message, location));
    }

    fn read(&self, path: &str, from: &str) -> io::Result<Source> {
        self.files.read(path, from)
    }
}
