//! All that the command writes, and the host of the programs that it runs.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use problog::{
    Error, ErrorKind, Files, Goal, Host, Limits, Location, Method, Progress, Solver, Source,
};
use serde::Serialize;

use crate::arguments::Setting;
use crate::destination::{Destination, unwritable};
use crate::status::Status;
use crate::{diagnostic, statistics};

/// How a mode shares out the streams.
#[derive(Default)]
pub(crate) struct Streams {
    pub results: Destination,
    /// The results are a document, so what the program writes goes to standard error.
    pub is_document: bool,
    /// ProbLog 2 prints errors among the results, and that is where its scripts look for them.
    pub names_errors: bool,
}

pub(crate) struct Console {
    pub files: Files,
    pub status: Status,
    pub shows_warnings: bool,
    libraries: Vec<PathBuf>,
    streams: Streams,
    method: Option<Method>,
    /// Another method is no help against a limit in loading, grounding or a search without proofs.
    is_inferring: AtomicBool,
    /// The place of a limit that has none of its own.
    first_goal: Mutex<Option<Location>>,
    /// Notes that wait for the results, each with the predicate, if any, that it says is undefined.
    postponed: Mutex<Vec<(String, Option<String>)>>,
}

impl Console {
    pub(crate) fn new(
        setting: &Setting,
        limits: &Limits,
        streams: Streams,
        method: Option<Method>,
    ) -> Arc<Self> {
        Arc::new(Self {
            files: Files::new(limits.clone()),
            status: Status::new(),
            shows_warnings: !setting.no_warnings,
            libraries: setting.libraries.clone(),
            streams,
            method,
            is_inferring: AtomicBool::new(false),
            first_goal: Mutex::default(),
            postponed: Mutex::default(),
        })
    }

    /// The solver, with its progress shown here.
    pub(crate) fn follow(self: &Arc<Self>, solver: Solver, shows_rounds: bool) -> Solver {
        let console = Arc::clone(self);
        solver.on_progress(move |progress| {
            console.status.hear(progress);
            if !matches!(progress, Progress::Stopped) {
                let is_inferring = !matches!(progress, Progress::Query(_));
                console.is_inferring.store(is_inferring, Ordering::Relaxed);
            }
            if shows_rounds && let Progress::Round(round) = progress {
                console.note(&statistics::round(&round));
            }
        })
    }

    /// Tells of work that comes before inference.
    pub(crate) fn begin(&self, subject: impl FnOnce() -> String) {
        self.is_inferring.store(false, Ordering::Relaxed);
        self.status.begin(subject);
    }

    /// Tells of the goals that the work from now on is for.
    pub(crate) fn answer(&self, goals: &[Goal]) {
        *lock(&self.first_goal) = goals.first().and_then(Goal::location).cloned();
    }

    /// Makes the next error name another method, whatever work it ended.
    pub(crate) fn expect_advice(&self) {
        self.is_inferring.store(true, Ordering::Relaxed);
    }

    /// Writes to standard output.
    pub(crate) fn print(&self, text: &str) -> Result<(), Error> {
        let written = self.status.write(io::stdout(), text).and_then(|()| io::stdout().flush());
        self.end_if_unread(written).map_err(|cause| {
            Error::new(ErrorKind::Output, format!("cannot write to standard output: {cause}"))
        })
    }

    pub(crate) fn print_results(&self, text: &str) -> Result<(), Error> {
        if !text.is_empty() {
            self.catch_up();
        }
        match &self.streams.results {
            Destination::StandardOutput => self.print(text),
            Destination::File(file, path) => {
                (&*file).write_all(text.as_bytes()).map_err(|cause| unwritable(path, &cause))
            }
        }
    }

    pub(crate) fn print_json(&self, results: &impl Serialize) -> Result<(), Error> {
        let json = serde_json::to_string_pretty(results)
            .map_err(|cause| Error::new(ErrorKind::Output, cause.to_string()))?;
        self.print_results(&(json + "\n"))
    }

    /// Writes to standard error. If that fails, there is nowhere to say so.
    pub(crate) fn note(&self, text: &str) {
        let _ = self.write_error(text);
    }

    /// Keeps a note back until the results, and drops it if the run ends at a call of `unknown`.
    pub(crate) fn postpone(&self, text: String, unknown: Option<&str>) {
        lock(&self.postponed).push((text, unknown.map(str::to_owned)));
    }

    /// Writes the notes that were postponed.
    pub(crate) fn catch_up(&self) {
        let notes = std::mem::take(&mut *lock(&self.postponed));
        notes.iter().for_each(|(text, _)| self.note(text));
    }

    /// Ends a run, and gives its status.
    pub(crate) fn conclude(&self, ended: Result<(), Error>) -> ExitCode {
        self.status.end();
        let status = ended.map_or_else(|error| self.report(&error), |()| ExitCode::SUCCESS);
        self.catch_up();
        status
    }

    /// Shows an error, and gives the status to end with. `halt` ends quietly.
    pub(crate) fn report(&self, error: &Error) -> ExitCode {
        self.status.end();
        if let Some(called) = diagnostic::unknown_predicate(error) {
            lock(&self.postponed).retain(|(_, unknown)| unknown.as_deref() != Some(called));
        }
        self.catch_up();
        if let Some(status) = error.exit_status() {
            return status.into();
        }
        let goal = lock(&self.first_goal).take().filter(|_| error.kind().is_limit());
        let error = &error.clone().at(goal.as_ref());
        let was_inferring = self.is_inferring.swap(false, Ordering::Relaxed);
        self.note(&diagnostic::error(error, self.method.filter(|_| was_inferring)));
        if self.streams.names_errors && self.streams.results.misses_errors() {
            // The error that matters has been shown.
            let _ = self.print_results(&diagnostic::summary(error));
        }
        ExitCode::FAILURE
    }

    /// A closed pipe means that the reader has all that it wants, as with `| head`. This exits
    /// rather than give an error that a program could catch.
    fn end_if_unread(&self, written: io::Result<()>) -> io::Result<()> {
        if written.as_ref().is_err_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
            self.status.end();
            std::process::exit(0);
        }
        written
    }
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Host for Console {
    fn write(&self, text: &str) -> io::Result<()> {
        if self.streams.is_document {
            return self.write_error(text);
        }
        self.end_if_unread(self.status.write(io::stdout(), text))
    }

    fn write_error(&self, text: &str) -> io::Result<()> {
        self.status.write(io::stderr(), text)
    }

    fn warn(&self, message: &str, location: Option<&Location>) {
        if self.shows_warnings {
            self.note(&diagnostic::warning(message, location));
        }
    }

    fn library(&self, name: &str) -> Option<io::Result<Source>> {
        let read =
            |directory: &PathBuf| self.files.read(&directory.join(name).to_string_lossy(), "");
        let is_missing = |cause: &io::Error| cause.kind() == io::ErrorKind::NotFound;
        self.libraries.iter().map(read).find(|read| !read.as_ref().is_err_and(is_missing))
    }

    fn read(&self, path: &str, from: &str) -> io::Result<Source> {
        self.files.read(path, from)
    }

    fn locate(&self, path: &str, from: &str) -> io::Result<PathBuf> {
        self.files.locate(path, from)
    }
}
