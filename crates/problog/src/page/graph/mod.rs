//! What is drawn of an answer's proofs: a `network` if their facts link things, and otherwise their
//! `derivation`.

mod derivation;
mod ends;
mod network;
mod pieces;

use std::collections::HashMap;

use problog_inference::{Assumption, Explanation};
use problog_syntax::Operators;

/// More would be a tangle, and slow to lay out.
const MOST_LINKS: usize = 300;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// The answer, or one of its arguments.
    Asked,
    /// An argument of a fact, or a goal.
    Plain,
    /// A fact that links nothing.
    Fact(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub text: String,
    pub role: Role,
}

pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    /// `None` if the link is certain.
    pub assumption: Option<Assumption>,
    /// What tells it from other kinds of link.
    pub caption: String,
    /// Whether the first proof that has it goes from `to` to `from`.
    pub is_backwards: bool,
    pub has_arrow: bool,
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// Those of better proofs come first.
    pub links: Vec<Link>,
    /// The links of each proof that is drawn.
    pub proofs: Vec<Vec<usize>>,
    /// For each of those, its nodes in order, if it is a path.
    pub routes: Vec<Option<Vec<usize>>>,
    /// Whether even the best proof is drawn only in part.
    pub is_cut_short: bool,
    pub is_network: bool,
    node_ids: HashMap<Node, usize>,
    link_ids: HashMap<Identity, usize>,
}

type Identity = (usize, usize, Option<(usize, bool)>);

/// A link of one proof, before it is known whether the graph has it.
struct Draft {
    ends: [Node; 2],
    assumption: Option<Assumption>,
    caption: String,
    is_backwards: bool,
}

impl Draft {
    fn new(from: Node, to: Node, assumption: Option<Assumption>) -> Self {
        Self { ends: [from, to], assumption, caption: String::new(), is_backwards: false }
    }

    fn identity(&self, [from, to]: [usize; 2]) -> Identity {
        (from, to, self.assumption.map(|assumption| (assumption.fact, assumption.holds)))
    }
}

impl Graph {
    pub(super) fn new(explanation: &Explanation, operators: &Operators) -> Self {
        network::graph(explanation, operators)
            .unwrap_or_else(|| derivation::graph(explanation, operators))
    }

    /// Adds the next proof, and tells whether there was room for all of it.
    fn add_proof(&mut self, mut drafts: Vec<Draft>) -> bool {
        let is_new = |draft: &&Draft| match draft.ends.each_ref().map(|end| self.node_ids.get(end))
        {
            [Some(&from), Some(&to)] => !self.link_ids.contains_key(&draft.identity([from, to])),
            _ => true,
        };
        let fits = self.links.len() + drafts.iter().filter(is_new).count() <= MOST_LINKS;
        if !fits && !self.proofs.is_empty() {
            return false;
        }
        self.is_cut_short = !fits;
        drafts.truncate(MOST_LINKS);
        let links = drafts.into_iter().map(|draft| self.link(draft)).collect();
        self.proofs.push(links);
        self.routes.push(None);
        fits
    }

    fn node(&mut self, node: &Node) -> usize {
        *self.node_ids.entry(node.clone()).or_insert_with(|| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    fn link(&mut self, draft: Draft) -> usize {
        let [from, to] = draft.ends.each_ref().map(|end| self.node(end));
        *self.link_ids.entry(draft.identity([from, to])).or_insert_with(|| {
            let Draft { assumption, caption, is_backwards, .. } = draft;
            self.links.push(Link { from, to, assumption, caption, is_backwards, has_arrow: true });
            self.links.len() - 1
        })
    }

    /// The keys of some links, their ends and their facts.
    pub(super) fn keys(&self, links: impl IntoIterator<Item = usize>) -> Vec<String> {
        let mut keys = Vec::new();
        for id in links {
            let Link { from, to, assumption, .. } = &self.links[id];
            keys.extend([format!("l{id}"), format!("n{from}"), format!("n{to}")]);
            keys.extend(assumption.map(|assumption| format!("f{}", assumption.fact)));
        }
        keys
    }

    /// The keys of a fact, of its links and their ends, and of the proofs that have those.
    pub(super) fn keys_of_fact(&self, fact: usize) -> Vec<String> {
        let has_fact = |&id: &usize| self.links[id].assumption.is_some_and(|a| a.fact == fact);
        let mut keys = self.keys((0..self.links.len()).filter(has_fact));
        let proofs = self.proofs.iter().enumerate().filter(|(_, links)| links.iter().any(has_fact));
        keys.extend(proofs.map(|(proof, _)| format!("p{proof}")));
        keys
    }
}
