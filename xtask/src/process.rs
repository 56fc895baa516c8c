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
        let found = find(&self.command, "ProbLog 2.")?;
        if found.is_none() {
            println!(
                "ProbLog 2 skipped: `{}` is not it; run `pip install problog pysdd` in a virtual \
                 environment, and name its bin/problog with --problog2",
                self.command.display()
            );
        }
        Ok(found)
    }
}

/// Where aspmc is.
#[derive(clap::Args)]
pub(crate) struct Aspmc {
    /// aspmc's command (pip install aspmc)
    #[arg(long, value_name = "PATH", default_value = "aspmc")]
    aspmc: PathBuf,
}

impl Aspmc {
    /// The command, or None with a message.
    pub(crate) fn find(&self) -> Result<Option<PathBuf>> {
        let found = find(&self.aspmc, "aspmc version")?;
        if found.is_none() {
            println!(
                "aspmc skipped: `{}` is not it; run `pip install aspmc` in a virtual environment, \
                 and name its bin/aspmc with --aspmc",
                self.aspmc.display()
            );
        }
        Ok(found)
    }
}

/// The command in a form that runs from any directory, if its help has the given text.
fn find(command: &Path, title: &str) -> Result<Option<PathBuf>> {
    let is_bare = command.components().count() == 1;
    let command = if is_bare { command.to_owned() } else { path::absolute(command)? };
    Ok(help(&command)?.is_some_and(|help| help.contains(title)).then_some(command))
}

pub(crate) fn is_installed(command: &Path) -> Result<bool> {
    Ok(help(command)?.is_some())
}

fn help(command: &Path) -> Result<Option<String>> {
    match Command::new(command).arg("--help").output() {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
        started => {
            let output = started.with_context(|| format!("cannot run {}", command.display()))?;
            Ok(Some(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned()))
        }
    }
}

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
