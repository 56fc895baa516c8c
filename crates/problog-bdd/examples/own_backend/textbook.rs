//! A backend written against the public API alone, as a researcher would in their own crate.

use std::collections::HashMap;

use problog_bdd::{Backend, BddError, Decision, Diagram, Handle, Link, Manager};

/// Bryant's recursive algorithm, without garbage collection.
pub(crate) struct Textbook;

impl Backend for Textbook {
    fn name(&self) -> &str {
        "textbook"
    }

    fn open(&self, _variables: usize, max_nodes: usize) -> Result<Box<dyn Manager>, BddError> {
        let terminals = vec![(u32::MAX, FALSE, FALSE), (u32::MAX, TRUE, TRUE)];
        Ok(Box::new(Table { nodes: terminals, max_nodes, ..Table::default() }))
    }
}

const FALSE: Handle = Handle::new(0);
const TRUE: Handle = Handle::new(1);

/// A variable, and its low and high children.
type Node = (u32, Handle, Handle);

#[derive(Default)]
struct Table {
    nodes: Vec<Node>,
    unique: HashMap<Node, Handle>,
    cache: HashMap<[Handle; 3], Handle>,
    max_nodes: usize,
}

impl Table {
    fn node(&mut self, node @ (_, low, high): Node) -> Result<Handle, BddError> {
        if low == high {
            return Ok(low);
        }
        if self.unique.len() >= self.max_nodes {
            return Err(BddError::OutOfMemory);
        }
        Ok(*self.unique.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Handle::new(self.nodes.len() - 1)
        }))
    }

    fn if_then_else(&mut self, operands: [Handle; 3]) -> Result<Handle, BddError> {
        if let [TRUE, result, _] | [FALSE, _, result] = operands {
            return Ok(result);
        }
        if let Some(&result) = self.cache.get(&operands) {
            return Ok(result);
        }
        let top = operands.iter().map(|handle| self.nodes[handle.index()].0).min().unwrap();
        let branches = operands.map(|handle| match self.nodes[handle.index()] {
            (variable, low, high) if variable == top => (low, high),
            _ => (handle, handle),
        });
        let low = self.if_then_else(branches.map(|(low, _)| low))?;
        let high = self.if_then_else(branches.map(|(_, high)| high))?;
        let result = self.node((top, low, high))?;
        self.cache.insert(operands, result);
        Ok(result)
    }

    fn list(&self, at: Handle, seen: &mut HashMap<Handle, Link>, out: &mut Vec<Decision>) -> Link {
        if let Some(&link) = seen.get(&at) {
            return link;
        }
        let (variable, low, high) = self.nodes[at.index()];
        let (low, high) = (self.list(low, seen, out), self.list(high, seen, out));
        out.push(Decision { variable, low, high });
        *seen.entry(at).or_insert(Link::Decision(out.len() as u32 - 1))
    }
}

impl Manager for Table {
    fn constant(&mut self, value: bool) -> Result<Handle, BddError> {
        Ok(if value { TRUE } else { FALSE })
    }

    fn variable(&mut self, variable: u32) -> Result<Handle, BddError> {
        self.node((variable, FALSE, TRUE))
    }

    fn and(&mut self, left: Handle, right: Handle) -> Result<Handle, BddError> {
        self.if_then_else([left, right, FALSE])
    }

    fn or(&mut self, left: Handle, right: Handle) -> Result<Handle, BddError> {
        self.if_then_else([left, TRUE, right])
    }

    fn not(&mut self, operand: Handle) -> Result<Handle, BddError> {
        self.if_then_else([operand, FALSE, TRUE])
    }

    fn equal(&self, left: Handle, right: Handle) -> bool {
        left == right
    }

    fn release(&mut self, _handle: Handle) {}

    fn node_count(&self, handle: Handle) -> usize {
        self.export(handle).map_or(0, |diagram| diagram.decisions().len())
    }

    fn export(&self, handle: Handle) -> Result<Diagram, BddError> {
        let mut seen = HashMap::from([(FALSE, Link::False), (TRUE, Link::True)]);
        let mut decisions = Vec::new();
        let root = self.list(handle, &mut seen, &mut decisions);
        Diagram::new(decisions, root)
    }
}
