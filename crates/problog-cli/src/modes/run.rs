//! What the modes that print text or JSON share: their flags, and the frame around their work.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{ArgAction, Args, ValueEnum};
use problog::{Error, Goal, Limits, Program, Solver};
use serde::Serialize;

use crate::arguments::{Setting, Threads, Timeout};
use crate::console::{Console, Streams};
use crate::destination::Destination;
use crate::interrupt::Interrupt;
use crate::model;
use crate::warnings::{self, Worlds};
use crate::watchdog::Watchdog;

#[derive(Args)]
pub(crate) struct Common {
    /// How to print the results
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    pub format: Format,

    /// Write the results to this file
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,

    /// Tell more on standard error
    #[arg(short, long, action = ArgAction::Count, help_heading = "Output")]
    pub verbose: u8,

    #[command(flatten)]
    pub setting: Setting,

    #[command(flatten)]
    pub timeout: Timeout,

    #[command(flatten)]
    pub threads: Threads,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
}

/// What a mode works with.
pub(crate) struct Run<'a> {
    pub common: &'a Common,
    pub limits: Limits,
    pub solver: Solver,
    pub console: Arc<Console>,
    pub watchdog: Watchdog,
    pub interrupt: Interrupt,
}

/// Runs a mode and reports its error. The output may not be one of the `inputs`.
pub(crate) fn run(
    common: &Common,
    inputs: &[PathBuf],
    mode: impl FnOnce(&Run) -> Result<(), Error>,
) -> Result<ExitCode, Error> {
    let Common { setting, timeout, threads, output, .. } = common;
    let interrupt = Interrupt::listen();
    let limits = setting.limits(timeout.duration()).stop_flag(Arc::clone(&interrupt.stop));
    let is_document = common.format == Format::Json;
    let results = Destination::open(output.as_deref(), &setting.tables.inputs(inputs))?;
    let streams = Streams { results, is_document, names_errors: !is_document };
    let console = Console::new(setting, &limits, streams, None);
    let watchdog = Watchdog::start(timeout.duration(), &console);
    let solver = Solver::default().limits(limits.clone()).threads(threads.count());
    let solver = console.follow(solver, false);
    let run = Run { common, limits, solver, console, watchdog, interrupt };
    Ok(run.console.conclude(mode(&run)))
}

impl Run<'_> {
    /// The tables and the files as one program; standard input if there is no file. It is never
    /// dropped, since the system frees millions of facts faster.
    pub(crate) fn load(&self, files: &[PathBuf]) -> Result<&'static mut Program, Error> {
        self.watchdog.guard(|| {
            let program = Box::leak(Box::new(self.program_of_tables()?));
            model::load_files(program, model::inputs(files), &self.console, &self.limits)?;
            Ok(program)
        })
    }

    pub(super) fn program_of_tables(&self) -> Result<Program, Error> {
        let Common { setting, threads, .. } = self.common;
        let mut program = model::empty(setting, &self.solver, self.console.clone());
        program.set_loading_threads(threads.count());
        model::load_tables(&mut program, &setting.tables, &self.console).map(|()| program)
    }

    /// Warns of the program's likely mistakes.
    pub(crate) fn warn(&self, program: &Program, queries: &[String], worlds: Worlds) {
        warnings::show(program, queries, worlds, &self.console);
    }

    /// Warns, and gives the goals of `--query`, or else the program's own.
    pub(crate) fn goals(
        &self,
        program: &Program,
        queries: &[String],
        worlds: Worlds,
    ) -> Result<Vec<Goal>, Error> {
        self.warn(program, queries, worlds);
        let goals = self.watchdog.guard(|| model::goals(program, queries, &self.limits))?;
        self.console.answer(&goals);
        Ok(goals)
    }

    /// Runs work that stops by itself at a limit or at the first Ctrl-C.
    pub(crate) fn infer<T>(&self, work: impl FnOnce() -> T) -> T {
        let result = self.watchdog.guard_inference(|| self.interrupt.spare(work));
        self.console.status.end();
        result
    }

    /// Prints the results in the format that was asked for.
    pub(crate) fn print<T: Serialize>(
        &self,
        results: &T,
        text: impl FnOnce(&T) -> String,
    ) -> Result<(), Error> {
        match self.common.format {
            Format::Text => self.console.print_results(&text(results)),
            Format::Json => self.console.print_json(results),
        }
    }
}
