//! Limits on time and memory.

mod process;
mod watch;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use self::process::{Cap, Usage};
pub(crate) use self::watch::Watch;
use crate::error::{Error, ErrorKind};

/// Machines address their stacks with 32 bits.
const LARGEST_STACK: usize = 12 << 30;
/// The allocator reserves an eighth of this for each thread, whether or not the thread needs it.
const ADDRESS_SPACE_PER_THREAD: usize = 512 << 20;
const DEFAULT_GRACE: Duration = Duration::from_secs(1);
/// Freed memory may stay with the process, so the grace may always take this much more.
const MEMORY_OF_GRACE: usize = 24 << 20;

/// When to give up.
///
/// By default there is no limit on time, and each machine has one on its [stacks](Self::max_stack)
/// and one on its [tables](Self::max_tables). On Linux, work also stops short of the process's cap
/// on its address space or data (`ulimit -v`, `ulimit -d`), as it was when the limits were made.
#[derive(Clone, Debug)]
pub struct Limits {
    deadline: Option<Instant>,
    max_memory: Option<usize>,
    max_stack: Option<usize>,
    max_tables: Option<usize>,
    cap: Option<Cap>,
    stop: Option<Stop>,
    timeout: Option<Duration>,
    grace: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        let (deadline, max_memory, max_stack, max_tables, stop, timeout, grace) =
            Default::default();
        let cap = Cap::of_process();
        Self { deadline, max_memory, max_stack, max_tables, cap, stop, timeout, grace }
    }
}

#[derive(Clone)]
struct Stop(Arc<dyn Fn() -> bool + Send + Sync>);

impl fmt::Debug for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Stop")
    }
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
    /// bytes. This is what ends an endless recursion. It is 1 GiB by default, and 12 GiB at most.
    #[must_use]
    pub fn max_stack(mut self, bytes: usize) -> Self {
        self.max_stack = Some(bytes.min(LARGEST_STACK));
        self
    }

    /// Gives up when what one machine keeps on backtracking takes more than about this many bytes:
    /// its tables, ground program, answers, asserted clauses, atoms and big integers. This is what ends
    /// an endless grounding. By default it is 1 GiB, and 512 bytes for each ground fact of the program.
    #[must_use]
    pub fn max_tables(mut self, bytes: usize) -> Self {
        self.max_tables = Some(bytes);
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

    /// The time until the timeout; [`Duration::MAX`] if there is none.
    pub fn time_left(&self) -> Duration {
        self.deadline.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()))
    }

    /// The bytes that the process may still take, if that is limited.
    pub fn memory_left(&self) -> Option<usize> {
        let within_limit =
            self.max_memory.map(|limit| limit.saturating_sub(Usage::recent().resident));
        within_limit.into_iter().chain(self.cap.map(|cap| cap.room(Usage::recent()))).min()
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
        if self.max_memory.is_none() && self.cap.is_none() {
            return Ok(());
        }
        let usage = Usage::now();
        let message = match (self.max_memory, self.cap) {
            (Some(limit), _) if usage.resident.saturating_add(more) > limit => {
                format!("the memory limit of {} was reached", size(limit))
            }
            (_, Some(cap)) if more >= cap.room(usage) => {
                format!("memory ran short under the process's ulimit of {}", size(cap.bytes))
            }
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::OutOfMemory, message))
    }

    /// Whether the system caps the address space, so that an allocation may fail.
    pub fn is_capped(&self) -> bool {
        self.cap.is_some()
    }
}

/// The limits of a grace that begins now, unless there is none. They have no grace of their own,
/// and no stop flag.
pub fn grace_after(run: &Limits) -> Option<Limits> {
    let default = run.timeout.map_or(DEFAULT_GRACE, |timeout| timeout.min(DEFAULT_GRACE));
    let grace = Some(run.grace.unwrap_or(default)).filter(|grace| !grace.is_zero())?;
    let max_memory = run.max_memory.map(|limit| limit.max(Usage::now().resident + MEMORY_OF_GRACE));
    let limits = Limits { max_memory, stop: None, ..run.clone() };
    Some(limits.timeout(grace).grace(Duration::ZERO))
}

/// What "all cores" stands for: under a cap on the address space, only as many as it has room for.
pub fn cores() -> usize {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    Cap::of_process().map_or(cores, |cap| (cap.bytes / ADDRESS_SPACE_PER_THREAD).clamp(1, cores))
}
