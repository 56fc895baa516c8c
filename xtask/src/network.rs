//! The Biomine networks.

use std::path::Path;

use anyhow::{Context, Result};
use problog::{Estimate, Files, Program, Solver};

/// The file that defines `path/3`, `memopath/3` and `lenpath/4`.
pub(crate) const PATHS: &str = "paths.pl";

/// A network of the directory, with the path predicates.
pub(crate) fn load(directory: &Path, network: &str) -> Result<Program> {
    let (files, mut program) = (Files::default(), problog::new_program(&Solver::default()));
    for file in [network, PATHS] {
        files.load(&mut program, directory.join(file))?;
    }
    Ok(program)
}

/// The estimate for a query that has one answer.
pub(crate) fn ask(program: &Program, solver: &Solver, query: &str) -> Result<Estimate> {
    solver.solve(program, &[program.goal(query)?])?.pop().context("there is no answer")
}
