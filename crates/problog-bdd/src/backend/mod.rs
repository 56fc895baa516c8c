//! What a diagram library must offer, and the libraries that are compiled in.

#[cfg(feature = "biodivine")]
mod biodivine;
#[cfg(feature = "oxidd")]
mod oxidd;
#[cfg(any(feature = "biodivine", feature = "oxidd"))]
mod slots;

use std::sync::Arc;

use crate::{BddError, Diagram, Interrupt};

/// A library of binary decision diagrams.
pub trait Backend: Send + Sync {
    /// The name by which users select it.
    fn name(&self) -> &str;

    /// A manager for the variables `0..variables`, with variable 0 at the top.
    ///
    /// Its operations fail with [`BddError::OutOfMemory`] rather than hold more than about
    /// `max_nodes` nodes; `usize::MAX` sets no limit. Opening should be cheap, as every independent
    /// part of a formula gets a manager.
    ///
    /// # Errors
    ///
    /// [`BddError::TooManyVariables`] if the library cannot have that many.
    fn open(&self, variables: usize, max_nodes: usize) -> Result<Box<dyn Manager>, BddError>;
}

/// Boolean functions over a fixed order of variables.
///
/// Each handle that a method returns is the caller's, and valid until the caller releases it or
/// drops the manager. Operations do not consume their operands, and an operation that fails leaves
/// them valid.
pub trait Manager {
    /// The function that is always `value`.
    fn constant(&mut self, value: bool) -> Result<Handle, BddError>;

    /// The function that is true when this variable is.
    fn variable(&mut self, variable: u32) -> Result<Handle, BddError>;

    /// The conjunction of two functions.
    fn and(&mut self, left: Handle, right: Handle) -> Result<Handle, BddError>;

    /// The disjunction of two functions.
    fn or(&mut self, left: Handle, right: Handle) -> Result<Handle, BddError>;

    /// The negation of a function.
    fn not(&mut self, operand: Handle) -> Result<Handle, BddError>;

    /// Whether two handles stand for the same function. They may do so without being `==`.
    fn equal(&self, left: Handle, right: Handle) -> bool;

    /// Gives a handle back, once for each time that it was returned.
    fn release(&mut self, handle: Handle);

    /// The number of inner nodes in a function's diagram. This may take time in proportion.
    fn node_count(&self, handle: Handle) -> usize;

    /// A copy of a function's diagram.
    fn export(&self, handle: Handle) -> Result<Diagram, BddError>;

    /// Asks that long operations poll `interrupt`, and fail with [`BddError::Interrupted`] when it
    /// returns `true`. A library that cannot stop midway ignores this, which is the default.
    fn set_interrupt(&mut self, _interrupt: Interrupt) {}
}

/// A function held by a [`Manager`]. Only that manager knows what the number means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle(usize);

impl Handle {
    /// The handle with this number.
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// The number that the handle was made from.
    pub const fn index(self) -> usize {
        self.0
    }
}

/// The backends that are compiled in, with the default first.
pub fn backends() -> Vec<Arc<dyn Backend>> {
    vec![
        #[cfg(feature = "biodivine")]
        Arc::new(biodivine::Biodivine),
        #[cfg(feature = "oxidd")]
        Arc::new(oxidd::Oxidd),
    ]
}

/// The compiled-in backend of this name: `biodivine` or `oxidd`.
pub fn backend_named(name: &str) -> Option<Arc<dyn Backend>> {
    backends().into_iter().find(|backend| backend.name() == name)
}
