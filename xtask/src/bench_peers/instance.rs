//! A program to run, and the directories that hold such programs.

use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::answers::{Answers, Originals};
use crate::expected::Expected;
use crate::files::{self, entries};

pub(super) struct Instance {
    /// Such as `smokers/people_10.pl`.
    pub name: String,
    pub path: PathBuf,
    /// Instances of one model must have equal answers.
    pub model: String,
    pub originals: Originals,
    pub stored: Option<Answers>,
    pub has_evidence: bool,
}

impl Instance {
    pub(super) fn read(root: &Path, name: &str, originals: Originals) -> Result<Self> {
        let path = path::absolute(root.join(name))?;
        let unreadable = || format!("cannot read {}", path.display());
        let text = files::read(&path)?;
        let stored = match Expected::parse(&text).with_context(unreadable)? {
            Expected::Error(error) => bail!("{name} expects the error {error}, and no answers"),
            Expected::Answers(answers) if answers.is_empty() => None,
            Expected::Answers(answers) => {
                Some(Answers::new(answers, &originals).with_context(unreadable)?)
            }
        };
        let has_evidence = text.lines().any(|line| line.trim_start().starts_with("evidence("));
        let name = name.to_owned();
        Ok(Self { model: name.clone(), name, path, originals, stored, has_evidence })
    }
}

/// Names that differ only in a final `_NUMBER` are one series of growing size. Any other name is a
/// series by itself.
pub(super) fn series_and_size(name: &str) -> (&str, u64) {
    let parts = name.strip_suffix(".pl").and_then(|stem| stem.rsplit_once('_'));
    parts.and_then(|(series, size)| Some((series, size.parse().ok()?))).unwrap_or((name, 0))
}

/// The names of the programs in the subdirectories, each series by rising size.
pub(super) fn list(directory: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for family in entries(directory)?.iter().filter(|entry| entry.path().is_dir()) {
        for file in entries(&family.path())? {
            names.push(format!("{}/{}", family.file_name().display(), file.file_name().display()));
        }
    }
    names.retain(|name| name.ends_with(".pl"));
    names.sort_by(|a, b| series_and_size(a).cmp(&series_and_size(b)));
    Ok(names)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn lists_each_series_by_size() {
        let directory = tempfile::tempdir().unwrap();
        fs::create_dir(directory.path().join("f")).unwrap();
        for name in ["f/side_10.pl", "f/side_9.pl", "f/net2.pl", "f/notes.txt", "peers.tsv"] {
            fs::write(directory.path().join(name), "").unwrap();
        }
        let names = list(directory.path()).unwrap();
        let found: Vec<_> = names.iter().map(|name| series_and_size(name)).collect();
        assert_eq!(found, [("f/net2.pl", 0), ("f/side", 9), ("f/side", 10)]);
    }
}
