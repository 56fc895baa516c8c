//! The `problog` command. `docs/command-line.md` describes it.

mod answers;
mod arguments;
mod console;
mod diagnostic;
mod memory;
mod number;
mod run;
mod statistics;
mod status;
mod watchdog;

use std::process::ExitCode;

fn main() -> ExitCode {
    run::run(&arguments::Arguments::read())
}
