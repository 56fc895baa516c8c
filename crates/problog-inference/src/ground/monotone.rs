//! A program without negation that has the same proofs.
//!
//! Each literal gets a node of its own. That of a negated atom needs a false literal in every rule.
//! A cycle of such nodes holds unless something stops it, since a positive loop is false.

use std::ops::{Index, IndexMut, Range};

use problog_ground::{Atom, Components, GroundProgram, Literal, Outcome};
use rustc_hash::{FxHashMap, FxHashSet};

use super::leaves::{self, LeafId, Leaves, Ties};

/// An atom of the monotone program, not of the original.
pub(super) type Node = Atom;

/// A value for each node.
pub(super) struct Table<T>(Vec<T>);

impl<T> Index<Node> for Table<T> {
    type Output = T;

    fn index(&self, node: Node) -> &T {
        &self.0[node.index()]
    }
}

impl<T> IndexMut<Node> for Table<T> {
    fn index_mut(&mut self, node: Node) -> &mut T {
        &mut self.0[node.index()]
    }
}

pub(super) struct Rule {
    pub head: Node,
    pub body: Box<[Node]>,
    /// The body again, with what is nearest the leaves first.
    pub shallow_first: Box<[Node]>,
}

#[derive(Clone, Default)]
pub(super) struct Definition {
    pub leaf: Option<LeafId>,
    /// Positions in [`Monotone::rules`].
    pub rules: Range<usize>,
    /// The rules whose bodies it is in, once for each occurrence.
    pub uses: Vec<usize>,
    /// The length of the longest way down, where a cycle counts as one step.
    pub height: usize,
    /// Whether it is on a cycle of negated atoms, whose greatest fixpoint is meant.
    pub is_coinductive: bool,
}

pub(super) struct Monotone<'a> {
    pub leaves: Leaves<'a>,
    pub leaf_nodes: Vec<Node>,
    pub nodes: Table<Definition>,
    pub rules: Vec<Rule>,
    pub components: Components,
    pub root: Node,
}

impl<'a> Monotone<'a> {
    /// The part of `program` that is relevant to a disjunction of conjunctions.
    pub(super) fn new(program: &'a GroundProgram, goals: &[&[Literal]], ties: Ties) -> Self {
        Self::without(program, goals, ties, &FxHashSet::default())
    }

    /// As [`Self::new`], where no proof may use the `forbidden` literals over outcomes.
    pub(super) fn without(
        program: &'a GroundProgram,
        goals: &[&[Literal]],
        ties: Ties,
        forbidden: &FxHashSet<Literal>,
    ) -> Self {
        let mut builder = Builder::default();
        let root = builder.graph.add_atom();
        for goal in goals {
            builder.add_rule(root, goal.iter().copied());
        }
        let mut literals = builder.define_all(program);
        literals.retain(|(literal, _)| !forbidden.contains(literal));
        let leaves = Leaves::new(program, literals, ties);
        let leaf_nodes = builder.add_leaves(&leaves);
        let components = builder.graph.components(&[root.into()]);
        let nodes = Table(vec![Definition::default(); builder.graph.atoms().len()]);
        let mut monotone = Self { leaves, leaf_nodes, nodes, rules: Vec::new(), components, root };
        monotone.index(&builder);
        monotone
    }

    fn index(&mut self, builder: &Builder) {
        for (leaf, &node) in (0..).zip(&self.leaf_nodes) {
            self.nodes[node].leaf = Some(leaf);
        }
        for component in self.components.iter() {
            let below = component.iter().flat_map(|&node| builder.graph.rules(node).flatten());
            let height = below.map(|part| self.nodes[part.atom()].height + 1).max().unwrap_or(0);
            for &node in component {
                self.nodes[node].height = height;
            }
        }
        for &(_, node) in builder.found.iter().filter(|(literal, _)| literal.is_negated()) {
            let position = self.components.position(node);
            let mut parts = builder.graph.rules(node).flatten();
            self.nodes[node].is_coinductive =
                parts.any(|part| self.components.position(part.atom()) == position);
        }
        for &head in self.components.atoms() {
            let first = self.rules.len();
            for body in builder.graph.rules(head) {
                let body: Box<[Node]> = body.iter().map(|part| part.atom()).collect();
                let mut shallow_first = body.clone();
                shallow_first.sort_by_key(|&part| self.nodes[part].height);
                for &part in &body {
                    self.nodes[part].uses.push(self.rules.len());
                }
                self.rules.push(Rule { head, body, shallow_first });
            }
            self.nodes[head].rules = first..self.rules.len();
        }
    }

