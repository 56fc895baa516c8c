//! Running the library without the GIL, and ending it when Python raises an exception.
//!
//! The work stays on the caller's thread, so that predicates written in Python see its state. That
//! thread runs Python's signal handlers whenever the library has looked at its limits for a while.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use problog::{Error, ErrorKind};
use pyo3::prelude::*;

use crate::errors::exception;

/// Taking the GIL from a busy thread costs 5 ms.
const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(100);

thread_local! {
    /// When to look for signals next, if this thread came from Python.
    static NEXT_CHECK: Cell<Option<Instant>> = const { Cell::new(None) };
    static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

/// Keeps an exception for the caller, and gives an error that no program can catch. On one of the
/// library's own threads only its text gets through.
pub(crate) fn raise(raised: PyErr) -> Error {
    let message = raised.to_string();
    if NEXT_CHECK.get().is_some() {
        RAISED.with_borrow_mut(|first| _ = first.get_or_insert(raised));
    }
    Error::new(ErrorKind::Interrupted, message)
}

/// Whether Python has raised an exception on this thread.
pub(crate) fn is_raised() -> bool {
    let Some(due) = NEXT_CHECK.get() else { return false };
    if Instant::now() >= due {
        if let Some(Err(raised)) = Python::try_attach(|py| py.check_signals()) {
            raise(raised);
        }
        NEXT_CHECK.set(Some(Instant::now() + BETWEEN_SIGNAL_CHECKS));
    }
    RAISED.with_borrow(Option::is_some)
}

pub(crate) fn detached<T: Send>(
    py: Python,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    // A predicate written in Python may itself ask a question.
    let outer = (NEXT_CHECK.replace(Some(Instant::now() + BETWEEN_SIGNAL_CHECKS)), RAISED.take());
    let ended = py.detach(work);
    NEXT_CHECK.set(outer.0);
    match RAISED.replace(outer.1) {
        Some(raised) => Err(raised),
        None => ended.map_err(|error| exception(py, &error)),
    }
}
