//! Building the command, and running a process.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::files::WORKSPACE;

/// Builds the release binary as a user would.
pub(crate) fn build_binary() -> Result<PathBuf> {
    build(&["--release", "--package=problog-cli"])
}

/// The binary that the workspace's tests have built already, if they have run.
#[cfg(unix)]
pub(crate) fn build_dev_binary() -> Result<PathBuf> {
    build(&["--workspace", "--all-features", "--test=command_line"])
}

/// Asks Cargo where the command is.
fn build(selection: &[&str]) -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(WORKSPACE).args(["build", "--quiet"]).args(selection);
    let messages = output(cargo.arg("--message-format=json-render-diagnostics"))?;
    let executable = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        let is_command = message["target"]["name"] == "problog";
        message["executable"].as_str().filter(|_| is_command).map(PathBuf::from)
    };
    messages.lines().find_map(executable).context("Cargo built no binary")
}

pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{command:?} ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
