//! Lines from a terminal or a pipe, gathered into clauses.

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

use problog::syntax::{Operators, Reader};
use problog::{Error, ErrorKind};
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};

/// In the home directory. ProbLog 2's `.probloghistory` has another format.
const HISTORY_FILE: &str = ".problog_history";
const HISTORY_LENGTH: usize = 1000;

pub(super) struct Input {
    /// None for a pipe.
    editor: Option<DefaultEditor>,
    history: Option<PathBuf>,
    /// What has been read and not yet given out. It ends with a line break.
    pending: String,
}

impl Input {
    pub(super) fn open() -> Self {
        let history = std::env::home_dir().map(|home| home.join(HISTORY_FILE));
        let editor = || {
            let config = Config::builder().max_history_size(HISTORY_LENGTH).ok()?.build();
            let mut editor = DefaultEditor::with_config(config).ok()?;
            // There is no history at first, and the shell works without one.
            let _ = history.as_ref().map(|file| editor.load_history(file));
            Some(editor)
        };
        let editor = io::stdin().is_terminal().then(editor).flatten();
        Self { editor, history, pending: String::new() }
    }

    pub(super) fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// The text up to the next full stop, whether or not it can be parsed. The last may lack one.
    pub(super) fn next_clause(&mut self, operators: &Operators) -> Result<Option<String>, Error> {
        loop {
            let mut reader = Reader::new(&self.pending);
            let is_blank = reader.next_clause(operators).is_none();
            // After an error, a reader may stop where it takes a full stop to be missing.
            while !self.pending[..reader.offset()].ends_with('.')
                && reader.next_clause(operators).is_some()
            {}
            // A reader that finds no full stop takes the final line break too.
            let end = reader.offset();
            if is_blank {
                self.pending.clear();
            } else if end < self.pending.len() {
                return Ok(Some(self.take(end)));
            }
            match self.read_line() {
                Ok(line) => self.pending.extend([&line, "\n"]),
                Err(ReadlineError::Interrupted) => self.pending.clear(),
                Err(ReadlineError::Eof) if is_blank || self.is_interactive() => return Ok(None),
                Err(ReadlineError::Eof) => return Ok(Some(self.take(self.pending.len()))),
                Err(cause) => {
                    let message = format!("cannot read standard input: {cause}");
                    return Err(Error::new(ErrorKind::Consult, message));
                }
            }
        }
    }

    fn take(&mut self, end: usize) -> String {
        let text = self.pending.drain(..end).as_str().trim().to_owned();
        if let Some(editor) = &mut self.editor {
            // Saved at once, since the process may be killed during the goal.
            let _ = editor.add_history_entry(&text);
            let _ = self.history.as_ref().map(|file| editor.append_history(file));
        }
        text
    }

    fn read_line(&mut self) -> Result<String, ReadlineError> {
        if let Some(editor) = &mut self.editor {
            return editor.readline(if self.pending.is_empty() { "?- " } else { "|  " });
        }
        let mut line = Vec::new();
        match io::stdin().lock().read_until(b'\n', &mut line)? {
            0 => Err(ReadlineError::Eof),
            _ => Ok(String::from_utf8_lossy(&line).trim_end_matches(['\r', '\n']).to_owned()),
        }
    }
}
