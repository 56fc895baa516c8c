//! `problog check`: looks for mistakes in a program, and answers nothing.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::{Arc, Mutex, PoisonError};

use clap::Args;
use problog::{Error, Host, Location, Program, Source, Warning};
use serde::Serialize;

use crate::modes::{self, Common, Format, Run};
use crate::{diagnostic, model};

/// Look for mistakes in a program without answering its queries
///
/// The exit status is 1 if there is an error or a warning. Directives run, but what they write is
/// not shown.
#[derive(Args)]
pub(crate) struct Check {
    /// Each is a program of its own; standard input if there is none
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Take the files as one program
    #[arg(long)]
    combine: bool,

    /// Check for this goal, in place of the program's queries; implies --combine
    #[arg(short, long = "query", value_name = "GOAL")]
    queries: Vec<String>,

    /// Leave out the findings of this kind; may be repeated
    #[arg(long, value_name = "KIND", value_parser = KINDS)]
    allow: Vec<String>,

    #[command(flatten)]
    common: Common,
}

const KINDS: [&str; 7] =
    ["unbound", "arithmetic", "singleton", "unused", "undefined", "stray", "side-effect"];

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Serialize)]
struct Finding {
    severity: Severity,
    kind: &'static str,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<String>,
    #[serde(flatten)]
    place: Option<Place>,
    #[serde(skip)]
    text: String,
}

#[derive(Serialize)]
struct Place {
    file: String,
    line: usize,
    column: usize,
}

impl Place {
    fn of(location: &Location) -> Self {
        Self { file: location.file().to_owned(), line: location.line(), column: location.column() }
    }
}

impl Finding {
    fn of_mistake(warning: &Warning) -> Self {
        Self {
            severity: if warning.kind().is_note() { Severity::Note } else { Severity::Warning },
            kind: warning.kind().name(),
            message: warning.message().to_owned(),
            help: Some(warning.help().to_owned()),
            place: Some(Place::of(warning.location())),
            text: diagnostic::mistake(warning),
        }
    }

    fn of_error(error: &Error, text: String) -> Self {
        Self {
            severity: Severity::Error,
            kind: error.kind().name(),
            message: error.message().to_owned(),
            help: error.help().map(str::to_owned),
            place: error.location().map(Place::of),
            text,
        }
    }
}

#[derive(Serialize)]
struct Report {
    findings: Vec<Finding>,
}

impl Report {
    fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }

    fn summary(&self) -> String {
        let words = [(Severity::Error, "error"), (Severity::Warning, "warning")];
        let counted = |(severity, word)| match self.count(severity) {
            0 => None,
            1 => Some(format!("1 {word}")),
            count => Some(format!("{count} {word}s")),
        };
        match &words.into_iter().filter_map(counted).collect::<Vec<_>>()[..] {
            [] => "no mistakes found\n".to_owned(),
            counts => counts.join(", ") + "\n",
        }
    }
}

/// Finds files as the command does, drops what the program writes, and keeps the loader's warnings.
struct Quiet {
    files: Arc<dyn Host>,
    findings: Mutex<Vec<Finding>>,
}

impl Host for Quiet {
    fn warn(&self, message: &str, location: Option<&Location>) {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner).push(Finding {
            severity: Severity::Warning,
            kind: "loading",
            message: message.to_owned(),
            help: None,
            place: location.map(Place::of),
            text: diagnostic::warning(message, location),
        });
    }

    fn library(&self, name: &str) -> Option<io::Result<Source>> {
        self.files.library(name)
    }

    fn read(&self, path: &str, from: &str) -> io::Result<Source> {
        self.files.read(path, from)
    }

    fn locate(&self, path: &str, from: &str) -> io::Result<PathBuf> {
        self.files.locate(path, from)
    }
}

pub(crate) fn run(arguments: &Check) -> Result<ExitCode, Error> {
    let mut is_sound = true;
    let status = modes::run(&arguments.common, &arguments.files, |run| {
        let files = model::inputs(&arguments.files);
        let is_one_program = arguments.combine || !arguments.queries.is_empty();
        let models = files.chunks(if is_one_program { files.len() } else { 1 });
        let mut findings: Vec<_> = models.flat_map(|files| check(arguments, run, files)).collect();
        findings.retain(|finding| !arguments.allow.iter().any(|kind| kind == finding.kind));
        run.console.status.end();
        if arguments.common.format == Format::Text {
            findings.iter().for_each(|finding| run.console.note(&finding.text));
        }
        let report = Report { findings };
        is_sound = report.count(Severity::Note) == report.findings.len();
        run.print(&report, Report::summary)
    })?;
    Ok(if is_sound { status } else { ExitCode::FAILURE })
}

fn check(arguments: &Check, run: &Run, files: &[PathBuf]) -> Vec<Finding> {
    let host = Arc::new(Quiet { files: run.console.clone(), findings: Mutex::default() });
    let mut program = model::empty(&arguments.common.setting, &run.solver, host.clone());
    let mistakes = run.watchdog.guard(|| mistakes(arguments, run, files, &mut program));
    let mut findings =
        std::mem::take(&mut *host.findings.lock().unwrap_or_else(PoisonError::into_inner));
    match mistakes {
        Ok(warnings) => findings.extend(warnings.iter().map(Finding::of_mistake)),
        Err(error) => {
            // The text of the first error shows the others too.
            findings.push(Finding::of_error(&error, diagnostic::error(&error, None)));
            findings.extend(error.others().iter().map(|other| Finding::of_error(other, "".into())));
        }
    }
    findings
}

fn mistakes(
    arguments: &Check,
    run: &Run,
    files: &[PathBuf],
    program: &mut Program,
) -> Result<Vec<Warning>, Error> {
    program.set_loading_threads(arguments.common.threads.count());
    model::load_tables(program, &arguments.common.setting.tables, &run.console)?;
    match model::load_files(program, files, &run.console, &run.limits) {
        // A script ends itself with halt.
        Err(error) if error.exit_status().is_none() => return Err(error),
        _ => {}
    }
    let goals = arguments.queries.iter().map(|query| program.goal(query));
    Ok(program.check(&goals.collect::<Result<Vec<_>, _>>()?))
}
