//! Files of examples for learning from interpretations.

mod evidence;
mod header;
mod rows;

use std::path::Path;

use problog_engine::{Error, ErrorKind, Limits, Program, Source};
use problog_learning::{Interpretations, internal};

use crate::Files;

/// How a text holds examples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExampleFormat {
    /// ProbLog's `evidence/1,2` statements, with a line of dashes between two examples.
    Evidence,
    /// A table with a column for each atom, and a row for each example.
    Table,
}

impl ExampleFormat {
    /// The format that the extension of the name says, or else that the text looks like.
    pub fn of(source: &Source) -> Self {
        let name = source.name().to_lowercase();
        match name.trim_end_matches(".gz").rsplit_once('.').map(|(_, extension)| extension) {
            Some("csv" | "tsv" | "tab") => Self::Table,
            Some("pl" | "ev" | "problog") => Self::Evidence,
            _ if source.text().contains("evidence(") => Self::Evidence,
            _ => Self::Table,
        }
    }

    /// Adds the examples of a text, which is read with the program's operators.
    ///
    /// ```
    /// use problog::{ExampleFormat, Interpretations, Limits, Program, Source};
    ///
    /// let source = Source::new("days.csv", "rain,wet(lawn)\n1,1\n0,?\n");
    /// let mut examples = Interpretations::new();
    /// ExampleFormat::Table.read(&mut examples, source, &Program::new(), &Limits::default())?;
    /// assert_eq!(examples.iter().map(|seen| seen.len()).collect::<Vec<_>>(), [2, 1]);
    /// # Ok::<(), problog::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is malformed, or has no example.
    pub fn read(
        self,
        examples: &mut Interpretations,
        source: Source,
        program: &Program,
        limits: &Limits,
    ) -> Result<(), Error> {
        let (read, headings) = match self {
            Self::Evidence => (evidence::read(examples, &source, program, limits)?, Vec::new()),
            Self::Table => rows::read(examples, &source, program, limits)?,
        };
        if read.is_empty() {
            let message = format!("{} has no examples", source.name());
            let help =
                "write evidence(Atom, true) statements, or a header of atoms above rows of 1 and 0";
            return Err(Error::new(ErrorKind::InvalidValue, message).with_help(help));
        }
        internal::append(examples, source, read, headings);
        Ok(())
    }
}

impl Files {
    /// Adds the examples of a file of either [`ExampleFormat`], in any encoding that
    /// [`Self::load_table`] reads.
    pub fn read_examples(
        &self,
        examples: &mut Interpretations,
        program: &Program,
        path: impl AsRef<Path>,
    ) -> Result<(), Error> {
        let text = self.table_file(program, path.as_ref())?;
        let source = Source::new(path.as_ref().to_string_lossy(), text);
        ExampleFormat::of(&source).read(examples, source, program, self.limits())
    }
}
