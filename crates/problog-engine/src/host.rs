//! What a program may reach outside the engine, which does no input or output of its own.

use std::io;

/// A text to load, and the name that errors give it.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Source {
    /// A file that is consulted twice under one name is loaded once.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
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

    /// Finds the file that the source named `from` asks for as `path`.
    fn read(&self, _path: &str, _from: &str) -> io::Result<Source> {
        Err(io::Error::new(io::ErrorKind::PermissionDenied, "file access is turned off"))
    }
}

/// The default host.
pub(crate) struct Sealed;

impl Host for Sealed {}
