//! Ctrl-C. During inference the first one is a limit like any other. Otherwise it ends the process.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::SIGINT;
use signal_hook::flag;

pub(crate) struct Interrupt {
    pub stop: Arc<AtomicBool>,
    is_fatal: Arc<AtomicBool>,
}

impl Interrupt {
    pub(crate) fn listen() -> Self {
        let (stop, is_fatal) = (Arc::default(), Arc::new(AtomicBool::new(true)));
        // The handlers run in this order. Without them, the first Ctrl-C ends the process.
        let _ = flag::register_conditional_default(SIGINT, Arc::clone(&is_fatal))
            .and_then(|_| flag::register(SIGINT, Arc::clone(&is_fatal)))
            .and_then(|_| flag::register(SIGINT, Arc::clone(&stop)));
        Self { stop, is_fatal }
    }

    /// Runs work that looks at the stop flag, and has something to show when it is set.
    pub(crate) fn spare<T>(&self, work: impl FnOnce() -> T) -> T {
        self.is_fatal.store(self.stop.load(Ordering::Relaxed), Ordering::SeqCst);
        let result = work();
        self.is_fatal.store(true, Ordering::SeqCst);
        result
    }
}
