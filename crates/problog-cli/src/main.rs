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
mod modes;
mod number;
mod replacement;
mod shell;
mod statistics;
mod status;
mod watchdog;

use std::env;
use std::io::{self, Write};
use std::process::ExitCode;

use arguments::{Marginals, Shell};
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

/// The arguments after the mode. Bad ones end the process with status 2.
fn flags<P: Parser>() -> P {
    P::parse_from(env::args_os().skip(1))
}

fn main() -> ExitCode {
    let mode = env::args_os().nth(1);
    let ended = match mode.as_ref().and_then(|mode| mode.to_str()) {
        Some("explain") => modes::explain::run(&flags()),
        Some("mpe") => modes::best::mpe(&flags()),
        Some("map") => modes::best::map(&flags()),
        Some("sample") => modes::sample::run(&flags()),
        Some("dt") => modes::best::dt(&flags()),
        Some("lfi") => modes::lfi::run(&flags()),
        Some("learn") => modes::learn::run(&flags()),
        Some("ground") => ground::run(&flags()),
        Some("shell") => {
            let arguments: Shell = flags();
            arguments::check::<Shell>(&arguments.inference);
            shell::run(&arguments)
        }
        Some("bn") => {
            let message =
                "ProbLog 2's `bn` mode is not implemented; for a file of that name, write ./bn";
            Marginals::command().error(ErrorKind::InvalidSubcommand, message).exit()
        }
        _ => {
            let arguments = Marginals::parse();
            arguments::check::<Marginals>(&arguments.inference);
            marginals::run(&arguments)
        }
    };
    ended.unwrap_or_else(|error| {
        // If this fails, there is nowhere to say so.
        let _ = io::stderr().write_all(diagnostic::error(&error, None).as_bytes());
        ExitCode::FAILURE
    })
}
