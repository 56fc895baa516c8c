//! The modes, and the flags of each.

mod ignored;
mod inference;
mod setting;
mod tables;
mod values;

use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{ArgAction, CommandFactory, Parser, ValueEnum};

pub(crate) use ignored::COMPILERS;
pub(crate) use inference::Inference;
pub(crate) use setting::{Setting, Threads, Timeout};
pub(crate) use tables::Tables;
pub(crate) use values::probability;

const MODES: &str = "\
Modes, as the first argument (write a file of such a name as ./ground):
  explain  Show the likeliest proofs, and the facts that matter most
  mpe      Find the likeliest world, given the evidence
  map      Find the likeliest values of the queries together
  sample   Draw worlds, given the evidence
  dt       Find the decisions of the greatest expected utility
  lfi      Learn probabilities from partly observed examples
  learn    Learn probabilities from those of queries
  ground   Write the ground program as ProbLog, DOT or weighted CNF
  shell    Ask questions interactively";

/// Computes the probabilities of queries to a ProbLog program.
#[derive(Parser)]
#[command(name = "problog", version, after_help = MODES)]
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

/// Writes the part of the ground program that the queries and the evidence depend on.
#[derive(Parser)]
#[command(name = "problog ground", bin_name = "problog ground", version)]
#[command(args_override_self = true, allow_negative_numbers = true, infer_long_args = true)]
pub(crate) struct Ground {
    /// One program; standard input if there is none, or for `-`
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Ground this goal, not the query/1 statements
    #[arg(short, long = "query", value_name = "GOAL")]
    pub queries: Vec<String>,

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

/// Reads goals and clauses one at a time. Type `help.` there for more.
#[derive(Parser)]
#[command(name = "problog shell", bin_name = "problog shell", version)]
#[command(args_override_self = true, allow_negative_numbers = true)]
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

/// Ends the process with status 2 if the flags make no method.
pub(crate) fn check<C: CommandFactory>(inference: &Inference) {
    if let Err(error) = inference.method().check() {
        C::command().error(ErrorKind::ValueValidation, error.message()).exit();
    }
}
