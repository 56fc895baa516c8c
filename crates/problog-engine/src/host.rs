//! What a program may reach outside the engine, which does no input or output of its own.

use std::io;
use std::path::PathBuf;

/// A text to load, and the name that errors give it.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    /// Whether its predicates go to the library's name space, where a user's replace them.
    pub(crate) is_library: bool,
}

impl Source {
    /// A file that is consulted twice under one name is loaded once.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), is_library: false }
    }

    /// The name that errors give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// The world outside a program. By default it has no files, and output goes nowhere.
pub trait Host: Send + Sync {
    /// Takes what `write/1` and its kin write.
    fn write(&self, _text: &str) -> io::Result<()> {
        Ok(())
    }

    /// Takes what a program writes to `user_error`.
    fn write_error(&self, _text: &str) -> io::Result<()> {
        Ok(())
    }

    /// Hears of a fault that does not stop loading, such as a directive that failed.
    fn warn(&self, _message: &str, _location: Option<&crate::Location>) {}

    /// Finds the file for `library(name)`, when there is no such library among the engine's own.
    fn library(&self, _name: &str) -> Option<io::Result<Source>> {
        None
    }

    /// Finds the file that the source named `from` asks for as `path`.
    fn read(&self, _path: &str, _from: &str) -> io::Result<Source> {
        Err(no_files())
    }

    /// As [`Self::read`], for a file that is not text, such as a database: where it may be opened.
    fn locate(&self, _path: &str, _from: &str) -> io::Result<PathBuf> {
        Err(no_files())
    }
}

fn no_files() -> io::Error {
    io::Error::new(io::ErrorKind::PermissionDenied, "file access is turned off")
}

/// The default host.
pub(crate) struct Sealed;

impl Host for Sealed {}
