//! Loads each model, answers its queries, and reports.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, Instant};

use problog::{Error, ErrorKind, Files, Goal, Limits, Program, Progress, Report, Solver};

use crate::answers::{self, Answer};
use crate::arguments::{Arguments, Format};
use crate::console::Console;
use crate::status::Status;
use crate::watchdog::Watchdog;
use crate::{diagnostic, statistics};

const STANDARD_INPUT: &str = "-";

pub(crate) fn run(arguments: &Arguments) -> ExitCode {
    let mut run = Run::new(arguments);
    let standard_input = [PathBuf::from(STANDARD_INPUT)];
    let files = if arguments.files.is_empty() { &standard_input } else { &arguments.files[..] };
    let files_per_model = if arguments.queries.is_empty() { 1 } else { files.len() };
    let mut program = Program::new();
    let mut status = ExitCode::SUCCESS;
    for model in files.chunks(files_per_model) {
        let title = (model.len() < files.len()).then(|| model[0].to_string_lossy());
        program = Program::new();
        let Err(error) = run.model(&mut program, model, title.as_deref()) else { continue };
        if error.kind() == ErrorKind::Halted {
            run.results.get_or_insert_default();
            break;
        }
        status = run.fail(&error);
        // One bad model does not keep the others from running, but these would stop each of them.
        if matches!(error.kind(), ErrorKind::Timeout | ErrorKind::Output) {
            break;
        }
    }
    // The system frees millions of facts faster than their destructors do.
    std::mem::forget(program);
    run.finish().map_or_else(|error| run.fail(&error), |()| status)
}

struct Run<'a> {
    arguments: &'a Arguments,
    limits: Limits,
    solver: Solver,
    console: Arc<Console>,
    watchdog: Watchdog,
    /// JSON is one document for all models. There is none if no model got as far as answers.
    results: Option<Vec<Answer>>,
    /// Another method is no help against a limit that is reached while loading.
    is_loaded: bool,
}

impl<'a> Run<'a> {
    fn new(arguments: &'a Arguments) -> Self {
        let limits = arguments.limits();
        let files = Files::new(limits.clone());
        let console = Arc::new(Console { files, status: Status::new(), format: arguments.format });
        let watchdog = arguments.timeout().map_or_else(Watchdog::default, |timeout| {
            Watchdog::start(timeout, arguments.method(), Arc::clone(&console))
        });
        let (listener, shows_rounds) = (Arc::clone(&console), arguments.stats);
        let solver = arguments.solver(limits.clone()).on_progress(move |progress| {
            listener.status.hear(progress);
            if shows_rounds && let Progress::Round(round) = progress {
                listener.note(&statistics::round(&round));
            }
        });
        Self { arguments, limits, solver, console, watchdog, results: None, is_loaded: false }
    }

    fn model(
        &mut self,
        program: &mut Program,
        files: &[PathBuf],
        title: Option<&str>,
    ) -> Result<(), Error> {
        self.is_loaded = false;
        if let (Some(title), Format::Text) = (title, self.arguments.format) {
            self.console.print(&format!("Results for {title}:\n"))?;
        }
        let started = Instant::now();
        let goals = self.watchdog.guard(|| self.load(program, files))?;
        let load_time = started.elapsed();
        self.is_loaded = true;
        let report = self.watchdog.guard(|| self.solver.report(program, &goals));
        self.console.status.end();
        self.show(answers::collect(&report.estimates, program, title), load_time, report)
    }

    /// Loads the files, and gives the goals to answer.
    fn load(&self, program: &mut Program, files: &[PathBuf]) -> Result<Vec<Goal>, Error> {
        let Console { files: host, status, .. } = &*self.console;
        program.set_host(self.console.clone());
        for file in files {
            if file == Path::new(STANDARD_INPUT) {
                // Nothing is drawn while the user may be typing.
                status.end();
                let source = host.source("<stdin>", io::stdin())?;
                status.begin(|| "loading standard input".to_owned());
                program.load_source(source, &self.limits)?;
            } else {
                status.begin(|| format!("loading {}", file.display()));
                host.load(program, file)?;
            }
        }
        match &self.arguments.queries[..] {
            [] => program.queries(&self.limits),
            queries => queries.iter().map(|query| program.goal(query)).collect(),
        }
    }

    /// What was found before a limit is still right. After another error, nothing is shown.
    fn show(
        &mut self,
        answers: Vec<Answer>,
        load_time: Duration,
        report: Report,
    ) -> Result<(), Error> {
        let was_stopped = match report.error {
            Some(error) if !error.kind().is_limit() => return Err(error),
            ref error => error.is_some(),
        };
        if self.arguments.format == Format::Text && !(was_stopped && answers.is_empty()) {
            self.console.print(&answers::text(&answers))?;
        }
        if self.arguments.stats {
            self.console.note(&statistics::summary(&answers, load_time, &report.statistics));
        }
        self.results.get_or_insert_default().extend(answers);
        report.error.map_or(Ok(()), Err)
    }

    fn fail(&self, error: &Error) -> ExitCode {
        self.console.status.end();
        self.console
            .note(&diagnostic::error(error, self.is_loaded.then(|| self.arguments.method())));
        ExitCode::FAILURE
    }

    fn finish(&self) -> Result<(), Error> {
        self.console.status.end();
        let (Some(results), Format::Json) = (&self.results, self.arguments.format) else {
            return Ok(());
        };
        let document = answers::json(results)
            .map_err(|cause| Error::new(ErrorKind::Output, cause.to_string()))?;
        self.console.print(&document)
    }
}
