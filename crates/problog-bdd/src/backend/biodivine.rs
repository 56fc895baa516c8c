//! biodivine-lib-bdd, in which each function owns an array of nodes and shares none.

use std::cell::Cell;

use biodivine_lib_bdd::{Bdd, BddNode, BddPointer, BddVariable, op_function};

use super::slots::{Slots, check_variable};
use crate::{Backend, BddError, Decision, Diagram, Handle, Interrupt, Link, Manager};

const MAX_VARIABLES: usize = u16::MAX as usize - 2;

/// The library's pointers have 32 bits, and wrap silently.
const MAX_NODES: usize = u32::MAX as usize - 2;

/// Every array but that of `false` starts with both terminals.
const TERMINALS: usize = 2;

/// An operation consults its truth table at most this often for each pair of nodes that it caches.
const LOOKUPS_PER_PAIR: usize = 4;

const LOOKUPS_PER_POLL: usize = 1 << 14;

pub(super) struct Biodivine;

impl Backend for Biodivine {
    fn name(&self) -> &str {
        "biodivine"
    }

    fn open(&self, variables: usize, max_nodes: usize) -> Result<Box<dyn Manager>, BddError> {
        if variables > MAX_VARIABLES {
            return Err(BddError::TooManyVariables { needed: variables, limit: MAX_VARIABLES });
        }
        Ok(Box::new(Arrays {
            variables: variables as u16,
            functions: Slots::new(),
            spare_nodes: max_nodes.min(MAX_NODES),
            interrupt: None,
        }))
    }
}

struct Arrays {
    variables: u16,
    functions: Slots<Bdd>,
    spare_nodes: usize,
    interrupt: Option<Interrupt>,
}

fn inner_nodes(function: &Bdd) -> usize {
    function.size().saturating_sub(TERMINALS)
}

impl Arrays {
    fn keep(&mut self, function: Bdd) -> Result<Handle, BddError> {
        let spare = self.spare_nodes.checked_sub(inner_nodes(&function));
        self.spare_nodes = spare.ok_or(BddError::OutOfMemory)?;
        Ok(self.functions.insert(function))
    }

    /// Spelling nodes out avoids a `BddVariableSet`, which makes two strings for each variable.
    fn keep_nodes(&mut self, nodes: &[BddNode]) -> Result<Handle, BddError> {
        self.keep(Bdd::from_nodes(nodes).map_err(BddError::Backend)?)
    }

    fn terminals(&self) -> [BddNode; TERMINALS] {
        [BddNode::mk_zero(self.variables), BddNode::mk_one(self.variables)]
    }

    /// The library can neither be interrupted nor bound its cache. But it calls `table` at every
    /// step, and winds up at once if that answers `false` to everything.
    fn apply(
        &mut self,
        left: Handle,
        right: Handle,
        table: impl Fn(Option<bool>, Option<bool>) -> Option<bool>,
    ) -> Result<Handle, BddError> {
        let (left, right) = (self.functions.get(left)?, self.functions.get(right)?);
        let (lookups, stopped, reason) = (Cell::new(0), Cell::new(false), Cell::new(None));
        let watched_table = |left, right| {
            lookups.set(lookups.get() + 1);
            if lookups.get() % LOOKUPS_PER_POLL == 0
                && let Some(error) = self.reason_to_stop(lookups.get() / LOOKUPS_PER_PAIR)
            {
                stopped.set(true);
                reason.set(Some(error));
            }
            if stopped.get() { Some(false) } else { table(left, right) }
        };
        let limit = self.spare_nodes + TERMINALS;
        let result = Bdd::binary_op_with_limit(limit, left, right, watched_table);
        match reason.take() {
            Some(error) => Err(error),
            None => self.keep(result.ok_or(BddError::OutOfMemory)?),
        }
    }

    #[cold]
    fn reason_to_stop(&self, cached_pairs: usize) -> Option<BddError> {
        if cached_pairs > self.spare_nodes {
            return Some(BddError::OutOfMemory);
        }
        self.interrupt.as_ref().is_some_and(|stop| stop()).then_some(BddError::Interrupted)
    }
}

impl Manager for Arrays {
    fn constant(&mut self, value: bool) -> Result<Handle, BddError> {
        self.keep_nodes(&self.terminals()[..=usize::from(value)])
    }

    fn variable(&mut self, variable: u32) -> Result<Handle, BddError> {
        check_variable(variable, self.variables.into())?;
        let variable = BddVariable::from_index(variable as usize);
        let [zero, one] = self.terminals();
        let test = BddNode::mk_node(variable, BddPointer::zero(), BddPointer::one());
        self.keep_nodes(&[zero, one, test])
    }

    fn and(&mut self, left: Handle, right: Handle) -> Result<Handle, BddError> {
        self.apply(left, right, op_function::and)
    }

    fn or(&mut self, left: Handle, right: Handle) -> Result<Handle, BddError> {
        self.apply(left, right, op_function::or)
    }

    fn not(&mut self, operand: Handle) -> Result<Handle, BddError> {
        self.keep(self.functions.get(operand)?.not())
    }

    fn equal(&self, left: Handle, right: Handle) -> bool {
        // Every operation lists its result in the same depth-first order, so arrays are canonical.
        matches!((self.functions.get(left), self.functions.get(right)), (Ok(a), Ok(b)) if a == b)
    }

    fn release(&mut self, handle: Handle) {
        self.spare_nodes += self.functions.remove(handle).as_ref().map_or(0, inner_nodes);
    }

    fn node_count(&self, handle: Handle) -> usize {
        self.functions.get(handle).map_or(0, inner_nodes)
    }

    fn export(&self, handle: Handle) -> Result<Diagram, BddError> {
        let function = self.functions.get(handle)?;
        let link = |pointer: BddPointer| match pointer.as_bool() {
            Some(false) => Link::False,
            Some(true) => Link::True,
            None => Link::Decision((pointer.to_index() - TERMINALS) as u32),
        };
        let decisions = function.pointers().skip(TERMINALS).map(|pointer| Decision {
            variable: function.var_of(pointer).to_index() as u32,
            low: link(function.low_link_of(pointer)),
            high: link(function.high_link_of(pointer)),
        });
        Diagram::new(decisions.collect(), link(function.root_pointer()))
    }

    fn set_interrupt(&mut self, interrupt: Interrupt) {
        self.interrupt = Some(interrupt);
    }
}
