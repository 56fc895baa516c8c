//! `problog completions`: writes the script with which a shell completes the command.
//!
//! clap_complete knows no command that takes either a mode or files. So its script is followed by a
//! few lines in the shell's language, in which `MODES` stands for the names of the modes.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Args, Command};
use clap_complete::Shell;
use problog::{Error, ErrorKind};

/// Write the script with which a shell completes modes, flags and files
#[derive(Args)]
pub(crate) struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

pub(crate) fn run(flags: &Arguments) -> Result<ExitCode, Error> {
    match io::stdout().write_all(script(flags.shell).as_bytes()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(ErrorKind::Output, format!("cannot write the script: {cause}")))
        }
        _ => Ok(ExitCode::SUCCESS),
    }
}

fn script(shell: Shell) -> String {
    let command = super::command();
    let generate = |mut command: Command, name: &str| {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut command, name, &mut script);
        String::from_utf8_lossy(&script).into_owned()
    };
    let modes = || command.get_subcommands().map(visible);
    let generated = match shell {
        // With two colons, zsh would offer no flag after a file.
        Shell::Zsh => format!(
            "#compdef problog\n\n{}\n{}",
            generate(visible(&command), "problog-default"),
            generate(Command::new("problog").subcommands(modes()), "problog-modes"),
        )
        .replace("'*::", "'*:"),
        _ => generate(visible(&command).subcommands(modes()), "problog"),
    };
    let ending = match shell {
        Shell::Bash => include_str!("ending.bash"),
        Shell::Elvish => include_str!("ending.elv"),
        Shell::Fish => include_str!("ending.fish"),
        Shell::Zsh => include_str!("ending.zsh"),
        _ => "",
    };
    let names: Vec<&str> = command.get_subcommands().map(Command::get_name).collect();
    format!("{generated}\n{}", ending.replace("MODES", &format!("{} help", names.join(" "))))
}

/// A command without its modes, and without the hidden flags, which the shells would offer.
fn visible(command: &Command) -> Command {
    // Names have to be static.
    Command::new(&*command.get_name().to_owned().leak())
        .about(command.get_about().cloned().unwrap_or_default())
        .version(env!("CARGO_PKG_VERSION"))
        .args(command.get_arguments().filter(|flag| !flag.is_hide_set()))
}
