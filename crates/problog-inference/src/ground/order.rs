//! Orders of the leaves for a diagram of proofs.
//!
//! The deepest part of the program goes to the bottom. Each step of a chain then puts its own
//! leaves on top of the diagram so far, and copies none of it.

use std::cmp::Reverse;

use super::leaves::LeafId;
use super::monotone::{Monotone, Node};

/// Neither suits every program.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// Depth first from the root.
    DepthFirst,
    /// Also takes the rest of a body as soon as its deepest part is done. That keeps an observation
    /// beside the hidden state that it observes, but scatters the users of a common cause.
    Eager,
}

enum Visit {
    Enter(Node),
    Leave(Node),
}

/// Every leaf, from the bottom up. Siblings are adjacent, in descending order.
pub(super) fn leaves_upward(program: &Monotone, order: Order) -> Vec<LeafId> {
    let mut leaves = Vec::with_capacity(program.leaves.len());
    let mut entered = program.table(false);
    let mut pending = vec![Visit::Enter(program.root)];
    while let Some(visit) = pending.pop() {
        let mut next: Vec<Node> = match visit {
            Visit::Enter(node) if std::mem::replace(&mut entered[node], true) => continue,
            Visit::Enter(node) => {
                if let Some(leaf) = program.nodes[node].leaf {
                    for sibling in program.leaves.of_choice(program.leaves.choice(leaf)).rev() {
                        entered[program.leaf_nodes[sibling as usize]] = true;
                        leaves.push(sibling);
                    }
                } else if order == Order::Eager {
                    pending.push(Visit::Leave(node));
                }
                let mut rules: Vec<_> = program.rules_of(node).iter().collect();
                // A rule that leads back to where the walk came from is not the way down.
                let depth = |&node: &Node| (!entered[node], program.nodes[node].height);
                rules.sort_by_key(|rule| Reverse(rule.shallow_first.last().map(depth)));
                rules.iter().flat_map(|rule| rule.shallow_first.iter().rev()).copied().collect()
            }
            Visit::Leave(node) => {
                let bodies = program.nodes[node].uses.iter().map(|&rule| &program.rules[rule]);
                bodies
                    .filter(|rule| rule.shallow_first.last() == Some(&node))
                    .flat_map(|rule| rule.shallow_first.iter().rev().copied())
                    .collect()
            }
        };
        next.retain(|&node| !entered[node]);
        pending.extend(next.into_iter().rev().map(Visit::Enter));
    }
    leaves
}
