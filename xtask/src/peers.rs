//! Finding the systems that we are compared with.

use std::io::ErrorKind;
use std::path::{self, Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

pub(crate) const SWI_PROLOG: &str = "swipl";
pub(crate) const NO_SWI_PROLOG: &str =
    "SWI-Prolog skipped: swipl is not installed (Debian: swi-prolog-nox)";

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

pub(crate) fn has_swi_prolog() -> Result<bool> {
    Ok(help(Path::new(SWI_PROLOG))?.is_some())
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
