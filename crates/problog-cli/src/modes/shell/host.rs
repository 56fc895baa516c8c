//! The host of the shell's program.

use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use problog::{Host, Location, Source};

use crate::console::Console;

/// Passes everything on to the console, apart from output that a second try at a goal repeats.
pub(super) struct ShellHost {
    console: Arc<Console>,
    output: Mutex<Output>,
}

#[derive(Default)]
struct Output {
    /// The writes since the goal began.
    count: usize,
    to_skip: usize,
    is_mid_line: bool,
}

impl ShellHost {
    pub(super) fn new(console: Arc<Console>) -> Self {
        Self { console, output: Mutex::default() }
    }

    fn output(&self) -> MutexGuard<'_, Output> {
        self.output.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The goal is about to run again from its start.
    pub(super) fn retry(&self) {
        let mut output = self.output();
        output.to_skip = output.count;
    }

    /// Ends a line that the goal left open, which the prompt would overwrite.
    pub(super) fn end_goal(&self) -> &'static str {
        if std::mem::take(&mut *self.output()).is_mid_line { "\n" } else { "" }
    }
}

impl Host for ShellHost {
    fn write(&self, text: &str) -> io::Result<()> {
        let mut output = self.output();
        if output.to_skip > 0 {
            output.to_skip -= 1;
            return Ok(());
        }
        output.count += 1;
        if !text.is_empty() {
            output.is_mid_line = !text.ends_with('\n');
        }
        self.console.write(text)
    }

    fn write_error(&self, text: &str) -> io::Result<()> {
        self.console.write_error(text)
    }

    fn warn(&self, message: &str, location: Option<&Location>) {
        self.console.warn(message, location);
    }

    fn library(&self, name: &str) -> Option<io::Result<Source>> {
        self.console.library(name)
    }

    fn read(&self, path: &str, from: &str) -> io::Result<Source> {
        self.console.read(path, from)
    }

    fn locate(&self, path: &str, from: &str) -> io::Result<PathBuf> {
        self.console.locate(path, from)
    }
}
