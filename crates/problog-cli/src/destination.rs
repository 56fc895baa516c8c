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
        let existing = path.canonicalize().ok().filter(|path| path.is_file());
        if existing.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == existing) {
            let message = format!("cannot write to {}: it is one of the inputs", path.display());
            return Err(Error::new(ErrorKind::Output, message));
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
