//! Warnings, as the fields of `problog_rs.Mistake`.

use problog::Warning;
use pyo3::prelude::*;

use crate::interrupt::detached;
use crate::program::Program;

type Mistake = (&'static str, String, String, bool, String, usize, usize);

fn fields(warning: &Warning) -> Mistake {
    let (kind, place) = (warning.kind(), warning.location());
    let (message, help) = (warning.message().to_owned(), warning.help().to_owned());
    let file = place.file().to_owned();
    (kind.name(), message, help, kind.is_note(), file, place.line(), place.column())
}

#[pyfunction]
pub(crate) fn check(py: Python, of: &Program, goals: Vec<Bound<PyAny>>) -> PyResult<Vec<Mistake>> {
    let (program, goals) = (&of.program, of.goals(&goals)?);
    detached(py, || Ok(program.check(&goals).iter().map(fields).collect()))
}
