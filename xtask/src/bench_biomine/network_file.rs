//! A network of the user's own: `link/2` facts, or source, target and probability between tabs.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use rustc_hash::FxHashMap;

use super::graph::{Graph, Link, Node};

pub(super) fn read(path: &Path, genes: &[String]) -> Result<Graph> {
    let are_facts = path.extension().is_some_and(|extension| extension == "pl");
    fs::read_to_string(path)
        .map_err(anyhow::Error::from)
        .and_then(|text| parse(&text, are_facts, genes))
        .with_context(|| format!("cannot use {}", path.display()))
}

fn parse(text: &str, are_facts: bool, genes: &[String]) -> Result<Graph> {
    let (mut nodes, mut names, mut links) = (FxHashMap::default(), Vec::new(), Vec::new());
    for (line, number) in text.trim_start_matches('\u{feff}').lines().map(str::trim).zip(1..) {
        if line.is_empty() || (are_facts && line.starts_with('%')) {
            continue;
        }
        let [from, to, probability] = if are_facts {
            fact(line).with_context(|| format!("line {number} is not `P::link(A,B).`"))?
        } else {
            row(line)
                .with_context(|| format!("line {number} has not three columns between tabs"))?
        };
        let parsed = probability.trim().parse::<f64>().ok();
        let is_header = number == 1 && !are_facts && probability.starts_with(char::is_alphabetic);
        if is_header {
            continue;
        }
        let probability = parsed
            .filter(|probability| (0.0..=1.0).contains(probability))
            .with_context(|| format!("line {number}: `{probability}` is not a probability"))?;
        let ends = [from, to].map(|name| {
            *nodes.entry(name).or_insert_with(|| {
                names.push(atom(name));
                names.len() as Node - 1
            })
        });
        links.push(Link { ends, probability });
    }
    let find = |gene: usize| {
        let name = genes[gene].as_str();
        nodes.get(name).copied().with_context(|| format!("there is no node `{name}`"))
    };
    let genes @ [a, b, c] = [find(0)?, find(1)?, find(2)?];
    ensure!(a != b && b != c && a != c, "the three nodes must differ");
    Ok(Graph { names, links, genes })
}

fn row(line: &str) -> Option<[&str; 3]> {
    line.split('\t').map(str::trim).collect::<Vec<_>>().try_into().ok()
}

fn fact(line: &str) -> Option<[&str; 3]> {
    let (probability, link) = line.split_once("::")?;
    let (from, rest) = name(link.trim_start().strip_prefix("link(")?)?;
    let (to, rest) = name(rest.strip_prefix(',')?)?;
    (rest == ").").then_some([from, to, probability])
}

/// A word or a quoted name, and the text behind it.
fn name(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let (name, rest) = match text.strip_prefix('\'') {
        Some(quoted) => quoted.split_once('\'')?,
        None => text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_')?),
    };
    (!name.is_empty()).then_some((name, rest.trim_start()))
}

fn atom(name: &str) -> String {
    let is_word = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_word {
        name.to_owned()
    } else {
        format!("'{}'", name.replace('\\', "\\\\").replace('\'', "''"))
    }
}

#[cfg(test)]
mod tests {
    use super::{Graph, Result};

    fn parse(text: &str, are_facts: bool) -> Result<Graph> {
        super::parse(text, are_facts, &["a", "B,1", "c"].map(String::from))
    }

    #[test]
    fn facts_and_rows_give_the_same_network() {
        let facts = parse("% A title\n0.5::link(a, 'B,1').\n1 :: link(c,a).\n", true).unwrap();
        let rows = parse("source\ttarget\tp\r\na\tB,1\t0.5\r\n\r\nc\ta\t1\r\n", false).unwrap();
        assert_eq!(facts, rows);
        assert_eq!(rows.names, ["a", "'B,1'", "c"]);
    }

    #[test]
    fn faults_are_named() {
        let fault = |text, are_facts| parse(text, are_facts).unwrap_err().to_string();
        assert_eq!(fault("a\tc\t1.5", false), "line 1: `1.5` is not a probability");
        assert_eq!(fault("\n0.5::edge(a,c).", true), "line 2 is not `P::link(A,B).`");
        assert_eq!(fault("a\tc\t1", false), "there is no node `B,1`");
    }
}
