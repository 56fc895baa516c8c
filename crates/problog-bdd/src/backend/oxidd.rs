//! OxiDD, in which all functions share the nodes of one store of fixed capacity.

use std::panic;

use oxidd::bdd::{BDDFunction, BDDManagerRef};
use oxidd::util::AllocResult;
use oxidd::{
    BooleanFunction, Function, HasLevel, HasWorkers, InnerNode, Manager as _, ManagerRef, Node,
    WorkerPool,
};
use rustc_hash::FxHashMap;

use super::slots::{Slots, check_variable};
use crate::{Backend, BddError, Decision, Diagram, Handle, Interrupt, Link, Manager};

/// Operations recurse once per variable. This many fit the 1 GiB stack of the library's worker.
const MAX_VARIABLES: usize = 1 << 20;

/// This many fit the caller's stack, which saves two thread switches in each operation.
const MAX_VARIABLES_ON_CALLER: u32 = 512;

const FIRST_CAPACITY: usize = 1 << 12;
const MAX_CAPACITY: usize = 1 << 31;

/// A full store below this capacity grows even if it holds mostly garbage.
const AMPLE_CAPACITY: usize = 1 << 20;

const DECISIONS_PER_POLL: usize = 1 << 16;

pub(super) struct Oxidd;

impl Backend for Oxidd {
    fn name(&self) -> &str {
        "oxidd"
    }

    fn open(&self, variables: usize, max_nodes: usize) -> Result<Box<dyn Manager>, BddError> {
        if variables > MAX_VARIABLES {
            return Err(BddError::TooManyVariables { needed: variables, limit: MAX_VARIABLES });
        }
        let max_capacity = max_nodes.min(MAX_CAPACITY);
        let capacity = (FIRST_CAPACITY + 4 * variables).min(max_capacity);
        let store = Store::new(variables as u32, capacity)?;
        Ok(Box::new(Growing { functions: Slots::new(), store, max_capacity, interrupt: None }))
    }
}

struct Store {
    library: BDDManagerRef,
    variables: u32,
    capacity: usize,
}

impl Store {
    fn new(variables: u32, capacity: usize) -> Result<Self, BddError> {
        // The library panics if the system refuses it a thread.
        let library =
            panic::catch_unwind(|| oxidd::bdd::new_manager(capacity, capacity / 4 + 1, 1))
                .map_err(|_| BddError::Backend("OxiDD could not start its threads".into()))?;
        library.with_manager_exclusive(|manager| manager.add_vars(variables));
        Ok(Self { library, variables, capacity })
    }

    /// Runs `work` on a stack that is deep enough for it.
    fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        if self.variables <= MAX_VARIABLES_ON_CALLER {
            work()
        } else {
            self.library.workers().install(work)
        }
    }

    fn constant(&self, value: bool) -> BDDFunction {
        self.library.with_manager_shared(|manager| {
            if value { BDDFunction::t(manager) } else { BDDFunction::f(manager) }
        })
    }

    fn variable(&self, variable: u32) -> AllocResult<BDDFunction> {
        self.library.with_manager_shared(|manager| BDDFunction::var(manager, variable))
    }

    /// Adds the decisions that `functions` reach to one array, and gives the link to each.
    fn export(&self, functions: &[&BDDFunction]) -> (Vec<Decision>, Vec<Link>) {
        let (never, always) = (self.constant(false), self.constant(true));
        self.library.with_manager_shared(|manager| {
            let mut links = FxHashMap::default();
            links.insert(never.as_edge(manager).node_id(), Link::False);
            links.insert(always.as_edge(manager).node_id(), Link::True);
            let roots = || functions.iter().map(|function| function.as_edge(manager));
            let mut pending: Vec<_> = roots().collect();
            let mut decisions = Vec::new();
            while let Some(edge) = pending.pop() {
                let Node::Inner(node) = manager.get_node(edge) else { continue };
                if links.contains_key(&edge.node_id()) {
                    continue;
                }
                let (high, low) = (node.child(0), node.child(1));
                match (links.get(&high.node_id()), links.get(&low.node_id())) {
                    (Some(&high), Some(&low)) => {
                        links.insert(edge.node_id(), Link::Decision(decisions.len() as u32));
                        decisions.push(Decision { variable: node.level(), low, high });
                    }
                    _ => pending.extend([edge, high, low]),
                }
            }
            (decisions, roots().map(|root| links[&root.node_id()]).collect())
        })
    }

    fn follow(&self, link: Link, imported: &[BDDFunction]) -> BDDFunction {
        match link {
            Link::False => self.constant(false),
            Link::True => self.constant(true),
            Link::Decision(position) => imported[position as usize].clone(),
        }
    }

    /// Each variable is above both its children, so nothing recurses.
    fn import(&self, decisions: &[Decision], imported: &mut Vec<BDDFunction>) -> AllocResult<()> {
        self.library.with_manager_shared(|_| {
            for decision in decisions {
                let high = self.follow(decision.high, imported);
                let low = self.follow(decision.low, imported);
                imported.push(self.variable(decision.variable)?.ite(&high, &low)?);
            }
            Ok(())
        })
    }
}

