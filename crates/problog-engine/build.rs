//! Parses the Prolog that every program starts with, which would otherwise be a third of start-up.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use problog_syntax::{Kind, Operators, Reader};

const FILES: [&str; 8] =
    ["control", "database", "terms", "lists", "apply", "solutions", "text", "grammar"];

fn main() -> Result<(), Box<dyn Error>> {
    let operators = Operators::default();
    let mut texts: Vec<String> = Vec::new();
    let mut number = |text: &str| {
        texts.iter().position(|known| known == text).unwrap_or_else(|| {
            texts.push(text.to_owned());
            texts.len() - 1
        })
    };
    let mut nodes = String::new();
    for file in FILES {
        let path = format!("src/library/{file}.pl");
        println!("cargo::rerun-if-changed={path}");
        let source = fs::read_to_string(&path)?;
        let mut reader = Reader::new(&source);
        while let Some(clause) = reader.next_clause(&operators) {
            let clause =
                clause.map_err(|error| format!("{path}, byte {}: {error}", error.span().start))?;
            for node in clause.post_order() {
                match node.kind() {
                    Kind::Variable(slot) => write!(nodes, "Node::Variable({slot}),"),
                    Kind::Atom(name) => write!(nodes, "Node::Term({}, 0),", number(name)),
                    Kind::Compound(name, arity) => {
                        write!(nodes, "Node::Term({}, {arity}),", number(name))
                    }
                    Kind::Integer(value) => write!(nodes, "Node::Integer({value}),"),
                    _ => {
                        return Err(format!(
                            "{path}: {node} is neither an atom nor a small integer"
                        )
                        .into());
                    }
                }?;
            }
            nodes.push_str("Node::End,\n");
        }
    }
    let code =
        format!("static TEXTS: &[&str] = &{texts:?};\nstatic NODES: &[Node] = &[\n{nodes}];\n");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("core_library.rs"), code)?)
}
