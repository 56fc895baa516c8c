//! A file that is written whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use problog::Error;

use crate::destination::{check_apart, resolved, unwritable};

pub(crate) struct Replacement {
    /// As the user wrote it.
    path: PathBuf,
    /// The file behind any links.
    target: PathBuf,
}

impl Replacement {
    /// Tries the path out, and leaves no trace. It may be none of the `inputs` or the other `outputs`.
    pub(crate) fn new(path: &Path, inputs: &[PathBuf], outputs: &[PathBuf]) -> Result<Self, Error> {
        let replacement = Self { path: path.to_owned(), target: resolved(path) };
        if !replacement.is_stream() {
            check_apart(path, inputs, outputs)?;
        }
        replacement.probe().map_err(|cause| unwritable(path, &cause))?;
        Ok(replacement)
    }

    fn probe(&self) -> io::Result<()> {
        if self.target.is_dir() || self.path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if self.is_stream() {
            return Ok(());
        }
        if self.target.exists() {
            File::options().append(true).open(&self.target)?;
        }
        fs::remove_file(self.create_draft()?.1)
    }

    /// A pipe or a device must not be replaced, and neither must what a descriptor leads to.
    fn is_stream(&self) -> bool {
        let is_descriptor =
            ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|d| self.path.starts_with(d));
        is_descriptor || self.target.metadata().is_ok_and(|metadata| !metadata.is_file())
    }

    /// In the same directory, since only there is renaming atomic.
    fn create_draft(&self) -> io::Result<(File, PathBuf)> {
        self.target.file_name().ok_or(io::ErrorKind::InvalidFilename)?;
        let path = self.target.with_file_name(format!(".problog-{}.tmp", std::process::id()));
        Ok((File::create_new(&path)?, path))
    }

    pub(crate) fn write(&self, text: &str) -> Result<(), Error> {
        // Opened anew, it would have a position of its own, and the results would overwrite this.
        let written = if self.path == Path::new("/dev/stdout") {
            io::stdout().write_all(text.as_bytes())
        } else if self.is_stream() {
            let stream = File::options().append(true).open(&self.path);
            stream.and_then(|mut stream| stream.write_all(text.as_bytes()))
        } else {
            self.replace(text)
        };
        written.map_err(|cause| unwritable(&self.path, &cause))
    }

    fn replace(&self, text: &str) -> io::Result<()> {
        let (mut file, draft) = self.create_draft()?;
        let mut finish = || {
            if let Ok(old) = self.target.metadata() {
                file.set_permissions(old.permissions())?;
            }
            file.write_all(text.as_bytes())?;
            file.sync_all()?;
            fs::rename(&draft, &self.target)
        };
        finish().inspect_err(|_| _ = fs::remove_file(&draft))
    }
}
