//! Running the release binary, and the systems that it is compared with.

use std::io::ErrorKind;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub(crate) const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// Where ProbLog 2 is.
#[derive(clap::Args)]
pub(crate) struct ProbLog2 {
    /// ProbLog 2's command (pip install problog pysdd)
    #[arg(long = "problog2", value_name = "PATH", default_value = "problog")]
    command: PathBuf,
}

impl ProbLog2 {
    /// The command, or None with a message. The `problog` on the path may well be this project's.
    pub(crate) fn find(&self) -> Result<Option<PathBuf>> {
        let is_bare = self.command.components().count() == 1;
        let command = if is_bare { self.command.clone() } else { path::absolute(&self.command)? };
        if is_installed(&command)?
            && output(Command::new(&command).arg("--help"))?.contains("ProbLog 2.")
        {
            return Ok(Some(command));
        }
        println!("ProbLog 2 skipped: `{}` is not it; name it with --problog2", command.display());
        Ok(None)
    }
}

pub(crate) fn is_installed(command: &Path) -> Result<bool> {
    match Command::new(command).arg("--help").output() {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(false),
        started => {
            started.map(|_| true).with_context(|| format!("cannot run {}", command.display()))
        }
    }
}

/// Builds the release binary as a user would, and asks Cargo where it is.
pub(crate) fn build_binary() -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(WORKSPACE).args(["build", "--release", "--quiet", "--package=problog-cli"]);
    let messages = output(cargo.arg("--message-format=json-render-diagnostics"))?;
    let executable = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    };
    messages.lines().find_map(executable).context("Cargo built no binary")
}

pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{command:?} ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
