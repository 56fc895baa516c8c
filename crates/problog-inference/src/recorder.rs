//! Holding back what a program writes, since the run may be rejected, early, or a second one.

use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use problog_engine::{Error, ErrorKind, Host, Location, Program, Source};

#[derive(Default)]
pub(crate) struct Written {
    pub output: String,
    pub errors: String,
}

impl Written {
    pub(crate) fn is_empty(&self) -> bool {
        self.output.is_empty() && self.errors.is_empty()
    }

    pub(crate) fn pass_on(&self, host: &dyn Host) -> Result<(), Error> {
        if self.is_empty() {
            return Ok(());
        }
        let written = host.write(&self.output).and_then(|()| host.write_error(&self.errors));
        written.map_err(|cause| Error::new(ErrorKind::Output, format!("cannot write: {cause}")))
    }
}

struct Recorder {
    /// For its host.
    original: Program,
    written: Mutex<Written>,
    passes_warnings: bool,
}

impl Recorder {
    fn written(&self) -> MutexGuard<'_, Written> {
        self.written.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Host for Recorder {
    fn write(&self, text: &str) -> io::Result<()> {
        self.written().output.push_str(text);
        Ok(())
    }

    fn write_error(&self, text: &str) -> io::Result<()> {
        self.written().errors.push_str(text);
        Ok(())
    }

    fn warn(&self, message: &str, location: Option<&Location>) {
        if self.passes_warnings {
            self.original.host().warn(message, location);
        }
    }

    fn library(&self, name: &str) -> Option<io::Result<Source>> {
        self.original.host().library(name)
    }

    fn read(&self, path: &str, from: &str) -> io::Result<Source> {
        self.original.host().read(path, from)
    }

    fn locate(&self, path: &str, from: &str) -> io::Result<PathBuf> {
        self.original.host().locate(path, from)
    }
}

/// A copy of a program that keeps what it writes.
pub(crate) struct Recorded {
    pub program: Program,
    recorder: Arc<Recorder>,
}

/// A copy of a program that shows nothing, for goals that have run before or will run again.
pub fn muted(original: &Program) -> Program {
    Recorded::of(original, false).program
}

impl Recorded {
    pub(crate) fn new(original: &Program) -> Self {
        Self::of(original, true)
    }

    fn of(original: &Program, passes_warnings: bool) -> Self {
        let written = Mutex::default();
        let recorder = Arc::new(Recorder { original: original.clone(), written, passes_warnings });
        let mut program = original.clone();
        program.set_host(recorder.clone());
        Self { program, recorder }
    }

    /// Runs work whose output is dropped.
    pub(crate) fn silently<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.take();
        let result = work();
        *self.recorder.written() = before;
        result
    }

    /// What has been written since the last call.
    pub(crate) fn take(&self) -> Written {
        std::mem::take(&mut self.recorder.written())
    }
}
