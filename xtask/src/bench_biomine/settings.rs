//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use super::stand_ins::Size;
use super::tables::{TABLES, Table};
use crate::duration::seconds;

#[derive(clap::Args)]
pub(crate) struct Settings {
    /// The paper's tables 1 to 8, 9 for bounds on Medium, and 10 for vectorised sampling [default: all]
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=10))]
    tables: Vec<u8>,
    /// The library for decision diagrams
    #[arg(long, value_name = "NAME", value_parser = backend)]
    pub(super) backend: Option<String>,
    /// The time that each system gets for a cell [default: 60, or 1 with --quick]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Run a few rows of each table, and leave out the large network
    #[arg(long)]
    pub(super) quick: bool,
    /// Leave out the SWI-Prolog yardstick
    #[arg(long)]
    pub(super) no_swi_prolog: bool,
    /// Leave out the rows that sample
    #[arg(long)]
    pub(super) no_sampling: bool,
    /// Use this network: a .pl file of link/2, or source, target and probability between tabs
    #[arg(long, value_name = "FILE", requires = "nodes")]
    pub(super) network: Option<PathBuf>,
    /// The three nodes of that network that the queries connect
    #[arg(long, num_args = 3, value_names = ["A", "B", "C"], requires = "network")]
    #[arg(action = clap::ArgAction::Set)]
    pub(super) nodes: Vec<String>,
    /// Where the Markdown, JSON and SVG go [default: target/biomine]
    #[arg(long, value_name = "DIRECTORY")]
    pub(super) output: Option<PathBuf>,
    /// Only write the stand-ins, their query nodes and the path predicates
    #[arg(long, value_name = "DIRECTORY", exclusive = true)]
    pub(super) write_networks: Option<PathBuf>,
    #[arg(long, hide = true, num_args = 2, value_names = ["FILE", "GOAL"], exclusive = true)]
    pub(super) only_load: Vec<String>,
}

fn backend(name: &str) -> Result<String, String> {
    let names: Vec<_> = problog::backends().iter().map(|known| known.name().to_owned()).collect();
    let known = names.iter().find(|known| *known == name).cloned();
    known.ok_or_else(|| format!("expected one of {}", names.join(", ")))
}

impl Settings {
    pub(super) fn time_limit(&self) -> Duration {
        self.time_limit.unwrap_or(Duration::from_secs(if self.quick { 1 } else { 60 }))
    }

    pub(super) fn tables(&self) -> Vec<Table> {
        let is_chosen = |table: &Table| match &self.network {
            _ if !self.tables.is_empty() => self.tables.contains(&table.number),
            // On one network the others would repeat these.
            Some(_) => [1, 2, 3, 5, 8, 10].contains(&table.number),
            None => !(self.quick && table.size == Size::Large),
        };
        let has_rows = |table: &Table| {
            !self.no_sampling || table.jobs(self.quick).iter().any(|job| !job.is_sampled())
        };
        TABLES.into_iter().filter(is_chosen).filter(has_rows).collect()
    }
}
