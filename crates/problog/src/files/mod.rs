//! Programs and tables in files.

mod gzip;
mod text;

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use problog_engine::{Error, ErrorKind, Host, Limits, Location, Program, Source};

use self::gzip::{GZIP, Members};
use self::text::{NotText, decode, is_binary};
use crate::table::Table;
use crate::{Solver, new_program};

const HEAD: u64 = 1 << 16;

/// The program in a file, with [`Files`] as its host.
pub fn load(path: impl AsRef<Path>) -> Result<Program, Error> {
    let files = Arc::new(Files::default());
    let mut program = new_program(&Solver::default());
    program.set_host(files.clone());
    files.load(&mut program, path)?;
    Ok(program)
}

/// A [`Host`] over the file system, standard output and standard error.
///
/// A consulted path is relative to the file that consults it, and may leave out `.pl`. A file keeps
/// the name under which it was first opened, so it is loaded once however it is spelt later.
#[derive(Debug, Default)]
pub struct Files {
    limits: Limits,
    /// The first spelling of each canonical path.
    spellings: Mutex<HashMap<PathBuf, PathBuf>>,
}

impl Files {
    /// Files that are read and loaded within these limits.
    pub fn new(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    /// Adds a file to a program, unless the program has it. What the file consults is found by the
    /// program's host, which should be this one or pass [`Host::read`] on to it.
    pub fn load(&self, program: &mut Program, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = self.find(path.as_ref());
        let name = path.to_string_lossy();
        if program.has_loaded(&name) {
            return Ok(());
        }
        program.load_source(self.open(&path)?, &self.limits)
    }

    /// The text of a program's file, under the name that [`Self::load`] gives it.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Source, Error> {
        let path = self.find(path.as_ref());
        let name = path.to_string_lossy();
        self.source(&name, File::open(&path).map_err(|cause| unreadable(&name, &cause))?)
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Reads a stream to its end, as UTF-8, UTF-16 or Windows-1252. Errors call it `name`.
    pub fn source(&self, name: &str, stream: impl Read) -> Result<Source, Error> {
        let bytes = self.bytes(stream).map_err(|cause| unreadable(name, &cause))?;
        Ok(Source::new(name, decode(bytes).map_err(|fault| not_text(name, &fault))?.0))
    }

    /// Adds the rows of a file to a program. The file is UTF-8, UTF-16 or, with a warning to the
    /// program's host, Windows-1252. It may be compressed with gzip.
    pub fn load_table(
        &self,
        program: &mut Program,
        table: &Table,
        path: impl AsRef<Path>,
    ) -> Result<(), Error> {
        let text = self.table_file(program, path.as_ref())?;
        table.load(program, &path.as_ref().to_string_lossy(), &text, &self.limits)
    }

    pub(crate) fn table_file(&self, program: &Program, path: &Path) -> Result<String, Error> {
        let name = path.to_string_lossy();
        self.table_text(
            program,
            &name,
            File::open(path).map_err(|cause| unreadable(&name, &cause))?,
        )
    }

    /// Reads a stream to its end, as [`Self::load_table`] reads a file. Errors call it `name`.
    pub fn table_text(
        &self,
        program: &Program,
        name: &str,
        stream: impl Read,
    ) -> Result<String, Error> {
        let bytes = self.unpacked(stream).map_err(|cause| unreadable(name, &cause))?;
        let (text, guess) = decode(bytes).map_err(|fault| not_text(name, &fault))?;
        if let Some(at) = guess {
            let message = "the table is not UTF-8, and is read as Windows-1252";
            program.host().warn(message, Some(&Location::new(name, &text, at..at + 1)));
        }
        Ok(text)
    }

    fn unpacked(&self, stream: impl Read) -> io::Result<Vec<u8>> {
        let bytes = self.bytes(stream)?;
        if bytes.starts_with(GZIP) { self.bytes(Members::of(&bytes)) } else { Ok(bytes) }
    }

    /// A stream may never end, so this stops at the memory limit, or after a start that is not text.
    fn bytes(&self, stream: impl Read) -> io::Result<Vec<u8>> {
        let mut stream = stream.take(self.limits.memory_left().map_or(u64::MAX, |n| n as u64));
        let mut bytes = Vec::new();
        let has_more = stream.by_ref().take(HEAD).read_to_end(&mut bytes)? as u64 == HEAD;
        if has_more && (bytes.starts_with(GZIP) || !is_binary(&bytes)) {
            stream.read_to_end(&mut bytes)?;
        }
        if stream.limit() == 0 {
            return Err(io::Error::new(io::ErrorKind::OutOfMemory, "the memory limit was reached"));
        }
        Ok(bytes)
    }

    /// The first spelling of the file that `path` means.
    fn find(&self, path: &Path) -> PathBuf {
        let extended = path.with_added_extension("pl");
        let path = if !path.is_file() && extended.is_file() { extended } else { path.to_owned() };
        // A pipe has no canonical path, and for a missing file, opening it gives the error.
        let Ok(canonical) = path.canonicalize() else { return path };
        let mut spellings = self.spellings.lock().unwrap_or_else(PoisonError::into_inner);
        spellings.entry(canonical).or_insert(path).clone()
    }
}

fn not_text(name: &str, fault: &NotText) -> Error {
    Error::new(ErrorKind::Parse, format!("cannot read {name}: {fault}"))
        .with_help(fault.help())
        .at(fault.location(name).as_ref())
}

fn unreadable(name: &str, cause: &io::Error) -> Error {
    let kind = match cause.kind() {
        io::ErrorKind::OutOfMemory => ErrorKind::OutOfMemory,
        _ => ErrorKind::Consult,
    };
    Error::new(kind, format!("cannot read {name}: {cause}"))
}

impl Host for Files {
    fn write(&self, text: &str) -> io::Result<()> {
        io::stdout().write_all(text.as_bytes())
    }

    fn write_error(&self, text: &str) -> io::Result<()> {
        io::stderr().write_all(text.as_bytes())
    }

    fn warn(&self, message: &str, location: Option<&Location>) {
        let place = location.map(|location| format!(" at {location}")).unwrap_or_default();
        // A warning that cannot be shown is no reason to stop.
        let _ = self.write_error(&format!("warning: {message}{place}\n"));
    }

    fn read(&self, path: &str, from: &str) -> io::Result<Source> {
        if path.ends_with(".py") {
            let refusal = "a program cannot run Python files";
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, refusal));
        }
        let path = self.find(&self.locate(path, from)?);
        let (text, _) = decode(self.bytes(File::open(&path)?)?)
            .map_err(|fault| io::Error::new(io::ErrorKind::InvalidData, fault))?;
        Ok(Source::new(path.to_string_lossy(), text))
    }

    fn locate(&self, path: &str, from: &str) -> io::Result<PathBuf> {
        Ok(Path::new(from).parent().unwrap_or(Path::new("")).join(path))
    }
}
