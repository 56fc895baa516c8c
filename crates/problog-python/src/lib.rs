//! The module `problog_rs._native`, whose types are in `_native.pyi`.
//!
//! It takes and gives terms and plain tuples. The classes that users see are written in Python.

mod delegation;
mod errors;
mod explain;
mod formula;
mod host;
mod interrupt;
mod learning;
mod loading;
mod mistakes;
mod model;
mod program;
mod questions;
mod reweighing;
mod samples;
mod semiring;
mod settings;
mod statements;
mod terms;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<delegation::Question>()?;
    module.add_class::<formula::Formula>()?;
    module.add_class::<model::Model>()?;
    module.add_class::<program::Program>()?;
    module.add_class::<reweighing::Reweighing>()?;
    module.add_class::<samples::Samples>()?;
    module.add_class::<settings::Settings>()?;
    module.add_function(wrap_pyfunction!(explain::explain, module)?)?;
    module.add_function(wrap_pyfunction!(learning::least_squares, module)?)?;
    module.add_function(wrap_pyfunction!(learning::lfi, module)?)?;
    module.add_function(wrap_pyfunction!(loading::add_facts, module)?)?;
    module.add_function(wrap_pyfunction!(loading::define, module)?)?;
    module.add_function(wrap_pyfunction!(loading::load, module)?)?;
    module.add_function(wrap_pyfunction!(loading::load_table, module)?)?;
    module.add_function(wrap_pyfunction!(mistakes::check, module)?)?;
    module.add_function(wrap_pyfunction!(questions::decide, module)?)?;
    module.add_function(wrap_pyfunction!(questions::map, module)?)?;
    module.add_function(wrap_pyfunction!(questions::mpe, module)?)?;
    module.add_function(wrap_pyfunction!(questions::solve, module)?)?;
    module.add_function(wrap_pyfunction!(semiring::arithmetic, module)?)?;
    module.add_function(wrap_pyfunction!(statements::decoded, module)?)?;
    module.add_function(wrap_pyfunction!(statements::next_clause, module)?)?;
    module.add_function(wrap_pyfunction!(terms::canonical, module)?)?;
    module.add_function(wrap_pyfunction!(terms::text, module)?)
}
