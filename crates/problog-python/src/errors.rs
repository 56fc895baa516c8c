//! The library's errors as the exceptions of `problog_rs.errors`.

use problog::{Error, Location};
use pyo3::prelude::*;

/// The file, the line, the column, and the text of that line.
fn place(location: &Location) -> (&str, usize, usize, &str) {
    let (excerpt, start) = (location.excerpt(), location.range().start);
    let from = excerpt[..start].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let line = excerpt[from..].split(['\n', '\r']).next().unwrap_or_default();
    (location.file(), location.line(), location.column(), line)
}

pub(crate) fn exception(py: Python, error: &Error) -> PyErr {
    let related: Vec<_> = error.related().map(|(label, at)| (label, place(at))).collect();
    let others: Vec<_> =
        error.others().iter().map(|one| exception(py, one).into_value(py)).collect();
    let (kind, own) = (error.kind().name(), error.location().map(place));
    let details = (kind, error.message(), error.help(), own, related, others);
    let made =
        py.import("problog_rs.errors").and_then(|errors| errors.call_method1("_make", details));
    made.map_or_else(|failure| failure, PyErr::from_value)
}
