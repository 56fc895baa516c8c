//! A diagram as a graph for Graphviz.

use std::collections::BTreeMap;

use crate::{Diagram, Link};

/// In a label, Graphviz gives a meaning to backslashes and to HTML entities.
fn quoted(name: &str) -> String {
    let mut text = String::from('"');
    for character in name.chars() {
        match character {
            '\\' | '"' => text.extend(['\\', character]),
            '&' => text += "&amp;",
            '\n' => text += "\\n",
            _ if character.is_control() => text += &format!("\\{}", character.escape_unicode()),
            _ => text.push(character),
        }
    }
    text + "\""
}

fn id(link: Link) -> String {
    match link {
        Link::False => "no".to_owned(),
        Link::True => "yes".to_owned(),
        Link::Decision(position) => format!("d{position}"),
    }
}

impl Diagram {
    /// A graph in the DOT language, under a `title`, with a row for each variable and its `name` in
    /// each decision. A solid edge is followed if the variable is true, and a dashed one if not.
    pub fn to_dot<N: AsRef<str>>(&self, title: &str, mut name: impl FnMut(u32) -> N) -> String {
        let mut text =
            format!("digraph bdd {{\n  top [label={}, shape=plaintext];\n", quoted(title));
        text += &format!("  top -> {};\n", id(self.root()));
        let mut rows: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for (position, decision) in (0..).zip(self.decisions()) {
            rows.entry(decision.variable).or_default().push(position);
        }
        for (variable, row) in rows {
            let label = quoted(name(variable).as_ref());
            text += "  { rank=same;\n";
            text.extend(
                row.iter().map(|at| format!("    d{at} [label={label}, shape=ellipse];\n")),
            );
            text += "  }\n";
        }
        let links = || self.decisions().iter().flat_map(|decision| [decision.low, decision.high]);
        for (terminal, label) in [(Link::False, 0), (Link::True, 1)] {
            if links().chain([self.root()]).any(|link| link == terminal) {
                text += &format!(
                    "  {{ rank=sink; {} [label=\"{label}\", shape=box]; }}\n",
                    id(terminal)
                );
            }
        }
        for (position, decision) in self.decisions().iter().enumerate().rev() {
            text += &format!("  d{position} -> {};\n", id(decision.high));
            text += &format!("  d{position} -> {} [style=dashed];\n", id(decision.low));
        }
        text + "}\n"
    }
}
