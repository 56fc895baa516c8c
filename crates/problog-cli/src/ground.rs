//! `problog ground`: writes the ground program of a model.

use std::process::ExitCode;
use std::sync::Arc;

use clap::ValueEnum;
use problog::{Error, ErrorKind, Limits, Solver};

use crate::arguments::{Ground, GroundFormat};
use crate::console::{Console, Streams};
use crate::destination::Destination;
use crate::model;
use crate::warnings::Worlds;
use crate::watchdog::Watchdog;

pub(crate) fn run(arguments: &Ground) -> Result<ExitCode, Error> {
    let Ground { setting, timeout, question, tables, output, .. } = arguments;
    let limits = setting.limits(timeout.duration());
    let results = Destination::open(output.as_deref(), &tables.inputs(&question.files))?;
    let streams = Streams { results, is_document: true, names_errors: false };
    let console = Console::new(setting, &limits, streams, None);
    let text =
        Watchdog::start(timeout.duration(), &console).guard(|| text(arguments, &console, &limits));
    console.status.end();
    let written = text.and_then(|text| console.print_results(&text));
    Ok(written.map_or_else(|error| console.report(&error), |()| ExitCode::SUCCESS))
}

fn text(arguments: &Ground, console: &Arc<Console>, limits: &Limits) -> Result<String, Error> {
    let solver = Solver::default().limits(limits.clone());
    let mut program = model::empty(&arguments.setting, &solver, console.clone());
    model::load_tables(&mut program, &arguments.tables, console)?;
    let files = model::inputs(&arguments.question.files);
    let goals = model::load(
        &mut program,
        files,
        (&arguments.question.queries, Worlds::Together),
        console,
        limits,
    )?;
    console.answer(&goals);
    console.begin(|| "grounding".to_owned());
    let mut export = problog::ground(&program, &goals, limits)?;

    let should_stop = || limits.check().is_err();
    // By now the memory that passed the limit may have been freed.
    let stopped = || {
        let message = "the memory limit was reached while unrolling cycles";
        limits.check_time().err().unwrap_or_else(|| Error::new(ErrorKind::OutOfMemory, message))
    };
    if arguments.break_cycles {
        export = export.without_cycles(&should_stop).ok_or_else(stopped)?;
    }
    match format(arguments) {
        GroundFormat::Pl => Ok(export.to_prolog()),
        GroundFormat::Dot => Ok(export.to_dot()),
        GroundFormat::Cnf => export.to_cnf(&should_stop).ok_or_else(stopped),
    }
}

fn format(arguments: &Ground) -> GroundFormat {
    let by_extension =
        || GroundFormat::from_str(arguments.output.as_ref()?.extension()?.to_str()?, true).ok();
    arguments.format.or_else(by_extension).unwrap_or(GroundFormat::Pl)
}
