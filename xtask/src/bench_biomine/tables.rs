//! The paper's eight tables, one that it could not fill, and one for vectorised sampling.

use super::cell::Cell;
use super::graph::PAIRS;
use super::job::{Inference, Job, Paths};
use super::stand_ins::Size::{self, Large, Medium, Small};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Experiment {
    KBest { and_exact: bool },
    Bounds,
    MonteCarlo(Paths),
    ShortPaths,
    Vectorised,
}

#[derive(Clone, Copy)]
pub(super) struct Table {
    pub number: u8,
    pub size: Size,
    pub experiment: Experiment,
}

pub(super) const TABLES: [Table; 10] = [
    Table { number: 1, size: Small, experiment: Experiment::KBest { and_exact: true } },
    Table { number: 2, size: Small, experiment: Experiment::Bounds },
    Table { number: 3, size: Small, experiment: Experiment::MonteCarlo(Paths::Acyclic) },
    Table { number: 4, size: Medium, experiment: Experiment::KBest { and_exact: false } },
    Table { number: 5, size: Medium, experiment: Experiment::MonteCarlo(Paths::Memo) },
    Table { number: 6, size: Large, experiment: Experiment::KBest { and_exact: false } },
    Table { number: 7, size: Large, experiment: Experiment::MonteCarlo(Paths::Memo) },
    Table { number: 8, size: Large, experiment: Experiment::ShortPaths },
    Table { number: 9, size: Medium, experiment: Experiment::Bounds },
    Table { number: 10, size: Medium, experiment: Experiment::Vectorised },
];

impl Table {
    /// Query by query, from easy to hard.
    pub(super) fn jobs(self, is_quick: bool) -> Vec<Job> {
        let deltas: &[f64] = if is_quick { &[0.1] } else { &[0.1, 0.05, 0.01] };
        let sampled = || deltas.iter().copied().map(Inference::MonteCarlo);
        let rows: Vec<(Paths, Inference)> = match self.experiment {
            Experiment::KBest { and_exact } => {
                let powers = (0..=10).filter(|power| !is_quick || [0, 3, 6].contains(power));
                let rows = powers.map(|power| Inference::KBest(1 << power));
                let rows = rows.chain(and_exact.then_some(Inference::Exact));
                rows.map(|row| (Paths::Acyclic, row)).collect()
            }
            Experiment::Bounds => {
                deltas.iter().map(|&delta| (Paths::Acyclic, Inference::Bounds(delta))).collect()
            }
            Experiment::MonteCarlo(paths) => sampled().map(|row| (paths, row)).collect(),
            Experiment::Vectorised => [Paths::RightRecursive, Paths::LeftRecursive]
                .map(|paths| (paths, Inference::MonteCarlo(if is_quick { 0.1 } else { 0.02 })))
                .into(),
            Experiment::ShortPaths => [2, 3]
                .map(Paths::Within)
                .into_iter()
                .flat_map(|paths| sampled().chain([Inference::Exact]).map(move |row| (paths, row)))
                .collect(),
        };
        let jobs = (0..PAIRS.len()).flat_map(|query| {
            rows.iter().map(move |&(paths, inference)| Job { paths, inference, query })
        });
        jobs.collect()
    }

    /// What the rows vary.
    pub(super) fn setting(self) -> &'static str {
        match self.experiment {
            Experiment::KBest { .. } => "k",
            Experiment::Vectorised => "recursion",
            _ => "δ",
        }
    }
}

/// A table that has been run on a network.
pub(super) struct Filled {
    pub table: Table,
    pub network: String,
    pub queries: [String; 3],
    pub cells: Vec<Cell>,
}

impl Filled {
    pub(super) fn title(&self) -> String {
        let subject = match self.table.experiment {
            Experiment::KBest { .. } => "k-probability",
            Experiment::Bounds => "bounds",
            Experiment::MonteCarlo(Paths::Memo) => "Monte Carlo over memopath/3",
            Experiment::MonteCarlo(_) => "Monte Carlo over path/3",
            Experiment::ShortPaths => "lenpath/4, sampled and exact,",
            Experiment::Vectorised => "Monte Carlo over a ground program",
        };
        format!("Table {}: {subject} on {}", self.table.number, self.network)
    }
}
