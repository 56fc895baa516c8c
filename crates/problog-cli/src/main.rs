//! The `problog` command. `docs/command-line.md` describes it.

mod answers;
mod arguments;
mod check;
mod console;
mod destination;
mod diagnostic;
mod interrupt;
mod memory;
mod model;
mod modes;
mod number;
mod replacement;
mod statistics;
mod status;
mod warnings;
mod watchdog;

use std::io::{self, Write};
use std::process::ExitCode;

use modes::Mode;

fn main() -> ExitCode {
    Mode::of_arguments().run().unwrap_or_else(|error| {
        // If this fails, there is nowhere to say so.
        let _ = io::stderr().write_all(diagnostic::error(&error, None).as_bytes());
        ExitCode::FAILURE
    })
}
