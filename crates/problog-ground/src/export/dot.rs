//! A ground program as a graph for Graphviz.

use super::Export;
use crate::{Atom, Literal};

/// In a label, Graphviz gives a meaning to backslashes and to HTML entities.
fn quoted(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", text.replace('\n', "\\n"))
}

fn node(id: &str, label: &str, shape: &str) -> String {
    format!("  {id} [label={}, shape={shape}];\n", quoted(label))
}

fn id(atom: Atom) -> String {
    format!("a{}", atom.index())
}

fn edge(from: &str, to: Literal) -> String {
    let style = if to.is_negated() { " [style=dashed, label=\"not\"]" } else { "" };
    format!("  {from} -> {}{style};\n", id(to.atom()))
}

impl Export {
    /// A graph in the DOT language, in which each node points to what it depends on.
    ///
    /// An outcome is an ellipse, within a dotted frame if its choice has others. A box holds if any
    /// of its successors does, and an `and` if all do. A dashed edge negates.
    pub fn to_dot(&self) -> String {
        let program = &self.program;
        let label = |atom| self.name(atom).map_or("", |name| &name.text);
        let mut text = "digraph ground {\n".to_owned();
        for choice in program.choices() {
            let outcomes = program.outcomes(choice).zip(program.probabilities(choice));
            let nodes: String = outcomes
                .map(|(atom, p)| node(&id(atom), &format!("{p:?}::{}", label(atom)), "ellipse"))
                .collect();
            text += &match program.outcomes(choice).len() {
                1 => nodes,
                _ => {
                    format!("  subgraph cluster_{} {{ style=dotted;\n{nodes}  }}\n", choice.index())
                }
            };
        }
        for atom in program.atoms().skip(1).filter(|&atom| program.outcome(atom).is_none()) {
            let head = id(atom);
            text += &node(&head, label(atom), "box");
            for (position, body) in program.rules(atom).enumerate() {
                if let [only] = body {
                    text += &edge(&head, *only);
                    continue;
                }
                let rule = format!("{head}_{position}");
                text.extend([node(&rule, "and", "circle"), format!("  {head} -> {rule};\n")]);
                text.extend(body.iter().map(|&literal| edge(&rule, literal)));
            }
        }
        let queries = self.queries.iter().map(|q| (format!("query({})", q.text), q.literal));
        let evidence = self.evidence.iter().map(|&literal| ("evidence".to_owned(), literal));
        let roots: Vec<(String, Literal)> = queries.chain(evidence).collect();
        if roots.iter().any(|(_, literal)| literal.atom() == Atom::TRUE) {
            text += &node(&id(Atom::TRUE), "true", "box");
        }
        for (position, (label, literal)) in roots.iter().enumerate() {
            let root = format!("q{position}");
            text.extend([node(&root, label, "plaintext"), edge(&root, *literal)]);
        }
        text + "}\n"
    }
}
