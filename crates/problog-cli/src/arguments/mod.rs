//! The flags that several modes take.

mod inference;
mod setting;
mod tables;
mod values;

use std::path::PathBuf;

use clap::Args;

pub(crate) use inference::Inference;
pub(crate) use setting::{Setting, Threads, Timeout};
pub(crate) use tables::Tables;
pub(crate) use values::probability;

/// The values of ProbLog 2's `--knowledge`, which changes no answer.
pub(crate) const COMPILERS: [&str; 8] =
    ["sdd", "sddx", "bdd", "nnf", "ddnnf", "kbest", "fsdd", "fbdd"];

// One program, and what to ask of it.
#[derive(Args)]
pub(crate) struct Question {
    /// One program; standard input if there is none, or for `-`
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Ask about this goal, not the query/1 statements; `_` means "for some value"
    #[arg(short, long = "query", value_name = "GOAL")]
    pub queries: Vec<String>,
}
