//! Bounds on the memory and time that a probability may take.

use std::fmt;
use std::sync::Arc;

use crate::{Backend, BddError, Manager};

/// Polled during long work, which stops once it returns `true`.
pub type Interrupt = Arc<dyn Fn() -> bool + Send + Sync>;

/// What a node costs together with its share of hash tables and caches.
const BYTES_PER_NODE: usize = 64;

/// Bounds on the work of [`Formula::probability`](crate::Formula::probability). By default there
/// are none.
#[derive(Clone, Default)]
pub struct Limits {
    max_bytes: Option<usize>,
    interrupt: Option<Interrupt>,
    pub(crate) is_brief: bool,
}

impl Limits {
    /// Fails with [`BddError::OutOfMemory`] rather than let diagrams take more than about `bytes`.
    #[must_use]
    pub fn max_bytes(mut self, bytes: usize) -> Self {
        self.max_bytes = Some(bytes);
        self
    }

    /// Fails with [`BddError::Interrupted`] once `interrupt` returns `true`.
    #[must_use]
    pub fn interrupt(mut self, interrupt: Interrupt) -> Self {
        self.interrupt = Some(interrupt);
        self
    }

    /// Keeps the time of a failure in proportion to the memory, for a caller that has another way.
    /// Otherwise a formula whose diagram does not fit may be worked at for much longer.
    #[doc(hidden)]
    #[must_use]
    pub fn brief(mut self) -> Self {
        self.is_brief = true;
        self
    }

    /// The memory limit as a node limit for [`Backend::open`].
    pub fn max_nodes(&self) -> usize {
        self.max_bytes.map_or(usize::MAX, |bytes| bytes / BYTES_PER_NODE)
    }

    /// The memory limit, or `usize::MAX` if there is none.
    pub fn bytes(&self) -> usize {
        self.max_bytes.unwrap_or(usize::MAX)
    }

    /// A manager of `backend` that obeys these limits, and holds at most about `max_nodes` nodes.
    ///
    /// # Errors
    ///
    /// Those of [`Backend::open`].
    pub fn open(
        &self,
        backend: &dyn Backend,
        variables: usize,
        max_nodes: usize,
    ) -> Result<Box<dyn Manager>, BddError> {
        let mut manager = backend.open(variables, max_nodes.min(self.max_nodes()))?;
        if let Some(interrupt) = &self.interrupt {
            manager.set_interrupt(interrupt.clone());
        }
        Ok(manager)
    }

    /// Asks the interrupt whether to go on.
    ///
    /// # Errors
    ///
    /// [`BddError::Interrupted`] if not.
    pub fn poll(&self) -> Result<(), BddError> {
        match &self.interrupt {
            Some(interrupt) if interrupt() => Err(BddError::Interrupted),
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("max_bytes", &self.max_bytes)
            .field("interrupt", &self.interrupt.is_some())
            .finish()
    }
}
