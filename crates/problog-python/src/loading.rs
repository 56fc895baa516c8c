//! Programs that have more than another: text, tables, rows and predicates.

use problog::syntax::Constant;
use problog::{Column, Error, FactBatch, Files, Limits, Source, Table};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBool, PyFloat, PyString, PyTuple};

use crate::errors::exception;
use crate::interrupt::{self, detached};
use crate::program::Program;
use crate::settings::Settings;
use crate::terms::{from_python, to_python};

const ROWS_PER_BATCH: usize = 1 << 13;

/// A text, or the bytes of a file.
#[derive(FromPyObject)]
pub(crate) enum Contents {
    Text(PyBackedStr),
    Bytes(PyBackedBytes),
}

impl Contents {
    pub(crate) fn source(&self, name: &str) -> Result<Source, Error> {
        match self {
            Self::Text(text) => Ok(Source::new(name, text.trim_start_matches('\u{feff}'))),
            Self::Bytes(bytes) => Files::default().source(name, &**bytes),
        }
    }
}

fn extended(
    py: Python,
    base: &Program,
    settings: &Settings,
    add: impl FnOnce(&mut problog::Program, Limits) -> Result<(), Error> + Send,
) -> PyResult<Program> {
    detached(py, || {
        let mut more = base.clone();
        more.program.set_loading_threads(settings.threads);
        add(&mut more.program, settings.limits()).map(|()| more)
    })
}

#[pyfunction]
pub(crate) fn load(
    py: Python,
    base: &Program,
    name: &str,
    contents: Contents,
    settings: &Settings,
) -> PyResult<Program> {
    extended(py, base, settings, |program, limits| match contents {
        Contents::Bytes(_) if program.has_loaded(name) => Ok(()),
        _ => program.load_source(contents.source(name)?, &limits),
    })
}

#[derive(FromPyObject)]
enum ColumnKey {
    Position(usize),
    Name(String),
}

impl From<ColumnKey> for Column {
    fn from(key: ColumnKey) -> Self {
        match key {
            ColumnKey::Position(position) => Self::Number(position.saturating_add(1)),
            ColumnKey::Name(name) => Self::Name(name),
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Layout {
    predicate: String,
    columns: Vec<ColumnKey>,
    probability: Option<ColumnKey>,
    scale: Option<f64>,
    header: Option<bool>,
}

#[pyfunction]
pub(crate) fn load_table(
    py: Python,
    base: &Program,
    name: &str,
    bytes: &[u8],
    layout: Layout,
    settings: &Settings,
) -> PyResult<Program> {
    let mut table =
        Table::new(layout.predicate).columns(layout.columns.into_iter().map(Into::into));
    table = layout.probability.into_iter().map(Into::into).fold(table, Table::probability);
    table = layout.scale.into_iter().fold(table, Table::scale);
    table = layout.header.into_iter().fold(table, Table::header);
    extended(py, base, settings, |program, limits| {
        let text = Files::new(limits.clone()).table_text(program, name, bytes)?;
        table.load(program, name, &text, &limits)
    })
}

fn constant<'a>(cell: &'a Bound<PyAny>) -> Option<Constant<'a>> {
    if let Ok(text) = cell.cast::<PyString>() {
        text.to_str().ok().map(Constant::Atom)
    } else if let Ok(number) = cell.cast::<PyFloat>() {
        Some(number.value()).filter(|value| value.is_finite()).map(Constant::Float)
    } else if let Ok(truth) = cell.cast::<PyBool>() {
        Some(Constant::Atom(if truth.is_true() { "true" } else { "false" }))
    } else {
        cell.extract().ok().map(Constant::Integer)
    }
}

/// Gives nothing if some cell is more than a string or a finite machine number.
#[pyfunction]
pub(crate) fn add_facts(
    py: Python,
    base: &Program,
    name: &str,
    rows: Vec<Bound<PyTuple>>,
    probabilities: Option<Vec<f64>>,
    settings: &Settings,
) -> PyResult<Option<Program>> {
    let mut probabilities = probabilities.into_iter().flatten();
    let mut batches = Vec::new();
    for rows in rows.chunks(ROWS_PER_BATCH) {
        py.check_signals()?;
        let mut batch = FactBatch::default();
        for row in rows {
            let cells: Vec<_> = row.iter().collect();
            let Some(cells) = cells.iter().map(constant).collect::<Option<Vec<_>>>() else {
                return Ok(None);
            };
            batch.push(name, &cells, probabilities.next()).map_err(|e| exception(py, &e))?;
        }
        batches.push(Ok(batch));
    }
    extended(py, base, settings, |program, limits| program.add_facts(batches, &limits)).map(Some)
}

/// `solve` takes the called goal, and gives a list of its instances.
#[pyfunction]
pub(crate) fn define(base: &Program, name: &str, arity: u8, solve: Py<PyAny>) -> Program {
    let mut program = base.program.clone();
    program.define(name, arity, move |call| {
        let solved: PyResult<_> = Python::attach(|py| {
            let instances = solve.bind(py).call1((to_python(py, call.goal())?,))?;
            instances.try_iter()?.map(|instance| from_python(&instance?)).collect()
        });
        solved.map_err(|raised| interrupt::raise(raised).at(call.location()))
    });
    Program { program, calls_python: true }
}
