//! `problog shell`: reads goals and clauses one at a time, from a terminal or a pipe.

mod command;
mod host;
mod input;
mod session;
mod solutions;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;
use problog::{Error, ErrorKind};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::arguments::{Inference, Setting};
use crate::console::{Console, Streams};
use input::Input;
use session::Session;

const GREETING: &str =
    concat!("% ProbLog in Rust ", env!("CARGO_PKG_VERSION"), ". Type `help.` for help.\n");
/// As a shell reports a process that SIGINT ended.
const INTERRUPTED: i32 = 128 + SIGINT;

/// Ask questions one at a time; type `help.` there for more
#[derive(Args)]
pub(crate) struct Arguments {
    /// Loaded first, as one program
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    setting: Setting,

    #[command(flatten)]
    pub inference: Inference,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    let stop = Arc::new(AtomicBool::new(false));
    let limits = arguments.setting.limits(None).stop_flag(Arc::clone(&stop));
    let method = arguments.inference.method();
    let console = Console::new(&arguments.setting, &limits, Streams::default(), Some(method));
    let mut input = Input::open();
    if input.is_interactive() {
        // A second Ctrl-C ends work that does not look at the flag, and the shell with it. Without
        // these handlers, the first does.
        let _ = flag::register_conditional_shutdown(SIGINT, INTERRUPTED, Arc::clone(&stop));
        let _ = flag::register(SIGINT, Arc::clone(&stop));
        console.print(GREETING)?;
    }

    let mut session = Session::new(arguments, &console, limits);
    // No command loads a table again, so there is no going on without it.
    if let Err(error) = session.load_tables(&arguments.setting.tables) {
        return Ok(console.report(&error));
    }
    let mut files = arguments.files.iter();
    loop {
        let ended = match files.next() {
            Some(file) => {
                let consulted = session.consult(file);
                if files.len() == 0 {
                    session.warn();
                }
                consulted
            }
            None => match input.next_clause(session.operators())? {
                Some(text) => session.obey(&text),
                None => return Ok(ExitCode::SUCCESS),
            },
        };
        console.status.end();
        stop.store(false, Ordering::Relaxed);
        if let Err(error) = ended {
            let status = console.report(&error);
            if error.exit_status().is_some() || error.kind() == ErrorKind::Output {
                return Ok(status);
            }
        }
    }
}
