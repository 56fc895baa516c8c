//! Boolean functions on a backend, under a budget.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use problog_bdd::{Backend, BddError, Diagram, Handle, Limits, Manager};

use crate::circuit::MAX_WIRES;
use crate::error::Stop;

/// A manager has at least this many variables, so that one serves all small parts and stages.
const MIN_VARIABLES: usize = 256;

/// The unit of work is about the time of one look-up in a hash table.
const WORK_PER_NODE: usize = 2;
const WORK_PER_OPERATION: usize = 8;

/// Counting nodes can cost more than making them, so only one result in this many is measured.
const SAMPLING: usize = 7;

/// The most that a circuit can address.
const MAX_BYTES: usize = MAX_WIRES.saturating_mul(16);

type Shared = Rc<RefCell<Box<dyn Manager>>>;

/// A function of the variables. A diagram is never constant.
#[derive(Clone)]
pub(crate) enum Function {
    Constant(bool),
    Diagram(Rc<Held>),
}

impl Function {
    /// Whether this is the constant `value`.
    pub(crate) fn is(&self, value: bool) -> bool {
        matches!(self, Self::Constant(constant) if *constant == value)
    }

    /// Its diagram, unless it is constant.
    pub(super) fn export(&self) -> Result<Option<Diagram>, BddError> {
        let Self::Diagram(held) = self else { return Ok(None) };
        held.manager.borrow().export(held.handle).map(Some)
    }
}

/// A handle that is released when dropped.
pub(crate) struct Held {
    manager: Shared,
    handle: Handle,
}

impl Drop for Held {
    fn drop(&mut self) {
        self.manager.borrow_mut().release(self.handle);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gate {
    And,
    Or,
}

struct Open {
    manager: Shared,
    /// The handles of false and true.
    constants: [Handle; 2],
    variables: usize,
    max_nodes: usize,
}

/// Makes functions, and counts the work of one attempt.
pub(crate) struct Diagrams<'a> {
    backend: &'a dyn Backend,
    pub(crate) limits: &'a Limits,
    open: RefCell<Option<Open>>,
    max_nodes: Cell<usize>,
    work_left: Cell<usize>,
    operations: Cell<usize>,
}

impl<'a> Diagrams<'a> {
    pub(crate) fn new(backend: &'a dyn Backend, limits: &'a Limits) -> Self {
        let (max_nodes, work_left, operations) = Default::default();
        Self { backend, limits, open: RefCell::new(None), max_nodes, work_left, operations }
    }

    /// Begins an attempt that may do this much work.
    pub(crate) fn allow(&self, work: usize) {
        let nodes = (work / WORK_PER_NODE).checked_next_power_of_two();
        self.max_nodes.set(nodes.unwrap_or(usize::MAX).min(self.limits.max_nodes()));
        self.work_left.set(work);
        self.operations.set(0);
    }

    pub(crate) fn work_left(&self) -> usize {
        self.work_left.get()
    }

    pub(crate) fn spend(&self, work: usize) -> Result<(), Stop> {
        self.work_left.set(self.work_left.get().checked_sub(work).ok_or(Stop::OverBudget)?);
        Ok(())
    }

    /// Gives up now if this much work is sure to come and is over the budget.
    pub(crate) fn require(&self, work: f64) -> Result<(), Stop> {
        if !self.has_room(work as usize) {
            return Err(BddError::OutOfMemory.into());
        }
        if work > self.work_left() as f64 { Err(Stop::OverBudget) } else { Ok(()) }
    }

    pub(crate) fn has_room(&self, bytes: usize) -> bool {
        bytes <= self.limits.bytes() && bytes < MAX_BYTES
    }

