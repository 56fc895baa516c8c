//! Formulas over independent random variables, and the way to their probability:
//!
//! 1. [`flatten`] keeps what the root uses, and makes wide gates of nested ones.
//! 2. [`parts`] splits that into parts that share no variable.
//! 3. [`twins`] merges the variables of a part that always occur together.
//! 4. [`order`] proposes orders for the remaining variables.
//! 5. [`race`] tries those orders until [`build`] gives the part's diagram.
//! 6. [`elimination`] joins the race for a part that has no small diagram.

mod build;
mod elimination;
mod flatten;
mod graph;
mod order;
mod parts;
mod race;
mod twins;
mod whole;

use rustc_hash::FxHashMap;

use self::graph::{Gate, Graph, Id, Kind};
pub use self::order::{Layout, arrange};
use crate::probability::Chance;
use crate::{Backend, BddError, Limits, Scaled};

/// A sub-formula. It has a meaning only in the [`Formula`] that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(Id);

impl Node {
    const FALSE: Self = Self(Id::MAX - 1);
    const TRUE: Self = Self(Id::MAX);
}

/// A graph of conjunctions, disjunctions and negations over independent random variables.
///
/// The order of operands does not change a probability, but it does guide the choice of variable
/// order. Give those of a conjunction in the order in which a proof uses them.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    graph: Graph,
    variables: FxHashMap<u32, Node>,
    negations: FxHashMap<Node, Node>,
    /// Reported when a probability is asked for, so that building cannot fail.
    error: Option<BddError>,
}

impl Formula {
    /// The formula that is always `value`.
    pub fn constant(&self, value: bool) -> Node {
        if value { Node::TRUE } else { Node::FALSE }
    }

    /// The variable `id`, true with this `probability`. The same id gives the same node, and keeps
    /// the probability that it was first given.
    pub fn variable(&mut self, id: u32, probability: f64) -> Node {
        if !(0.0..=1.0).contains(&probability) {
            self.error.get_or_insert(BddError::InvalidProbability { variable: id, probability });
        }
        *self.variables.entry(id).or_insert_with(|| match probability {
            0.0 => Node::FALSE,
            1.0 => Node::TRUE,
            _ => Node(self.graph.add_leaf(Chance::new(probability))),
        })
    }

    /// The conjunction of `operands`, which is true if there are none.
    pub fn and(&mut self, operands: &[Node]) -> Node {
        self.join(Gate::And, operands, Node::TRUE, Node::FALSE)
    }

    /// The disjunction of `operands`, which is false if there are none.
    pub fn or(&mut self, operands: &[Node]) -> Node {
        self.join(Gate::Or, operands, Node::FALSE, Node::TRUE)
    }

    /// The negation of `operand`.
    pub fn not(&mut self, operand: Node) -> Node {
        match operand {
            Node::FALSE => Node::TRUE,
            Node::TRUE => Node::FALSE,
            Node(id) if self.graph.kind(id) == Kind::Not => Node(self.graph.operands(id)[0]),
            Node(id) => *self
                .negations
                .entry(operand)
                .or_insert_with(|| Node(self.graph.add(Kind::Not, [id]))),
        }
    }

    /// The probability that `root` is true.
    ///
    /// # Errors
    ///
    /// If a limit is reached, the backend fails, or some variable's probability is not in [0, 1].
    ///
    /// # Panics
    ///
    /// May panic if given a node of another formula, here or earlier.
    pub fn probability(
        &self,
        root: Node,
        backend: &dyn Backend,
        limits: &Limits,
    ) -> Result<Scaled, BddError> {
        if let Some(error) = &self.error {
            return Err(error.clone());
        }
        let chance = match root {
            Node::FALSE => Chance::NEVER,
            Node::TRUE => Chance::ALWAYS,
            Node(root) => {
                limits.poll()?;
                let graph = flatten::flatten(&self.graph, root);
                limits.poll()?;
                parts::chance(&graph, |part, need| race::chance(part, need, backend, limits))?
            }
        };
        // Rounding can carry a sum just past one.
        Ok(if chance.holds > Scaled::ONE { Scaled::ONE } else { chance.holds })
    }

    fn join(&mut self, gate: Gate, operands: &[Node], neutral: Node, absorbing: Node) -> Node {
        if operands.contains(&absorbing) {
            return absorbing;
        }
        let ids = operands.iter().filter(|&&node| node != neutral).map(|node| node.0);
        match ids.clone().next() {
            None => neutral,
            Some(_) => Node(self.graph.add_gate(gate, ids)),
        }
    }
}
