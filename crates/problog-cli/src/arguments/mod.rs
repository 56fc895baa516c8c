//! The modes, and the flags of each.

mod examples;
mod ignored;
mod inference;
mod modes;
mod setting;
mod tables;
mod values;

use std::path::PathBuf;

use clap::{ArgAction, Args, Parser, ValueEnum};

pub(crate) use ignored::COMPILERS;
pub(crate) use inference::Inference;
pub(crate) use modes::{Mode, command};
pub(crate) use setting::{Setting, Threads, Timeout};
pub(crate) use tables::Tables;
pub(crate) use values::probability;

/// Computes the probabilities of queries to a ProbLog program.
#[derive(Parser)]
#[command(name = "problog", version)]
#[command(args_override_self = true, allow_negative_numbers = true, infer_long_args = true)]
pub(crate) struct Marginals {
    /// Separate models, or with --query or --combine one program; standard input if there is none,
    /// or for `-`
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Answer this goal, not the query/1 statements; `_` means "for some value"
    #[arg(short, long = "query", value_name = "GOAL")]
    pub queries: Vec<String>,

    /// Take all the files as one program
    #[arg(long)]
    pub combine: bool,

    #[command(flatten)]
    pub setting: Setting,

    #[command(flatten)]
    pub tables: Tables,

    #[command(flatten)]
    pub inference: Inference,

    #[command(flatten)]
    pub timeout: Timeout,

    /// How to print the answers
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    pub format: Format,

    /// Write the answers to this file
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,

    /// Report the strategy, the rounds of bounds, times, counts and memory on standard error
    #[arg(short = 'v', long, visible_alias = "verbose", action = ArgAction::Count)]
    #[arg(help_heading = "Output")]
    pub stats: u8,

    #[command(flatten)]
    _ignored: ignored::Marginals,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Prolog,
    Json,
}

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

/// Write the ground program that the queries and the evidence depend on
#[derive(Args)]
pub(crate) struct Ground {
    #[command(flatten)]
    pub question: Question,

    /// What to write [default: the extension of --output, or else pl]
    #[arg(long, value_enum)]
    pub format: Option<GroundFormat>,

    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Unroll positive cycles, as cnf always does
    #[arg(long)]
    pub break_cycles: bool,

    #[command(flatten)]
    pub setting: Setting,

    #[command(flatten)]
    pub tables: Tables,

    #[command(flatten)]
    pub timeout: Timeout,

    #[command(flatten)]
    _ignored: ignored::Ground,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum GroundFormat {
    /// A ProbLog program
    Pl,
    /// A graph for Graphviz
    Dot,
    /// DIMACS, with weights
    Cnf,
}

/// Ask questions one at a time; type `help.` there for more
#[derive(Args)]
pub(crate) struct Shell {
    /// Loaded first, as one program
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    #[command(flatten)]
    pub setting: Setting,

    #[command(flatten)]
    pub tables: Tables,

    #[command(flatten)]
    pub inference: Inference,
}
