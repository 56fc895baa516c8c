//! The `problog` command. `docs/command-line.md` describes it.

mod answers;
mod arguments;
mod check;
mod completions;
mod console;
mod destination;
mod diagnostic;
mod ground;
mod interrupt;
mod marginals;
mod memory;
mod model;
mod modes;
mod number;
mod replacement;
mod shell;
mod statistics;
mod status;
mod warnings;
mod watchdog;

use std::io::{self, Write};
use std::process::ExitCode;

use arguments::Mode;

fn main() -> ExitCode {
    let ended = match &Mode::of_arguments() {
        Mode::Marginals(flags) => marginals::run(flags),
        Mode::Explain(flags) => modes::explain::run(flags),
        Mode::Mpe(flags) => modes::best::mpe(flags),
        Mode::Map(flags) => modes::best::map(flags),
        Mode::Sample(flags) => modes::sample::run(flags),
        Mode::Dt(flags) => modes::best::dt(flags),
        Mode::Lfi(flags) => modes::lfi::run(flags),
        Mode::Learn(flags) => modes::learn::run(flags),
        Mode::Check(flags) => check::run(flags),
        Mode::Ground(flags) => ground::run(flags),
        Mode::Shell(flags) => shell::run(flags),
        Mode::Completions(flags) => completions::run(flags),
    };
    ended.unwrap_or_else(|error| {
        // If this fails, there is nowhere to say so.
        let _ = io::stderr().write_all(diagnostic::error(&error, None).as_bytes());
        ExitCode::FAILURE
    })
}
