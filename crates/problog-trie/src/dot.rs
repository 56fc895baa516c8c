//! A trie as a graph for Graphviz.

use crate::ProofTrie;
use crate::trie::{NodeId, ROOT};

/// Keeps a name from being read as an escape, an HTML entity or the end of its label.
fn escaped(name: &str) -> String {
    let escape = |c: char| match c {
        '\\' | '"' => format!("\\{c}"),
        '&' => "&amp;".to_owned(),
        '\n' => "\\n".to_owned(),
        _ if c.is_control() => format!("\\{}", c.escape_unicode()),
        _ => c.to_string(),
    };
    name.chars().map(escape).collect()
}

impl ProofTrie {
    /// A graph in the DOT language, whose root is labelled `title` and each other node with the
    /// `name` of its fact. A proof leads from the root to a node with a double border.
    pub fn to_dot<N: AsRef<str>>(&self, title: &str, mut name: impl FnMut(u32) -> N) -> String {
        let mut text = "digraph trie {\n  rankdir=LR;\n".to_owned();
        let mut pending: Vec<(Option<NodeId>, NodeId)> = vec![(None, ROOT)];
        while let Some((parent, node)) = pending.pop() {
            let (label, shape) = match parent {
                None => (escaped(title), "box"),
                Some(_) => (escaped(name(self.fact(node)).as_ref()), "ellipse"),
            };
            let border = if self.ends_proof(node) { ", peripheries=2" } else { "" };
            text += &format!("  n{node} [label=\"{label}\", shape={shape}{border}];\n");
            text.extend(parent.map(|parent| format!("  n{parent} -> n{node};\n")));
            pending.extend(self.children(node).map(|child| (Some(node), child)));
        }
        text + "}\n"
    }
}
