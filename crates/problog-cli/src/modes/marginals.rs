//! The default mode: loads each model, answers its queries, and reports.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::{ArgAction, Args, Parser, ValueEnum};
use problog::{Error, ErrorKind, Limits, Method, Program, Report, Solver};

use crate::answers::{self, Answer, Document};
use crate::arguments::{COMPILERS, Inference, Question, Setting, Timeout};
use crate::console::{Console, Streams};
use crate::destination::Destination;
use crate::interrupt::Interrupt;
use crate::warnings::Worlds;
use crate::watchdog::Watchdog;
use crate::{model, statistics};

const FILES: &str = "Separate models, or with --query or --combine one program; standard input if \
                     there is none, or for `-`";
const NO_QUERIES: &str =
    "note: there is nothing to answer; add `query(Goal).` to the program, or pass `--query GOAL`\n";

/// Computes the probabilities of queries to a ProbLog program.
#[derive(Parser)]
#[command(name = "problog", version)]
#[command(args_override_self = true, allow_negative_numbers = true, infer_long_args = true)]
#[command(mut_arg("files", |files| files.help(FILES)))]
pub(crate) struct Arguments {
    #[command(flatten)]
    question: Question,

    /// Take all the files as one program
    #[arg(long)]
    combine: bool,

    #[command(flatten)]
    setting: Setting,

    #[command(flatten)]
    pub inference: Inference,

    #[command(flatten)]
    timeout: Timeout,

    /// How to print the answers
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    format: Format,

    /// Write the answers to this file
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    /// Report the strategy, the rounds of bounds, times, counts and memory on standard error
    #[arg(short = 'v', long, visible_alias = "verbose", action = ArgAction::Count)]
    #[arg(help_heading = "Output")]
    stats: u8,

    #[command(flatten)]
    _ignored: Ignored,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Prolog,
    Json,
}

// ProbLog 2's flags that tune or trace its insides. Scripts pass them, and they change no answer.
#[derive(Args)]
#[group(skip)]
struct Ignored {
    #[arg(short, long, hide = true, value_parser = COMPILERS)]
    knowledge: Option<String>,

    #[arg(short, long, hide = true)]
    convergence: Option<f64>,

    #[arg(long, hide = true, aliases = ["compile-timeout", "profile-level"])]
    recursion_limit: Option<f64>,

    #[arg(short, long, hide = true, action = ArgAction::Count, short_alias = 'T')]
    #[arg(aliases = ["full-trace", "trace", "profile", "logspace", "nologspace"])]
    #[arg(aliases = ["propagate-evidence", "dont-propagate-evidence", "propagate-weights"])]
    debug: u8,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    let mut run = Run::new(arguments)?;
    let files = model::inputs(&arguments.question.files);
    let is_one_program = arguments.combine || !arguments.question.queries.is_empty();
    let mut last = None;
    let mut status = ExitCode::SUCCESS;
    for model in files.chunks(if is_one_program { files.len() } else { 1 }) {
        let title = (model.len() < files.len()).then(|| model[0].to_string_lossy());
        let program =
            last.insert(model::empty(&arguments.setting, &run.solver, run.console.clone()));
        program.set_loading_threads(arguments.inference.threads());
        let Err(error) = run.model(program, model, title.as_deref()) else { continue };
        // A plain `halt` does not hide an error in an earlier model.
        if error.exit_status() != Some(0) {
            status = run.console.report(&error);
        }
        if error.exit_status().is_some() {
            run.results.get_or_insert_default();
            break;
        }
        // One bad model does not keep the others from running, but these would stop each of them.
        if matches!(error.kind(), ErrorKind::Timeout | ErrorKind::Interrupted | ErrorKind::Output) {
            break;
        }
    }
    // The system frees millions of facts faster than their destructors do.
    std::mem::forget(last);
    run.finish().map(|()| status)
}

struct Run<'a> {
    arguments: &'a Arguments,
    limits: Limits,
    solver: Solver,
    console: Arc<Console>,
    watchdog: Watchdog,
    interrupt: Interrupt,
    /// JSON is one document for all models. There is none if no model got as far as answers.
    results: Option<Vec<Answer>>,
}

