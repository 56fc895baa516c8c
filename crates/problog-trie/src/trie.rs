//! The trie that stores a set of proofs.

use std::iter;

use rustc_hash::FxHashMap;

/// The position of a node in [`ProofTrie::nodes`].
pub(crate) type NodeId = u32;

pub(crate) const ROOT: NodeId = 0;

/// The root is nobody's child or sibling, so its position can stand for a missing link.
const NO_NODE: NodeId = ROOT;

/// A node with more children than this gets a hash table of them.
const MAX_LISTED_CHILDREN: usize = 8;

/// Thirteen bytes: there may be tens of millions of these.
#[derive(Clone, Copy, Debug, Default)]
#[repr(Rust, packed)]
struct Node {
    fact: u32,
    newest_child: NodeId,
    older_sibling: NodeId,
    flags: u8,
}

impl Node {
    const ENDS_PROOF: u8 = 1;
    const HAS_TABLE: u8 = 2;
}

/// A set of proofs that stores common prefixes once.
///
/// Proofs are compared as lists: `[1, 2]` and `[2, 1]` are two proofs. Sort them first to compare
/// them as sets.
#[derive(Clone, Debug)]
pub struct ProofTrie {
    nodes: Vec<Node>,
    /// The children, by fact, of each node that has many. They stay in its list too.
    tables: FxHashMap<NodeId, FxHashMap<u32, NodeId>>,
    len: usize,
    /// Whether every proof is sorted, which lets a subset search skip the facts it has passed.
    all_sorted: bool,
}

impl Default for ProofTrie {
    fn default() -> Self {
        Self::new()
    }
}

impl ProofTrie {
    /// A trie without proofs.
    pub fn new() -> Self {
        Self {
            nodes: vec![Node::default()],
            tables: FxHashMap::default(),
            len: 0,
            all_sorted: true,
        }
    }

    /// Adds a proof, given as its facts in order of first use, and tells whether it is new.
    ///
    /// # Panics
    ///
    /// If the trie would pass 2³² nodes, which take over 50 GB.
    pub fn insert(&mut self, proof: &[u32]) -> bool {
        let mut node = ROOT;
        for &fact in proof {
            node = self.child(node, fact).unwrap_or_else(|| self.add_child(node, fact));
        }
        if self.ends_proof(node) {
            return false;
        }
        self.nodes[node as usize].flags |= Node::ENDS_PROOF;
        self.len += 1;
        self.all_sorted = self.all_sorted && proof.is_sorted();
        true
    }

    /// The number of distinct proofs, including the empty one and those that are a prefix of
    /// another.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no proof.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of nodes, including the root.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Roughly how many bytes the trie occupies, for callers that keep a memory budget.
    pub fn bytes(&self) -> usize {
        const TYPICAL_TABLE: usize = 256;
        self.nodes.len() * size_of::<Node>() + self.tables.len() * TYPICAL_TABLE
    }

    /// The proofs, depth first, with siblings in order of insertion.
    pub fn proofs(&self) -> impl Iterator<Item = Vec<u32>> + '_ {
        let mut pending = vec![(ROOT, 0)];
        let mut path = Vec::new();
        iter::from_fn(move || {
            loop {
                let (node, facts_above) = pending.pop()?;
                path.truncate(facts_above);
                if node != ROOT {
                    path.push(self.fact(node));
                }
                pending.extend(self.children(node).map(|child| (child, path.len())));
                if self.ends_proof(node) {
                    return Some(path.clone());
                }
            }
        })
    }

    /// Whether some proof uses only facts from `sorted_facts`, which must be in ascending order.
    ///
    /// The stored proofs may be in any order, but the search is quickest if they are sorted too.
    pub fn contains_subset_of(&self, sorted_facts: &[u32]) -> bool {
        let mut pending = vec![(ROOT, sorted_facts)];
        while let Some((node, facts)) = pending.pop() {
            if self.ends_proof(node) {
                return true;
            }
            let from = |position| if self.all_sorted { &facts[position..] } else { facts };
            // Walk whichever is shorter: the facts or the children.
            if let Some(table) = self.table(node).filter(|table| table.len() > facts.len()) {
                for (position, fact) in facts.iter().enumerate() {
                    let repeated = position > 0 && facts[position - 1] == *fact;
                    if !repeated && let Some(&child) = table.get(fact) {
                        pending.push((child, from(position)));
                    }
                }
            } else {
                for child in self.children(node) {
                    if let Ok(position) = facts.binary_search(&self.fact(child)) {
                        pending.push((child, from(position)));
                    }
                }
            }
        }
        false
    }

    pub(crate) fn fact(&self, node: NodeId) -> u32 {
        self.nodes[node as usize].fact
    }

    pub(crate) fn ends_proof(&self, node: NodeId) -> bool {
        self.nodes[node as usize].flags & Node::ENDS_PROOF != 0
    }

    /// Newest first, so a stack gives them back in order of insertion.
    pub(crate) fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let link = |node| (node != NO_NODE).then_some(node);
        iter::successors(link(self.nodes[node as usize].newest_child), move |&child| {
            link(self.nodes[child as usize].older_sibling)
        })
    }

    fn table(&self, node: NodeId) -> Option<&FxHashMap<u32, NodeId>> {
        (self.nodes[node as usize].flags & Node::HAS_TABLE != 0).then(|| &self.tables[&node])
    }

    fn child(&self, parent: NodeId, fact: u32) -> Option<NodeId> {
        // A depth-first search nearly always continues the branch that it added last.
        let mut children = self.children(parent);
        let newest = children.next()?;
        if self.fact(newest) == fact {
            return Some(newest);
        }
        match self.table(parent) {
            Some(table) => table.get(&fact).copied(),
            None => children.find(|&child| self.fact(child) == fact),
        }
    }

    fn add_child(&mut self, parent: NodeId, fact: u32) -> NodeId {
        let child = NodeId::try_from(self.nodes.len()).expect("a trie has at most 2^32 nodes");
        let Node { newest_child: older_sibling, flags, .. } = self.nodes[parent as usize];
        self.nodes.push(Node { fact, newest_child: NO_NODE, older_sibling, flags: 0 });
        self.nodes[parent as usize].newest_child = child;

        if flags & Node::HAS_TABLE != 0 {
            self.tables.entry(parent).or_default().insert(fact, child);
        } else if self.children(parent).count() > MAX_LISTED_CHILDREN {
            let table = self.children(parent).map(|child| (self.fact(child), child)).collect();
            self.tables.insert(parent, table);
            self.nodes[parent as usize].flags |= Node::HAS_TABLE;
        }
        child
    }
}
