//! The time of the fastest peer, as measured in this run or as recorded in a `peers.tsv`.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;

use super::attempt::Attempt;
use crate::files;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Fastest {
    /// None if no peer finished. Then the seconds are the limit, which is less than they need.
    pub peer: Option<String>,
    pub seconds: f64,
}

/// Under each instance's name.
pub(super) type Recorded = BTreeMap<String, Fastest>;

impl Fastest {
    /// None if every peer refused, failed or was wrong.
    pub(super) fn among<'a>(attempts: impl IntoIterator<Item = &'a Attempt>) -> Option<Self> {
        Self::least(attempts.into_iter().filter_map(|attempt| {
            let peer = attempt.solved_in().map(|_| attempt.system.name().to_owned());
            (peer.is_some() || attempt.is_too_slow())
                .then_some(Self { peer, seconds: attempt.seconds })
        }))
    }

    fn least(times: impl Iterator<Item = Self>) -> Option<Self> {
        times.min_by(|a, b| {
            a.peer.is_none().cmp(&b.peer.is_none()).then(a.seconds.total_cmp(&b.seconds))
        })
    }

    /// What stands before a figure that is derived from this time.
    pub(super) fn sign(&self) -> &'static str {
        if self.peer.is_some() { "" } else { "> " }
    }
}

/// Empty if the directory has no `peers.tsv`.
pub(super) fn recorded(directory: &Path) -> Result<Recorded> {
    let path = directory.join("peers.tsv");
    if !path.exists() {
        return Ok(Recorded::new());
    }
    Ok(parse(&files::read(&path)?))
}

/// A cell is seconds, `>LIMIT`, `not run` after the last such limit, or any other text for a failure.
fn parse(text: &str) -> Recorded {
    let mut lines = text.lines();
    let peers: Vec<&str> = lines.next().unwrap_or_default().split('\t').skip(1).collect();
    let mut limits = vec![None; peers.len()];
    let row = |line: &str| {
        let mut cells = line.split('\t').map(str::trim);
        let name = cells.next()?;
        let times = cells.zip(&peers).zip(&mut limits).filter_map(|((cell, peer), limit)| {
            if let Ok(seconds) = cell.parse() {
                return Some(Fastest { peer: Some((*peer).to_owned()), seconds });
            }
            if cell != "not run" {
                *limit = Some(cell.strip_prefix('>')?.parse().ok()?);
            }
            Some(Fastest { peer: None, seconds: (*limit)? })
        });
        Some((name.to_owned(), Fastest::least(times)?))
    };
    lines.filter_map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_times_and_limits() {
        let recorded = parse(
            "program\tx\ty\na\t12.5\t3\nb\t>30\terror\nc\tnot run\t9\nd\tnot run\terror\ne\terror\tunsupported\n",
        );
        let found: Vec<_> =
            recorded.iter().map(|(name, f)| (&**name, f.peer.as_deref(), f.seconds)).collect();
        assert_eq!(
            found,
            [("a", Some("y"), 3.0), ("b", None, 30.0), ("c", Some("y"), 9.0), ("d", None, 30.0)]
        );
    }
}