impl<'a> Run<'a> {
    fn new(arguments: &'a Arguments) -> Result<Self, Error> {
        let Arguments { question, setting, inference, timeout, format, output, .. } = arguments;
        let interrupt = Interrupt::listen();
        let limits = setting.limits(timeout.duration()).stop_flag(Arc::clone(&interrupt.stop));
        let streams = Streams {
            results: Destination::open(output.as_deref(), &setting.tables.inputs(&question.files))?,
            is_document: *format == Format::Json,
            // ProbLog 2 has neither JSON nor --query, so no script of its expects errors there.
            names_errors: *format != Format::Json && question.queries.is_empty(),
        };
        let console = Console::new(setting, &limits, streams, Some(inference.method()));
        let watchdog = Watchdog::start(timeout.duration(), &console);
        let solver = console.follow(inference.solver(limits.clone()), arguments.stats > 0);
        Ok(Self { arguments, limits, solver, console, watchdog, interrupt, results: None })
    }

    fn model(
        &mut self,
        program: &mut Program,
        files: &[PathBuf],
        title: Option<&str>,
    ) -> Result<(), Error> {
        let Self { arguments, limits, solver, console, watchdog, interrupt, .. } = &*self;
        if let Some(title) = title.filter(|_| arguments.format != Format::Json) {
            console.print(&format!("Results for {title}:\n"))?;
        }
        let started = Instant::now();
        console.answer(&[]);
        let goals = watchdog.guard(|| {
            model::load_tables(program, &arguments.setting.tables, console)?;
            let worlds = Worlds::of(arguments.inference.method());
            model::load(program, files, (&arguments.question.queries, worlds), console, limits)
        })?;
        console.answer(&goals);
        let load_time = started.elapsed();
        let report =
            watchdog.guard_inference(|| interrupt.spare(|| solver.report(program, &goals)));
        console.status.end();
        // A ProbLog 1 program prints its own results, and needs no queries.
        if goals.is_empty() && io::stderr().is_terminal() && !program.has_loaded("library(problog)")
        {
            console.note(NO_QUERIES);
        }
        let mut answers = answers::collect(&report.estimates, program, title);
        answers.extend(report.incomplete.iter().map(|goal| answers::missing(goal, program, title)));
        self.show(answers, load_time, report)
    }

    /// What was found before a limit is still right. After another error, nothing is shown.
    fn show(
        &mut self,
        mut answers: Vec<Answer>,
        load_time: Duration,
        report: Report,
    ) -> Result<(), Error> {
        let was_stopped = match report.error {
            Some(error) if !error.kind().is_limit() => return Err(error),
            ref error => error.is_some(),
        };
        if self.arguments.format != Format::Prolog {
            answers::sort(&mut answers);
        }
        match self.arguments.format {
            _ if was_stopped && answers.is_empty() => {}
            Format::Text => self.console.print_results(&answers::text(&answers))?,
            Format::Prolog => self.console.print_results(&answers::prolog(&answers))?,
            Format::Json => {}
        }
        if was_stopped && !answers.is_empty() && self.arguments.inference.method() == Method::Exact
        {
            self.console.note(&answers::tally(&answers));
            // Memory that is filled without a trace of a proof points to an endless recursion.
            let is_runaway = report.error.as_ref().map(Error::kind) == Some(ErrorKind::OutOfMemory)
                && !answers.iter().any(|answer| answer.lower > Some(0.0));
            if !is_runaway {
                self.console.expect_advice();
            }
        }
        if self.arguments.stats > 0 {
            self.console.note(&statistics::summary(&answers, load_time, &report.statistics));
        }
        self.results.get_or_insert_default().extend(answers);
        report.error.map_or(Ok(()), Err)
    }

    fn finish(&self) -> Result<(), Error> {
        self.console.status.end();
        self.console.catch_up();
        let (Some(results), Format::Json) = (&self.results, self.arguments.format) else {
            return Ok(());
        };
        self.console.print_json(&Document { results })
    }
}