/// A store cannot grow, and collecting its garbage races with the library's own collector. So when
/// it is full, the functions in use move to a new one, and keep their handles.
struct Growing {
    functions: Slots<BDDFunction>,
    store: Store,
    max_capacity: usize,
    interrupt: Option<Interrupt>,
}

impl Growing {
    /// Repeats `operation` in ever larger stores until it fits.
    fn retry<const N: usize>(
        &mut self,
        operands: [Handle; N],
        operation: impl Fn(&Store, [&BDDFunction; N]) -> AllocResult<BDDFunction> + Sync,
    ) -> Result<Handle, BddError> {
        for operand in operands {
            self.functions.get(operand)?;
        }
        let mut store_is_fresh = false;
        loop {
            let functions = operands.map(|operand| {
                self.functions.get(operand).expect("handles outlive a move to a new store")
            });
            if let Ok(result) = self.store.run(|| operation(&self.store, functions)) {
                return Ok(self.functions.insert(result));
            }
            self.move_to_new_store(store_is_fresh)?;
            store_is_fresh = true;
        }
    }

    fn move_to_new_store(&mut self, must_grow: bool) -> Result<(), BddError> {
        let Store { variables, mut capacity, .. } = self.store;
        if must_grow && capacity == self.max_capacity {
            return Err(BddError::OutOfMemory);
        }
        self.poll()?;
        let in_use: Vec<_> = self.functions.entries.iter().flatten().collect();
        let (decisions, roots) = self.store.export(&in_use);
        if capacity < AMPLE_CAPACITY {
            capacity *= 8;
        } else if must_grow || decisions.len() > capacity / 4 {
            capacity = capacity.saturating_mul(2);
        }
        let store = Store::new(variables, capacity.min(self.max_capacity))?;
        // Nearly full from the start, it would be copied again every few operations.
        if decisions.len() > store.capacity - store.capacity / 8 {
            return Err(BddError::OutOfMemory);
        }

        let mut imported = Vec::with_capacity(decisions.len());
        for batch in decisions.chunks(DECISIONS_PER_POLL) {
            self.poll()?;
            store.run(|| store.import(batch, &mut imported)).map_err(|_| BddError::OutOfMemory)?;
        }
        for (function, root) in self.functions.entries.iter_mut().flatten().zip(roots) {
            *function = store.follow(root, &imported);
        }
        self.store = store;
        Ok(())
    }

    fn poll(&self) -> Result<(), BddError> {
        match &self.interrupt {
            Some(interrupt) if interrupt() => Err(BddError::Interrupted),
            _ => Ok(()),
        }
    }
}

impl Manager for Growing {
    fn constant(&mut self, value: bool) -> Result<Handle, BddError> {
        Ok(self.functions.insert(self.store.constant(value)))
    }

    fn variable(&mut self, variable: u32) -> Result<Handle, BddError> {
        check_variable(variable, self.store.variables)?;
        self.retry([], |store, []| store.variable(variable))
    }

    fn and(&mut self, left: Handle, right: Handle) -> Result<Handle, BddError> {
        self.retry([left, right], |_, [left, right]| left.and(right))
    }

    fn or(&mut self, left: Handle, right: Handle) -> Result<Handle, BddError> {
        self.retry([left, right], |_, [left, right]| left.or(right))
    }

    fn not(&mut self, operand: Handle) -> Result<Handle, BddError> {
        self.retry([operand], |_, [operand]| operand.not())
    }

    fn equal(&self, left: Handle, right: Handle) -> bool {
        matches!((self.functions.get(left), self.functions.get(right)), (Ok(a), Ok(b)) if a == b)
    }

    fn release(&mut self, handle: Handle) {
        self.functions.remove(handle);
    }

    fn node_count(&self, handle: Handle) -> usize {
        self.functions.get(handle).map_or(0, |function| self.store.export(&[function]).0.len())
    }

    fn export(&self, handle: Handle) -> Result<Diagram, BddError> {
        let (decisions, roots) = self.store.export(&[self.functions.get(handle)?]);
        Diagram::new(decisions, roots[0])
    }

    fn set_interrupt(&mut self, interrupt: Interrupt) {
        self.interrupt = Some(interrupt);
    }
}
