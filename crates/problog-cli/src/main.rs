//! The `problog` command. `docs/command-line.md` describes it.

mod answers;
mod arguments;
mod console;
mod destination;
mod diagnostic;
mod ground;
mod interrupt;
mod marginals;
mod memory;
mod model;
mod number;
mod shell;
mod statistics;
mod status;
mod watchdog;

use std::io::{self, Write};
use std::process::ExitCode;

use arguments::Mode;

fn main() -> ExitCode {
    let ended = match Mode::read() {
        Mode::Marginals(arguments) => marginals::run(&arguments),
        Mode::Ground(arguments) => ground::run(&arguments),
        Mode::Shell(arguments) => shell::run(&arguments),
    };
    ended.unwrap_or_else(|error| {
        // If this fails, there is nowhere to say so.
        let _ = io::stderr().write_all(diagnostic::error(&error, None).as_bytes());
        ExitCode::FAILURE
    })
}
