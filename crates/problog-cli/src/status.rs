//! The line on a terminal that shows how long work is going.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use problog::Progress;

use crate::number::general;

/// Work that is over sooner than this shows nothing.
const DELAY: Duration = Duration::from_millis(300);
const BETWEEN_FRAMES: Duration = Duration::from_millis(100);

/// Does nothing unless standard error is a terminal.
#[derive(Clone)]
pub(crate) struct Status(Option<Arc<Mutex<Line>>>);

#[derive(Default)]
struct Line {
    /// When the work began, while there is any.
    started: Option<Instant>,
    subject: String,
    detail: String,
    /// Drawing would erase a line that the program has not finished writing.
    is_blocked: bool,
    spinner: Option<ProgressBar>,
}

impl Line {
    fn draw(&mut self) {
        let elapsed = self.started.map(|started| started.elapsed()).unwrap_or_default();
        if elapsed < DELAY || self.is_blocked {
            return;
        }
        let spinner = self.spinner.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}");
            ProgressBar::new_spinner()
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        });
        spinner.set_message(format!("{}s {}{}", elapsed.as_secs(), self.subject, self.detail));
        spinner.tick();
    }

    fn erase(&mut self) {
        if let Some(spinner) = self.spinner.take() {
            spinner.finish_and_clear();
        }
    }
}

impl Status {
    pub(crate) fn new() -> Self {
        if !io::stderr().is_terminal() {
            return Self(None);
        }
        let status = Self(Some(Arc::default()));
        let drawn = status.clone();
        // A search can go for minutes without news, so frames come from a thread of their own.
        // If there is none to be had, the work goes on unseen.
        let _ = thread::Builder::new().spawn(move || {
            loop {
                thread::sleep(BETWEEN_FRAMES);
                drawn.update(Line::draw);
            }
        });
        status
    }

    fn lock(&self) -> Option<MutexGuard<'_, Line>> {
        self.0.as_ref().map(|line| line.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn update(&self, change: impl FnOnce(&mut Line)) {
        if let Some(mut line) = self.lock() {
            change(&mut line);
        }
    }

    pub(crate) fn begin(&self, subject: impl FnOnce() -> String) {
        self.update(|line| {
            line.started.get_or_insert_with(Instant::now);
            (line.subject, line.detail) = (subject(), String::new());
        });
    }

    pub(crate) fn end(&self) {
        self.update(|line| {
            line.started = None;
            line.erase();
        });
    }

    pub(crate) fn hear(&self, progress: Progress) {
        if let Progress::Query(goal) = progress {
            return self.begin(|| format!("{goal:.60}"));
        }
        self.update(|line| {
            line.detail = match progress {
                Progress::Proofs(count) => format!(": {count} proofs"),
                Progress::Diagram(count) => format!(": building the diagram of {count} proofs"),
                Progress::Grounded(rules) => format!(": solving {rules} ground rules"),
                Progress::Stopped => ": stopped, looking for bounds".to_owned(),
                Progress::Round(round) => {
                    let (lower, upper) = (general(round.lower), general(round.upper));
                    format!(": round {}, [{lower}, {upper}]", round.number)
                }
                Progress::Samples { count, width, .. } => {
                    format!(": {count} samples, interval {width:.1e} wide")
                }
                _ => return,
            };
        });
    }

    /// Writes text to a stream that may share the terminal.
    pub(crate) fn write(
        &self,
        mut stream: impl io::Write + IsTerminal,
        text: &str,
    ) -> io::Result<()> {
        let mut line = self.lock().filter(|_| !text.is_empty() && stream.is_terminal());
        if let Some(line) = &mut line {
            line.erase();
            line.is_blocked = !text.ends_with('\n');
        }
        stream.write_all(text.as_bytes())
    }
}
