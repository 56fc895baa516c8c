//! From the files and goals on the command line to a program and its queries.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use problog::{Error, Goal, Host, Limits, Program, Solver, Source, Term};

use crate::arguments::{Setting, Tables};
use crate::console::Console;
use crate::warnings::{self, Worlds};

const STANDARD_INPUT: &str = "-";

/// The files, or standard input if there are none.
pub(crate) fn inputs(files: &[PathBuf]) -> &[PathBuf] {
    static DEFAULT: LazyLock<[PathBuf; 1]> = LazyLock::new(|| [STANDARD_INPUT.into()]);
    if files.is_empty() { &*DEFAULT } else { files }
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path == Path::new(STANDARD_INPUT)
}

/// The text of a file, or of standard input.
pub(crate) fn open(path: &Path, console: &Console) -> Result<Source, Error> {
    if is_standard_input(path) {
        // Nothing is drawn while the user may be typing.
        console.status.end();
        return console.files.source("<stdin>", io::stdin());
    }
    console.begin(|| format!("loading {}", path.display()));
    console.files.open(path)
}

pub(crate) fn empty(setting: &Setting, solver: &Solver, host: Arc<dyn Host>) -> Program {
    let mut program = problog::new_program(solver);
    program.set_host(host);
    let atoms: Vec<Term> = setting.arguments.iter().map(|text| Term::atom(text)).collect();
    let fact = Term::compound("cmd_args", &[Term::list(&atoms)]);
    program.define("cmd_args", 1, move |_| Ok(vec![fact.clone()]));
    program
}

/// Tables come before the files, whose directives may then use them.
pub(crate) fn load_tables(
    program: &mut Program,
    tables: &Tables,
    console: &Console,
) -> Result<(), Error> {
    for (table, file) in tables.iter() {
        console.begin(|| format!("loading {}", file.display()));
        console.files.load_table(program, &table, file)?;
    }
    Ok(())
}

/// Loads the files, warns of their mistakes, and gives the goals to answer: `queries`, or else the
/// program's own.
pub(crate) fn load(
    program: &mut Program,
    files: &[PathBuf],
    (queries, worlds): (&[String], Worlds),
    console: &Console,
    limits: &Limits,
) -> Result<Vec<Goal>, Error> {
    let loaded = load_files(program, files, console, limits);
    // A script ends itself with halt.
    if loaded.as_ref().err().is_none_or(|error| error.exit_status().is_some()) {
        warnings::show(program, queries, worlds, console);
    }
    loaded.and_then(|()| goals(program, queries, limits))
}

pub(crate) fn load_files(
    program: &mut Program,
    files: &[PathBuf],
    console: &Console,
    limits: &Limits,
) -> Result<(), Error> {
    for (position, file) in files.iter().enumerate() {
        let loaded = if is_standard_input(file) {
            let source = open(file, console)?;
            console.begin(|| "loading standard input".to_owned());
            program.load_source(source, limits)
        } else {
            console.begin(|| format!("loading {}", file.display()));
            console.files.load(program, file)
        };
        loaded
            .map_err(|error| proofread(program, &files[position + 1..], error, console, limits))?;
    }
    Ok(())
}

/// Adds to an error those of the files that were still to be loaded. Nobody is kept waiting for input.
pub(crate) fn proofread(
    program: &mut Program,
    files: &[PathBuf],
    error: Error,
    console: &Console,
    limits: &Limits,
) -> Error {
    let files = files.iter().take_while(|file| !is_standard_input(file));
    let sources = files.map_while(|file| open(file, console).ok());
    sources.fold(error, |error, source| program.proofread(source, error, limits))
}

pub(crate) fn goals(
    program: &Program,
    queries: &[String],
    limits: &Limits,
) -> Result<Vec<Goal>, Error> {
    match queries {
        [] => program.queries(limits),
        queries => queries.iter().map(|query| program.goal(query)).collect(),
    }
}
