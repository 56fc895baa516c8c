//! Reading a program's text without loading it, as ProbLog 2's classes of programs do.

use problog::internal::name_variables;
use problog::syntax::Reader;
use problog::{Error, ErrorKind, Location};
use pyo3::prelude::*;

use crate::errors::exception;
use crate::program::Program;
use crate::terms::Out;

/// The clause of a text that follows so many bytes, and the bytes up to its end.
#[pyfunction]
pub(crate) fn next_clause(
    py: Python,
    of: &Program,
    name: &str,
    text: &str,
    offset: usize,
) -> PyResult<Option<(Out, usize)>> {
    let mut reader = Reader::at(text, offset);
    match reader.next_clause(of.program.operators()).map(|read| read.cloned()) {
        None => Ok(None),
        Some(Ok(clause)) => {
            Ok(Some((Out(name_variables(clause.root(), |_| "_".to_owned())), reader.offset())))
        }
        Some(Err(error)) => {
            let location = Location::new(name, text, error.span().start..error.span().end);
            Err(exception(py, &Error::new(ErrorKind::Parse, error.to_string()).at(Some(&location))))
        }
    }
}

/// The text of a file, as loading would decode it.
#[pyfunction]
pub(crate) fn decoded(py: Python, name: &str, bytes: &[u8]) -> PyResult<String> {
    let source = problog::Files::default().source(name, bytes);
    source.map(|source| source.text().to_owned()).map_err(|error| exception(py, &error))
}
