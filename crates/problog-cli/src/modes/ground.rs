//! `problog ground`: writes the ground program of a model.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{ArgAction, Args, ValueEnum};
use problog::{Error, ErrorKind, Limits, Solver};

use crate::arguments::{Question, Setting, Timeout};
use crate::console::{Console, Streams};
use crate::destination::Destination;
use crate::model;
use crate::warnings::Worlds;
use crate::watchdog::Watchdog;

/// Write the ground program that the queries and the evidence depend on
#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    question: Question,

    /// What to write [default: the extension of --output, or else pl]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Unroll positive cycles, as cnf always does
    #[arg(long)]
    break_cycles: bool,

    #[command(flatten)]
    setting: Setting,

    #[command(flatten)]
    timeout: Timeout,

    #[command(flatten)]
    _ignored: Ignored,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A ProbLog program
    Pl,
    /// A graph for Graphviz
    Dot,
    /// DIMACS, with weights
    Cnf,
}

// ProbLog 2's flags that tune or trace its insides. Scripts pass them, and they change no answer.
#[derive(Args)]
#[group(skip)]
struct Ignored {
    #[arg(short, long, hide = true, action = ArgAction::Count)]
    #[arg(aliases = ["keep-duplicates", "any-order", "hide-builtins", "compact"])]
    #[arg(aliases = ["propagate-evidence", "propagate-weights", "noninterpretable"])]
    verbose: u8,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    let Arguments { setting, timeout, question, output, .. } = arguments;
    let limits = setting.limits(timeout.duration());
    let results = Destination::open(output.as_deref(), &setting.tables.inputs(&question.files))?;
    let streams = Streams { results, is_document: true, names_errors: false };
    let console = Console::new(setting, &limits, streams, None);
    let text =
        Watchdog::start(timeout.duration(), &console).guard(|| text(arguments, &console, &limits));
    console.status.end();
    Ok(console.conclude(text.and_then(|text| console.print_results(&text))))
}

fn text(arguments: &Arguments, console: &Arc<Console>, limits: &Limits) -> Result<String, Error> {
    let solver = Solver::default().limits(limits.clone());
    let mut program = model::empty(&arguments.setting, &solver, console.clone());
    model::load_tables(&mut program, &arguments.setting.tables, console)?;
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
        Format::Pl => Ok(export.to_prolog()),
        Format::Dot => Ok(export.to_dot()),
        Format::Cnf => export.to_cnf(&should_stop).ok_or_else(stopped),
    }
}

fn format(arguments: &Arguments) -> Format {
    let by_extension =
        || Format::from_str(arguments.output.as_ref()?.extension()?.to_str()?, true).ok();
    arguments.format.or_else(by_extension).unwrap_or(Format::Pl)
}
