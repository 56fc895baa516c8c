//! Ends the process when work that cannot be interrupted outlasts the time limit.
//!
//! The library looks at the clock itself, and then keeps its partial results. It cannot do so within
//! one operation on a diagram or a huge integer, or while it waits for input.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use problog::{Error, ErrorKind};

use crate::console::Console;

/// How long the library has to stop by itself.
const GRACE: Duration = Duration::from_secs(1);
/// Inference gets this much more, since it has answers to lose, and bounds to find.
const GRACE_OF_INFERENCE: Duration = Duration::from_secs(4);

#[derive(Default)]
pub(crate) struct Watchdog {
    is_working: Arc<AtomicBool>,
    is_inferring: Arc<AtomicBool>,
}

impl Watchdog {
    pub(crate) fn start(timeout: Option<Duration>, console: &Arc<Console>) -> Self {
        let watchdog = Self::default();
        let Some(timeout) = timeout else { return watchdog };
        let console = Arc::clone(console);
        let is_working = Arc::clone(&watchdog.is_working);
        let is_inferring = Arc::clone(&watchdog.is_inferring);
        // Without the thread, the library's own checks still hold.
        let _ = thread::Builder::new().spawn(move || {
            thread::sleep(timeout.saturating_add(GRACE));
            if is_inferring.load(Ordering::Relaxed) {
                thread::sleep(GRACE_OF_INFERENCE);
            }
            while !is_working.load(Ordering::Relaxed) {
                thread::sleep(GRACE);
            }
            let error = Error::new(ErrorKind::Timeout, "the time limit was reached");
            console.report(&error);
            std::process::exit(1);
        });
        watchdog
    }

    /// Only this work is cut short, so that answers on their way to a slow reader are not.
    pub(crate) fn guard<T>(&self, work: impl FnOnce() -> T) -> T {
        self.is_working.store(true, Ordering::Relaxed);
        let result = work();
        self.is_working.store(false, Ordering::Relaxed);
        result
    }

    /// As [`Self::guard`], for inference.
    pub(crate) fn guard_inference<T>(&self, work: impl FnOnce() -> T) -> T {
        self.is_inferring.store(true, Ordering::Relaxed);
        let result = self.guard(work);
        self.is_inferring.store(false, Ordering::Relaxed);
        result
    }
}
