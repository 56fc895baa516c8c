//! Algorithm 2: from a trie to a script.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::script::{Operand, Script, Step, Top};
use crate::trie::{NodeId, ProofTrie, ROOT};

enum Task {
    Enter(NodeId),
    /// The node's children have left their operands on the stack, from `first_child` up.
    Leave {
        node: NodeId,
        first_child: usize,
    },
}

impl ProofTrie {
    /// The disjunction of the proofs as a script, with equal subtrees translated once.
    ///
    /// A proof that extends another adds nothing to the disjunction, and is left out.
    pub fn translate(&self) -> Script {
        if self.is_empty() {
            return Script { steps: Vec::new(), top: Top::False };
        }
        if self.ends_proof(ROOT) {
            return Script { steps: Vec::new(), top: Top::True };
        }
        let mut steps = Steps::default();
        let mut operands = Vec::new();
        let mut tasks: Vec<Task> = self.children(ROOT).map(Task::Enter).collect();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(node) if self.ends_proof(node) => {
                    operands.push(Operand::Fact(self.fact(node)));
                }
                Task::Enter(node) => {
                    tasks.push(Task::Leave { node, first_child: operands.len() });
                    tasks.extend(self.children(node).map(Task::Enter));
                }
                Task::Leave { node, first_child } => {
                    let rest = steps.or(&mut operands[first_child..]);
                    operands.truncate(first_child);
                    operands.push(steps.share(Step::And(Operand::Fact(self.fact(node)), rest)));
                }
            }
        }
        let top = Top::Operand(steps.or(&mut operands));
        Script { steps: steps.list, top }
    }
}

/// The steps so far. Equal subtrees give equal steps, so sharing steps is the paper's `Replace`.
#[derive(Default)]
struct Steps {
    list: Vec<Step>,
    positions: HashTable<usize>,
}

impl Steps {
    fn or(&mut self, operands: &mut [Operand]) -> Operand {
        if let [only] = operands {
            return *only;
        }
        // Otherwise the order in which siblings were inserted would hide equality.
        operands.sort_unstable();
        self.share(Step::Or(operands.to_vec()))
    }

    fn share(&mut self, step: Step) -> Operand {
        let hash = FxBuildHasher.hash_one(&step);
        if let Some(&known) = self.positions.find(hash, |&known| self.list[known] == step) {
            return Operand::Step(known);
        }
        let position = self.list.len();
        self.list.push(step);
        let rehash = |&known: &usize| FxBuildHasher.hash_one(&self.list[known]);
        self.positions.insert_unique(hash, position, rehash);
        Operand::Step(position)
    }
}
