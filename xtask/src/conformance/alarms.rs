//! Sound programs, about which `Program::check` must not warn.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::programs;
use crate::expected::Expected;
use crate::{exact, files};

/// The name and the path of ProbLog 2's programs that have answers, and of the benchmarks.
pub(super) fn list(directory: &Path) -> Result<Vec<(String, PathBuf)>> {
    let mut sound = Vec::new();
    for (name, path) in programs::list_in(&directory.join("conformance"), &["problog2"])? {
        if matches!(Expected::parse(&files::read(&path)?)?, Expected::Answers(_)) {
            sound.push((name, path));
        }
    }
    let benchmarks = directory.join("benchmarks");
    for family in files::entries(&benchmarks)?.iter().filter(|entry| entry.path().is_dir()) {
        sound.extend(programs::list_in(&benchmarks, &[&family.file_name().to_string_lossy()])?);
    }
    Ok(sound.into_iter().map(|(name, path)| (format!("warnings/{name}"), path)).collect())
}

pub(super) fn check(path: &Path) -> Result<()> {
    let warnings = exact::load(path, &exact::limits())?.check(&[]);
    let alarms = warnings.iter().filter(|warning| !warning.kind().is_note());
    let alarms: Vec<String> = alarms.map(ToString::to_string).collect();
    ensure!(alarms.is_empty(), "{}", alarms.join("; "));
    Ok(())
}
