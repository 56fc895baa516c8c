//! The table of modes, from which come the parser, the help and the completions.

mod best;
mod completions;
mod examples;
mod explain;
mod ground;
mod learning;
mod marginals;
mod run;
mod sample;
mod shell;

use std::env;
use std::ffi::OsStr;
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{Command, CommandFactory, FromArgMatches, Parser, Subcommand};

use self::best::{dt, map, mpe};
use self::learning::{learn, lfi};
pub(crate) use self::run::{Common, Format, Run, run};
use crate::arguments::Inference;
use crate::check::{self, Check};

/// Each is described by the comment on its flags.
#[derive(Subcommand)]
pub(crate) enum Mode {
    #[command(skip)]
    Marginals(marginals::Arguments),
    #[command(after_help = examples::CHECK)]
    Check(Check),
    #[command(after_help = examples::EXPLAIN)]
    Explain(explain::Arguments),
    #[command(after_help = examples::MPE)]
    Mpe(mpe::Arguments),
    #[command(after_help = examples::MAP)]
    Map(map::Arguments),
    #[command(after_help = examples::SAMPLE)]
    Sample(sample::Arguments),
    #[command(after_help = examples::DT)]
    Dt(dt::Arguments),
    #[command(after_help = examples::LFI)]
    Lfi(lfi::Arguments),
    #[command(after_help = examples::LEARN)]
    Learn(learn::Arguments),
    #[command(after_help = examples::GROUND)]
    Ground(ground::Arguments),
    #[command(after_help = examples::SHELL)]
    Shell(shell::Arguments),
    #[command(after_help = examples::COMPLETIONS)]
    Completions(completions::Arguments),
}

impl Mode {
    /// What the arguments ask for. Bad ones end the process with status 2, and `--help` with 0.
    pub(crate) fn of_arguments() -> Self {
        let mode = Self::parse().unwrap_or_else(|error| error.exit());
        match &mode {
            Self::Marginals(flags) => check_method(&flags.inference, None),
            Self::Shell(flags) => check_method(&flags.inference, Some("shell")),
            _ => {}
        }
        mode
    }

    pub(crate) fn run(&self) -> Result<ExitCode, problog::Error> {
        match self {
            Self::Marginals(flags) => marginals::run(flags),
            Self::Check(flags) => check::run(flags),
            Self::Explain(flags) => explain::run(flags),
            Self::Mpe(flags) => mpe::run(flags),
            Self::Map(flags) => map::run(flags),
            Self::Sample(flags) => sample::run(flags),
            Self::Dt(flags) => dt::run(flags),
            Self::Lfi(flags) => lfi::run(flags),
            Self::Learn(flags) => learn::run(flags),
            Self::Ground(flags) => ground::run(flags),
            Self::Shell(flags) => shell::run(flags),
            Self::Completions(flags) => completions::run(flags),
        }
    }

    fn parse() -> Result<Self, clap::Error> {
        let first = env::args_os().nth(1);
        let first = first.as_deref().and_then(OsStr::to_str).unwrap_or_default();
        if first != "help" && !Self::has_subcommand(first) {
            if let Some(message) = unknown_mode(first) {
                return Err(command().error(ErrorKind::InvalidSubcommand, message));
            }
            // The default mode starts without building the flags of the others.
            match marginals::Arguments::try_parse() {
                Err(error) if error.kind() == ErrorKind::DisplayHelp => {}
                parsed => return parsed.map(Self::Marginals),
            }
        }
        Self::from_arg_matches(&command().try_get_matches()?)
    }
}

/// The default mode, with all the others.
fn command() -> Command {
    let alone = marginals::Arguments::command();
    let about = alone.get_about().cloned().unwrap_or_default();
    Mode::augment_subcommands(alone)
        .about(about)
        .after_help(examples::MARGINALS)
        .subcommand_value_name("MODE")
        .subcommand_help_heading("Modes")
        .args_conflicts_with_subcommands(true)
        .propagate_version(true)
        .mut_subcommands(|mode| mode.allow_negative_numbers(true))
}

/// What to say of a first argument that looks like a mode, and is none.
fn unknown_mode(word: &str) -> Option<String> {
    if word == "bn" {
        let message =
            "ProbLog 2's `bn` mode is not implemented; for a file of that name, write ./bn";
        return Some(message.to_owned());
    }
    let is_word = !word.is_empty() && word.chars().all(char::is_alphabetic);
    let path = Path::new(word);
    if !is_word || path.exists() || path.with_extension("pl").exists() {
        return None;
    }
    let command = command();
    let names = command.get_subcommands().map(Command::get_name).chain(["help"]);
    let distance = |name: &str| strsim::osa_distance(&word.to_lowercase(), name);
    let near = names.filter(|name| distance(name) <= name.len() / 3).min_by_key(|n| distance(n))?;
    Some(format!("`{word}` is neither a mode nor a file; did you mean `problog {near}`?"))
}

/// Ends the process with status 2 if the flags make no method.
fn check_method(inference: &Inference, mode: Option<&str>) {
    let Err(error) = inference.method().check() else { return };
    let mut whole = command();
    whole.build();
    let usage = mode.and_then(|name| whole.find_subcommand(name)).cloned();
    usage
        .unwrap_or_else(marginals::Arguments::command)
        .error(ErrorKind::ValueValidation, error.message())
        .exit()
}
