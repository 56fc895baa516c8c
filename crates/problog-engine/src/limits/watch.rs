//! One thread's view of the limits, cheap enough to ask often.

use std::cell::Cell;
use std::time::{Duration, Instant};

use problog_syntax::Reader;

use super::{Limits, size};
use crate::error::{Error, ErrorKind};

/// Asking the system for the size of the process costs about as much as a thousand calls.
const BETWEEN_MEMORY_CHECKS: Duration = Duration::from_millis(4);
const DEFAULT_MAX_STACK: usize = 1 << 30;
const DEFAULT_MAX_TABLES: usize = 1 << 30;
/// By default tables get this much more for each fact, so that a pass over any database fits.
const TABLE_BYTES_PER_FACT: usize = 512;
/// What the smallest compound takes on the heap.
const BYTES_PER_COMPOUND: usize = 16;

pub(crate) struct Watch {
    limits: Limits,
    memory_checked: Cell<Instant>,
}

fn exceeded(message: String, suspect: &str) -> Error {
    let help = format!("look for {suspect}; if there is none, raise the memory limit");
    Error::new(ErrorKind::OutOfMemory, message).with_help(help)
}

impl Watch {
    pub(crate) fn new(limits: Limits) -> Self {
        // Inference that a goal calls leaves the grace to the run that the goal belongs to.
        Self { limits: limits.grace(Duration::ZERO), memory_checked: Cell::new(Instant::now()) }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    fn max_stack(&self) -> usize {
        self.limits.max_stack.unwrap_or(DEFAULT_MAX_STACK)
    }

    pub(crate) fn check(&self, stack_bytes: usize) -> Result<(), Error> {
        let now = Instant::now();
        self.limits.check_time_at(now)?;
        self.check_stack(stack_bytes)?;
        if now.duration_since(self.memory_checked.get()) >= BETWEEN_MEMORY_CHECKS {
            self.memory_checked.set(now);
            self.limits.check_memory(0)?;
        }
        Ok(())
    }

    fn check_stack(&self, bytes: usize) -> Result<(), Error> {
        if bytes <= self.max_stack() {
            return Ok(());
        }
        let message = format!("the stacks need more than {}", size(self.max_stack()));
        Err(exceeded(message, "a recursion that does not end"))
    }

    /// Refuses one value of this many bytes, if it would be too large even on empty stacks.
    pub(crate) fn check_value(&self, bytes: usize) -> Result<(), Error> {
        if bytes <= self.max_stack() {
            return Ok(());
        }
        let message = format!("a term or a text would take more than {}", size(self.max_stack()));
        Err(exceeded(message, "a size that is wrong, or one that grows without end"))
    }

    pub(crate) fn check_growth(&self, stack_bytes: usize, more: usize) -> Result<(), Error> {
        self.limits.check_time()?;
        self.check_stack(stack_bytes.saturating_add(more))?;
        self.limits.check_memory(more)
    }

    /// Terms that share their parts take little memory, but as much time as if they did not. So the
    /// `compounds` that a walk over them meets count as if each were on the heap.
    pub(crate) fn check_unshared(&self, what: &str, compounds: usize) -> Result<(), Error> {
        if compounds <= self.max_stack() / BYTES_PER_COMPOUND {
            return Ok(());
        }
        let message =
            format!("written out, {what} would take more than {}", size(self.max_stack()));
        Err(exceeded(message, "a term that grows without end"))
    }

    /// A reader at `offset` that refuses a clause for which there is no memory.
    pub(crate) fn reader<'text>(&self, text: &'text str, offset: usize) -> Reader<'text> {
        const BYTES_PER_TOKEN: usize = 128;
        const FEW_TOKENS: usize = 1 << 16;
        let left = (text.len() > FEW_TOKENS).then(|| self.limits.memory_left()).flatten();
        let tokens = left.map_or(usize::MAX, |bytes| FEW_TOKENS.max(bytes / BYTES_PER_TOKEN));
        Reader::at(text, offset).max_tokens(tokens)
    }

    pub(crate) fn check_tables(
        &self,
        bytes: usize,
        facts: impl FnOnce() -> usize,
    ) -> Result<(), Error> {
        let limit = match self.limits.max_tables {
            Some(limit) => limit,
            None if bytes <= DEFAULT_MAX_TABLES => return Ok(()),
            None => DEFAULT_MAX_TABLES.saturating_add(facts().saturating_mul(TABLE_BYTES_PER_FACT)),
        };
        if bytes <= limit {
            return Ok(());
        }
        let message = format!("tables, answers and stored terms need more than {}", size(limit));
        Err(exceeded(message, "a predicate whose calls or answers do not end"))
    }
}