    pub(super) fn rules_of(&self, node: Node) -> &[Rule] {
        &self.rules[self.nodes[node].rules.clone()]
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.0.len()
    }

    /// The number of nodes and of their occurrences.
    pub(super) fn size(&self) -> usize {
        self.nodes.0.iter().map(|node| 1 + node.uses.len()).sum()
    }

    pub(super) fn has_coinduction(&self) -> bool {
        self.nodes.0.iter().any(|node| node.is_coinductive)
    }

    pub(super) fn table<T: Clone>(&self, value: T) -> Table<T> {
        Table(vec![value; self.node_count()])
    }
}

/// Leaves out the bodies that hold the head itself, or another body of one literal. In a closure
/// these lead past the end of a path, into all that lies behind it.
fn needed_bodies(program: &GroundProgram, head: Atom) -> impl Iterator<Item = &[Literal]> {
    let alone: FxHashSet<Literal> =
        program.rules(head).filter(|body| body.len() == 1).map(|body| body[0]).collect();
    program.rules(head).filter(move |body| {
        let is_absorbed = body.len() > 1 && body.iter().any(|literal| alone.contains(literal));
        !is_absorbed && !body.contains(&head.into())
    })
}

#[derive(Default)]
struct Builder {
    graph: GroundProgram,
    nodes: FxHashMap<Literal, Node>,
    /// The entries of `nodes`, breadth first from the root.
    found: Vec<(Literal, Node)>,
}

impl Builder {
    fn node(&mut self, literal: Literal) -> Node {
        *self.nodes.entry(literal).or_insert_with(|| {
            let node = self.graph.add_atom();
            self.found.push((literal, node));
            node
        })
    }

    fn add_rule(&mut self, head: Node, body: impl Iterator<Item = Literal>) {
        let body: Vec<Literal> = body.map(|literal| self.node(literal).into()).collect();
        self.graph.add_rule(head, &body);
    }

    /// Gives every node its rules, and returns the literals over outcomes that can hold.
    fn define_all(&mut self, program: &GroundProgram) -> Vec<(Literal, Outcome)> {
        let mut possible = Vec::new();
        let mut next = 0;
        while let Some(&(literal, node)) = self.found.get(next) {
            next += 1;
            let bodies = needed_bodies(program, literal.atom());
            if let Some(outcome) = program.outcome(literal.atom()) {
                if leaves::probability(program, literal, outcome) > 0.0 {
                    possible.push((literal, outcome));
                }
            } else if literal.is_negated() {
                let failures: Vec<Literal> = bodies.map(|body| self.failure(body).into()).collect();
                self.graph.add_rule(node, &failures);
            } else {
                bodies.for_each(|body| self.add_rule(node, body.iter().copied()));
            }
        }
        possible
    }

    /// A node that holds when some literal of `body` is false.
    fn failure(&mut self, body: &[Literal]) -> Node {
        if let &[literal] = body {
            return self.node(!literal);
        }
        let node = self.graph.add_atom();
        for &literal in body {
            self.add_rule(node, [!literal].into_iter());
        }
        node
    }

    /// The node of each leaf. An outcome's own node also needs the denials of its siblings.
    fn add_leaves(&mut self, leaves: &Leaves) -> Vec<Node> {
        let add = |leaf: LeafId| {
            let node = self.node(leaves.get(leaf).literal);
            if leaves.is_denial(leaf) {
                return node;
            }
            let mut body: Vec<Literal> = leaves
                .of_choice(leaves.choice(leaf))
                .filter(|&other| leaves.is_denial(other) && !leaves.are_opposite(leaf, other))
                .map(|denial| self.node(leaves.get(denial).literal).into())
                .collect();
            if body.is_empty() {
                return node;
            }
            let bare = self.graph.add_atom();
            body.push(bare.into());
            self.graph.add_rule(node, &body);
            bare
        };
        (0..leaves.len() as LeafId).map(add).collect()
    }
}
