//! Where the results go.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use problog::{Error, ErrorKind};

#[derive(Default)]
pub(crate) enum Destination {
    #[default]
    StandardOutput,
    File(File, PathBuf),
}

impl Destination {
    /// A file is made at once, so that a bad path shows before the work is done.
    pub(crate) fn open(path: Option<&Path>, inputs: &[PathBuf]) -> Result<Self, Error> {
        let Some(path) = path else { return Ok(Self::StandardOutput) };
        // A terminal may well be both.
        if path.is_file() || !path.exists() {
            check_apart(path, inputs, &[])?;
        }
        let file = File::create(path).map_err(|cause| unwritable(path, &cause))?;
        Ok(Self::File(file, path.to_owned()))
    }

    /// Whether someone who reads only this would miss what goes to standard error.
    pub(crate) fn misses_errors(&self) -> bool {
        match self {
            Self::StandardOutput => !io::stdout().is_terminal() && !are_streams_joined(),
            Self::File(..) => true,
        }
    }
}

/// Refuses to write over one of the `inputs`, whose `.pl` may be left out, or of the other `outputs`.
pub(crate) fn check_apart(
    path: &Path,
    inputs: &[PathBuf],
    outputs: &[PathBuf],
) -> Result<(), Error> {
    let target = resolved(path);
    let is_same = |other: &PathBuf| resolved(other) == target;
    let is_meant = |input: &PathBuf| !input.is_file() && is_same(&input.with_added_extension("pl"));
    let what = if inputs.iter().any(|input| is_same(input) || is_meant(input)) {
        "one of the inputs"
    } else if outputs.iter().any(is_same) {
        "another output"
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::Output, format!("cannot write to {}: it is {what}", path.display())))
}

/// The one spelling of a file, which need not exist.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    let within_parent = || {
        let parent = Path::new(".").join(path.parent()?).canonicalize().ok()?;
        Some(parent.join(path.file_name()?))
    };
    path.canonicalize().ok().or_else(within_parent).unwrap_or_else(|| path.to_owned())
}

pub(crate) fn unwritable(path: &Path, cause: &io::Error) -> Error {
    Error::new(ErrorKind::Output, format!("cannot write to {}: {cause}", path.display()))
}

/// As after `2>&1`.
#[cfg(unix)]
fn are_streams_joined() -> bool {
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;

    let identity = |stream: BorrowedFd| {
        let metadata = File::from(stream.try_clone_to_owned().ok()?).metadata().ok()?;
        Some((metadata.dev(), metadata.ino()))
    };
    identity(io::stdout().as_fd()) == identity(io::stderr().as_fd())
}

#[cfg(not(unix))]
fn are_streams_joined() -> bool {
    false
}
