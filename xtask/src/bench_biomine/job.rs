//! What one cell of a table asks.

use super::graph::Graph;

/// The paper's three definitions of a path, and two that are sampled as ground programs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Paths {
    Acyclic,
    Memo,
    Within(usize),
    RightRecursive,
    LeftRecursive,
}

impl Paths {
    pub(super) fn is_grounded(self) -> bool {
        matches!(self, Self::RightRecursive | Self::LeftRecursive)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Inference {
    KBest(usize),
    Exact,
    Bounds(f64),
    MonteCarlo(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Job {
    pub paths: Paths,
    pub inference: Inference,
    /// Which pair of genes.
    pub query: usize,
}

impl Job {
    /// Fills the indices on both arguments of `link/2`, and does little else.
    pub(super) const WARM_UP: Self =
        Self { paths: Paths::Within(1), inference: Inference::KBest(1), query: 2 };

    pub(super) fn goal(self, graph: &Graph) -> String {
        let [from, to] = graph.pair(self.query).map(|node| graph.name(node));
        match self.paths {
            Paths::Acyclic => format!("path({from},{to},_)"),
            Paths::Memo => format!("memopath({from},{to},_)"),
            Paths::Within(links) => format!("lenpath({links},{from},{to},_)"),
            Paths::RightRecursive => format!("rightpath({from},{to})"),
            Paths::LeftRecursive => format!("leftpath({from},{to})"),
        }
    }

    /// What the yardsticks run. They have no tables, so they mark the nodes that they have visited.
    pub(super) fn for_yardsticks(self) -> Self {
        if self.paths.is_grounded() { Self { paths: Paths::Memo, ..self } } else { self }
    }

    pub(super) fn row(self) -> String {
        let setting = match self.inference {
            Inference::KBest(k) => k.to_string(),
            Inference::Exact => "exact".to_owned(),
            Inference::Bounds(delta) | Inference::MonteCarlo(delta) => format!("{delta:.2}"),
        };
        match self.paths {
            Paths::Within(links) => format!("length {links}, {setting}"),
            Paths::RightRecursive => "right".to_owned(),
            Paths::LeftRecursive => "left".to_owned(),
            _ => setting,
        }
    }

    pub(super) fn is_sampled(self) -> bool {
        matches!(self.inference, Inference::MonteCarlo(_))
    }

    /// Whether this does all the work of `other`, and perhaps more.
    pub(super) fn includes(self, other: Self) -> bool {
        use Inference::{Bounds, KBest, MonteCarlo};
        (self.paths, self.query) == (other.paths, other.query)
            && match (self.inference, other.inference) {
                (KBest(k), KBest(fewer)) => k >= fewer,
                (Bounds(delta), Bounds(wider)) | (MonteCarlo(delta), MonteCarlo(wider)) => {
                    delta <= wider
                }
                _ => false,
            }
    }
}
