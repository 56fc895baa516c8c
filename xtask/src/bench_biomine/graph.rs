//! A network of undirected links, and the three nodes that the queries connect.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

pub(super) type Node = u32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Link {
    pub ends: [Node; 2],
    pub probability: f64,
}

#[derive(Debug, PartialEq)]
pub(super) struct Graph {
    /// Each node as Prolog text.
    pub names: Vec<String>,
    pub links: Vec<Link>,
    /// In the places of the paper's 983, 620 and 582.
    pub genes: [Node; 3],
}

/// The genes that each of the three queries connects.
pub(super) const PAIRS: [[usize; 2]; 3] = [[0, 1], [0, 2], [1, 2]];

impl Graph {
    pub(super) fn name(&self, node: Node) -> &str {
        &self.names[node as usize]
    }

    pub(super) fn pair(&self, query: usize) -> [Node; 2] {
        PAIRS[query].map(|gene| self.genes[gene])
    }

    /// Writes the first `count` links as probabilistic facts.
    pub(super) fn write_facts(&self, path: &Path, count: usize) -> io::Result<()> {
        let mut file = BufWriter::new(File::create(path)?);
        for Link { ends, probability } in &self.links[..count] {
            let [from, to] = ends.map(|node| self.name(node));
            writeln!(file, "{probability}::link({from},{to}).")?;
        }
        file.flush()
    }
}

pub(super) fn degrees(nodes: usize, links: impl Iterator<Item = [Node; 2]>) -> Vec<usize> {
    let mut degrees = vec![0; nodes];
    links.flatten().for_each(|node| degrees[node as usize] += 1);
    degrees
}