    /// The function that is true when `variable` is, among `count` variables. Functions must not be
    /// joined unless they were made with the same count in the same attempt.
    pub(crate) fn variable(&self, variable: u32, count: usize) -> Result<Function, Stop> {
        let max_nodes = self.max_nodes.get();
        let suits = |open: &Open| open.variables >= count && open.max_nodes == max_nodes;
        let open = match self.open.take().filter(suits) {
            Some(open) => open,
            None => {
                let variables = count.max(MIN_VARIABLES);
                let mut manager = self.limits.open(self.backend, variables, max_nodes)?;
                let constants = [manager.constant(false)?, manager.constant(true)?];
                Open { manager: Rc::new(RefCell::new(manager)), constants, variables, max_nodes }
            }
        };
        let manager = open.manager.clone();
        self.open.replace(Some(open));
        self.operate(&manager, |manager| manager.variable(variable))
    }

    pub(crate) fn not(&self, operand: &Function) -> Result<Function, Stop> {
        match operand {
            Function::Constant(value) => Ok(Function::Constant(!value)),
            Function::Diagram(held) => {
                self.operate(&held.manager, |manager| manager.not(held.handle))
            }
        }
    }

    pub(crate) fn join(
        &self,
        gate: Gate,
        left: &Function,
        right: &Function,
    ) -> Result<Function, Stop> {
        match (left, right) {
            (Function::Constant(value), other) | (other, Function::Constant(value)) => {
                let is_neutral = *value == (gate == Gate::And);
                Ok(if is_neutral { other.clone() } else { Function::Constant(*value) })
            }
            (Function::Diagram(left), Function::Diagram(right)) => {
                self.operate(&left.manager, |manager| match gate {
                    Gate::And => manager.and(left.handle, right.handle),
                    Gate::Or => manager.or(left.handle, right.handle),
                })
            }
        }
    }

    /// Joins operands as a balanced tree, since an operation may cost the size of its result.
    pub(crate) fn join_all(
        &self,
        gate: Gate,
        mut operands: Vec<Function>,
    ) -> Result<Function, Stop> {
        let neutral = gate == Gate::And;
        operands.retain(|operand| !operand.is(neutral));
        while operands.len() > 1 {
            let mut rest = std::mem::take(&mut operands).into_iter();
            while let Some(left) = rest.next() {
                let right = rest.next().unwrap_or(Function::Constant(neutral));
                operands.push(self.join(gate, &left, &right)?);
            }
        }
        Ok(operands.pop().unwrap_or(Function::Constant(neutral)))
    }

    pub(crate) fn equal(&self, left: &Function, right: &Function) -> bool {
        match (left, right) {
            (Function::Diagram(left), Function::Diagram(right)) => {
                left.manager.borrow().equal(left.handle, right.handle)
            }
            (Function::Constant(value), other) | (other, Function::Constant(value)) => {
                other.is(*value)
            }
        }
    }

    fn operate(
        &self,
        shared: &Shared,
        operation: impl FnOnce(&mut dyn Manager) -> Result<Handle, BddError>,
    ) -> Result<Function, Stop> {
        let mut manager = shared.borrow_mut();
        let is_rationed = self.max_nodes.get() < self.limits.max_nodes();
        let handle = operation(manager.as_mut()).map_err(|error| match error {
            BddError::OutOfMemory if is_rationed => Stop::OverBudget,
            error => Stop::Failed(error),
        })?;
        self.operations.set(self.operations.get() + 1);
        let is_sampled = self.operations.get().is_multiple_of(SAMPLING);
        let nodes = if is_sampled { SAMPLING * manager.node_count(handle) } else { 0 };
        let constant = self.open.borrow().as_ref().and_then(|open| {
            open.constants.iter().position(|&constant| manager.equal(handle, constant))
        });
        drop(manager);

        let held = Held { manager: shared.clone(), handle };
        if is_sampled {
            self.limits.poll()?;
        }
        self.spend(WORK_PER_OPERATION + WORK_PER_NODE * nodes)?;
        Ok(match constant {
            Some(value) => Function::Constant(value == 1),
            None => Function::Diagram(Rc::new(held)),
        })
    }
}
