//! Random networks with given degrees (the configuration model), and a few planted routes.

use std::iter::repeat_n;

use rustc_hash::FxHashSet;

use super::graph::{Graph, Link, Node, degrees};
use crate::random::Random;

/// Nodes are numbered by falling degree, so a number says what kind of node it is.
#[derive(Clone, Copy)]
pub(super) struct Recipe {
    pub nodes: usize,
    pub links: usize,
    /// Points (rank from 1, degree), joined by power laws. Later nodes lie only on routes.
    pub degrees: &'static [(usize, f64)],
    pub genes: [Node; 3],
    /// Paths between the genes, each with the probability that all of it is present.
    pub routes: &'static [(&'static [Node], f64)],
    pub seed: u64,
}

const GENE_NAMES: [&str; 3] = ["gene_983", "gene_620", "gene_582"];

impl Recipe {
    pub(super) fn generate(&self) -> Graph {
        let mut random = Random(self.seed);
        let mut links = self.planted_links();
        let wired = wire(&self.degree_sequence(self.links - links.len()), &links, &mut random);
        let all = wired.iter().copied().chain(links.iter().map(|link| link.ends));
        let degrees = degrees(self.nodes, all);
        links.extend(wired.into_iter().map(|ends| {
            let probability = probability(ends.map(|node| degrees[node as usize]), &mut random);
            Link { ends, probability }
        }));
        // Otherwise a depth-first search would meet the planted routes first.
        random.shuffle(&mut links);
        let mut names: Vec<_> = (0..self.nodes).map(|node| format!("entity_{node}")).collect();
        for (gene, name) in self.genes.into_iter().zip(GENE_NAMES) {
            names[gene as usize] = name.to_owned();
        }
        Graph { names, links, genes: self.genes }
    }

    fn planted_links(&self) -> Vec<Link> {
        let links = self.routes.iter().flat_map(|&(nodes, whole)| {
            let probability = rounded(whole.powf(1.0 / (nodes.len() - 1) as f64));
            nodes.windows(2).map(move |ends| Link { ends: [ends[0], ends[1]], probability })
        });
        links.collect()
    }

    /// Degrees along the curve, corrected to add up to the ends of exactly `links` links.
    fn degree_sequence(&self, links: usize) -> Vec<usize> {
        let mut sequence = vec![self.degrees[0].1 as usize];
        for segment in self.degrees.windows(2) {
            let ((first, high), (last, low)) = (segment[0], segment[1]);
            let slope = (low / high).ln() / (last as f64 / first as f64).ln();
            let degree = |rank| (high * (rank as f64 / first as f64).powf(slope)).round() as usize;
            sequence.extend((first + 1..=last).map(degree));
        }
        // Correcting these ranks moves neither the hubs, the 99th percentile nor the median.
        let middle = sequence.len() / 50..sequence.len() / 3;
        let sum: usize = sequence.iter().sum();
        for node in middle.cycle().take(sum.abs_diff(2 * links)) {
            sequence[node] = if sum < 2 * links { sequence[node] + 1 } else { sequence[node] - 1 };
        }
        sequence
    }
}

/// Pairs the ends at random, with no loop and no two links between the same nodes.
fn wire(degrees: &[usize], planted: &[Link], random: &mut Random) -> Vec<[Node; 2]> {
    let key = |[a, b]: [Node; 2]| (a.min(b), a.max(b));
    let mut ends: Vec<Node> =
        degrees.iter().zip(0..).flat_map(|(&degree, node)| repeat_n(node, degree)).collect();
    random.shuffle(&mut ends);
    let mut taken: FxHashSet<_> = planted.iter().map(|link| key(link.ends)).collect();
    taken.reserve(ends.len() / 2);
    let (mut links, refused): (Vec<[Node; 2]>, Vec<_>) =
        ends.as_chunks().0.iter().partition(|&&[a, b]| a != b && taken.insert(key([a, b])));
    // Dropping the refused pairs would shrink the hubs. Trading ends keeps every degree.
    for [a, b] in refused {
        loop {
            let other = random.below(links.len());
            let [c, d] = links[other];
            let traded = [[a, c], [d, b]];
            let is_free = |&[x, y]: &[Node; 2]| x != y && !taken.contains(&key([x, y]));
            if traded.iter().all(is_free) {
                taken.remove(&key([c, d]));
                taken.extend(traded.map(key));
                links[other] = traded[0];
                links.push(traded[1]);
                break;
            }
        }
    }
    links
}

/// Biomine trusts a link less the more links its ends have, but for a few curated ones.
fn probability([first, second]: [usize; 2], random: &mut Random) -> f64 {
    let product = first as f64 * second as f64;
    let is_curated = product < 128.0 && random.fraction() < 0.01;
    rounded(if is_curated {
        0.88 + 0.06 * random.fraction()
    } else {
        0.8 * product.powf(-0.08) * (1.08 - 0.25 * random.fraction().powi(2))
    })
}

/// To the twelve digits of Biomine's own files.
fn rounded(probability: f64) -> f64 {
    (probability * 1e12).round() / 1e12
}
