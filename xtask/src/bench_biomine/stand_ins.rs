//! The stand-ins for the paper's three networks. docs/biomine.md says how they were fitted.
//!
//! Published measurements depend on every number here.

use super::generator::Recipe;
use super::graph::Graph;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Size {
    Small,
    Medium,
    Large,
}

impl Size {
    pub(super) const ALL: [Self; 3] = [Self::Small, Self::Medium, Self::Large];

    pub(super) fn name(self) -> &'static str {
        ["Small", "Medium", "Large"][self as usize]
    }

    pub(super) fn generate(self) -> Graph {
        [SMALL, MEDIUM, LARGE][self as usize].generate()
    }

    /// The seconds that YAP took to load and to index the paper's network.
    pub(super) fn paper_loading(self) -> [f64; 2] {
        [[0.02, 0.0], [0.2, 0.05], [78.14, 25.9]][self as usize]
    }
}

/// Six hubs that share neighbours. The first gene is far from the other two.
const SMALL: Recipe = Recipe {
    nodes: 79,
    links: 144,
    degrees: &[(1, 32.0), (6, 18.0), (7, 2.0), (72, 2.0)],
    genes: [78, 0, 1],
    routes: &[(&[78, 72, 73, 74, 0], 0.07), (&[78, 75, 76, 77, 5], 0.045), (&[0, 1], 0.66)],
    seed: 5,
};

const MEDIUM: Recipe = Recipe {
    nodes: 5220,
    links: 11_532,
    degrees: &[(1, 400.0), (50, 45.0), (2600, 2.4), (5220, 1.0)],
    genes: [5000, 2, 60],
    routes: &[(&[5000, 3000, 2], 0.33), (&[2, 60], 0.92)],
    seed: 12,
};

const LARGE: Recipe = Recipe {
    nodes: 1_000_000,
    links: 6_000_000,
    degrees: &[
        (1, 130_000.0),
        (12, 30_000.0),
        (100, 3000.0),
        (10_000, 175.0),
        (100_000, 17.0),
        (500_000, 2.4),
        (1_000_000, 1.0),
    ],
    genes: [140_000, 80_000, 110_000],
    routes: &[
        (&[140_000, 30, 80_000], 0.04),
        (&[140_000, 3000, 110_000], 0.11),
        (&[80_000, 400_000, 110_000], 0.55),
        (&[80_000, 410_000, 420_000, 110_000], 0.59),
        (&[140_000, 430_000, 440_000, 450_000, 80_000], 0.16),
    ],
    seed: 1,
};

#[cfg(test)]
mod tests {
    use super::super::graph::degrees;
    use super::{Graph, Size};

    /// The degrees in rising order, of a graph that must be simple and of this size.
    fn check(graph: &Graph, nodes: usize, links: usize) -> Vec<usize> {
        let ends = || graph.links.iter().map(|link| link.ends);
        let mut pairs: Vec<_> = ends().map(|[a, b]| (a.min(b), a.max(b))).collect();
        pairs.sort_unstable();
        pairs.dedup();
        assert_eq!((graph.names.len(), graph.links.len(), pairs.len()), (nodes, links, links));
        assert!(ends().all(|[a, b]| a != b));
        assert!(graph.links.iter().all(|link| 0.0 < link.probability && link.probability < 1.0));
        let mut degrees = degrees(nodes, ends());
        degrees.sort_unstable();
        assert!(degrees[0] > 0);
        degrees
    }

    #[test]
    fn small_and_medium_have_the_sizes_of_the_paper() {
        check(&Size::Small.generate(), 79, 144);
        check(&Size::Medium.generate(), 5220, 11_532);
    }

    #[test]
    fn large_has_the_size_and_degrees_of_biomine() {
        let degrees = check(&Size::Large.generate(), 1_000_000, 6_000_000);
        assert_eq!((degrees[500_000], degrees[990_000]), (2, 175));
        assert!(degrees[999_999] > 100_000);
    }

    #[test]
    fn a_stand_in_is_the_same_every_time() {
        assert!(Size::Medium.generate() == Size::Medium.generate());
    }
}
