//! Limits on time and memory.

use std::cell::Cell;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::error::{Error, ErrorKind};

const DEFAULT_MAX_STACK: usize = 2 << 30;
/// Machines address their stacks with 32 bits.
const LARGEST_STACK: usize = 12 << 30;
/// Asking the system for the size of the process costs about as much as a thousand calls.
const BETWEEN_MEMORY_CHECKS: Duration = Duration::from_millis(4);
const DEFAULT_GRACE: Duration = Duration::from_secs(1);
/// Freed memory may stay with the process, so the grace may always take this much more.
const MEMORY_OF_GRACE: usize = 24 << 20;

/// When to give up. By default only the stacks of a machine are limited, to 2 GiB.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    deadline: Option<Instant>,
    max_memory: Option<usize>,
    max_stack: Option<usize>,
    stop: Option<Stop>,
    timeout: Option<Duration>,
    grace: Option<Duration>,
}

#[derive(Clone)]
struct Stop(Arc<dyn Fn() -> bool + Send + Sync>);

impl fmt::Debug for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Stop")
    }
}

fn process_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem)
}

/// As it was at most a millisecond ago. Asking takes a tenth of the time of a small question.
fn recent_process_bytes() -> usize {
    thread_local! {
        static LAST: Cell<Option<(Instant, usize)>> = const { Cell::new(None) };
    }
    let recent = LAST.get().filter(|(when, _)| when.elapsed() < Duration::from_millis(1));
    let last = recent.unwrap_or_else(|| (Instant::now(), process_bytes()));
    LAST.set(Some(last));
    last.1
}

fn size(bytes: usize) -> String {
    format!("{} MiB", bytes.div_ceil(1 << 20))
}

impl Limits {
    /// Gives up this long from now.
    #[must_use]
    pub fn timeout(mut self, duration: Duration) -> Self {
        self.deadline = Instant::now().checked_add(duration);
        self.timeout = Some(duration);
        self
    }

    /// Gives up when the whole process holds more than this many bytes.
    #[must_use]
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.max_memory = Some(bytes);
        self
    }

    /// Gives up when the terms, frames and choice points of one machine take more than this many
    /// bytes. This is what ends an endless recursion. More than 12 GiB counts as 12 GiB.
    #[must_use]
    pub fn max_stack(mut self, bytes: usize) -> Self {
        self.max_stack = Some(bytes.min(LARGEST_STACK));
        self
    }

    /// Gives up once another thread sets `flag`.
    #[must_use]
    pub fn stop_flag(self, flag: Arc<AtomicBool>) -> Self {
        self.stop_when(move || flag.load(Ordering::Relaxed))
    }

    /// Gives up once `should_stop` says so, in place of a flag. Every working thread asks it often.
    #[must_use]
    pub fn stop_when(mut self, should_stop: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.stop = Some(Stop(Arc::new(should_stop)));
        self
    }

    /// Lets exact inference go on for this long after it has met a limit, to find bounds on what it
    /// did not finish. By default that is a second, or the timeout if that is shorter.
    #[must_use]
    pub fn grace(mut self, duration: Duration) -> Self {
        self.grace = Some(duration);
        self
    }

    /// The limits of a grace that begins now, unless there is none. They have no grace of their own,
    /// and no stop flag.
    pub fn for_grace(&self) -> Option<Self> {
        let default = self.timeout.map_or(DEFAULT_GRACE, |timeout| timeout.min(DEFAULT_GRACE));
        let grace = Some(self.grace.unwrap_or(default)).filter(|grace| !grace.is_zero())?;
        let max_memory = self.max_memory.map(|limit| limit.max(process_bytes() + MEMORY_OF_GRACE));
        let limits = Self { max_memory, max_stack: self.max_stack, ..Self::default() };
        Some(limits.timeout(grace).grace(Duration::ZERO))
    }

    /// The time until the timeout; [`Duration::MAX`] if there is none.
    pub fn time_left(&self) -> Duration {
        self.deadline.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()))
    }

    /// The bytes that the process may still take, if that is limited.
    pub fn memory_left(&self) -> Option<usize> {
        self.max_memory.map(|limit| limit.saturating_sub(recent_process_bytes()))
    }

    /// The error for the limit that has been reached, if one has.
    pub fn check(&self) -> Result<(), Error> {
        self.check_time()?;
        self.check_memory(0)
    }

    /// As [`Self::check`], for the time limit and the stop flag only, which is much cheaper.
    pub fn check_time(&self) -> Result<(), Error> {
        self.check_time_at(Instant::now())
    }

    fn check_time_at(&self, now: Instant) -> Result<(), Error> {
        if self.stop.as_ref().is_some_and(|Stop(should_stop)| should_stop()) {
            return Err(Error::new(ErrorKind::Interrupted, "the run was stopped"));
        }
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Error::new(ErrorKind::Timeout, "the time limit was reached"));
        }
        Ok(())
    }

    fn check_memory(&self, more: usize) -> Result<(), Error> {
        match self.max_memory {
            Some(limit) if process_bytes().saturating_add(more) > limit => {
                let message = format!("the memory limit of {} was reached", size(limit));
                Err(Error::new(ErrorKind::OutOfMemory, message))
            }
            _ => Ok(()),
        }
    }

    fn check_stack(&self, bytes: usize) -> Result<(), Error> {
        let limit = self.max_stack.unwrap_or(DEFAULT_MAX_STACK);
        if bytes <= limit {
            return Ok(());
        }
        let message = format!("the stacks need more than {}", size(limit));
        Err(Error::new(ErrorKind::OutOfMemory, message)
            .with_help("look for a recursion that does not end, or raise the memory limit"))
    }
}

/// One thread's view of the limits, cheap enough to ask often.
pub(crate) struct Watch {
    limits: Limits,
    memory_checked: Cell<Instant>,
}

impl Watch {
    pub(crate) fn new(limits: Limits) -> Self {
        // Inference that a goal calls leaves the grace to the run that the goal belongs to.
        Self { limits: limits.grace(Duration::ZERO), memory_checked: Cell::new(Instant::now()) }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    pub(crate) fn check(&self, stack_bytes: usize) -> Result<(), Error> {
        let now = Instant::now();
        self.limits.check_time_at(now)?;
        self.limits.check_stack(stack_bytes)?;
        if now.duration_since(self.memory_checked.get()) >= BETWEEN_MEMORY_CHECKS {
            self.memory_checked.set(now);
            self.limits.check_memory(0)?;
        }
        Ok(())
    }

    pub(crate) fn check_growth(&self, stack_bytes: usize, more: usize) -> Result<(), Error> {
        self.limits.check_time()?;
        self.limits.check_stack(stack_bytes.saturating_add(more))?;
        self.limits.check_memory(more)
    }
}
