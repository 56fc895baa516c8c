//! The output, warnings and files of a program, through a `problog_rs._host.Host`.

use std::io;
use std::path::PathBuf;

use problog::{Files, Location, Source};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::interrupt;

pub(crate) struct Host(pub Py<PyAny>);

impl Host {
    /// The program hears of an `OSError`. Any other exception ends it.
    fn call<T>(&self, call: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> io::Result<T> {
        Python::attach(|py| {
            call(self.0.bind(py)).map_err(|raised| match raised.is_instance_of::<PyOSError>(py) {
                true => io::Error::other(raised.value(py).to_string()),
                false => io::Error::other(interrupt::raise(raised)),
            })
        })
    }
}

impl problog::Host for Host {
    fn write(&self, text: &str) -> io::Result<()> {
        self.call(|host| host.call_method1("write", (text,)).map(drop))
    }

    fn write_error(&self, text: &str) -> io::Result<()> {
        self.call(|host| host.call_method1("write_error", (text,)).map(drop))
    }

    fn warn(&self, message: &str, location: Option<&Location>) {
        let place = location.map(|location| (location.file(), location.line()));
        // An exception is kept for the caller.
        _ = self.call(|host| host.call_method1("warn", (message, place)).map(drop));
    }

    fn read(&self, path: &str, from: &str) -> io::Result<Source> {
        let (name, bytes): (String, PyBackedBytes) =
            self.call(|host| host.call_method1("consult", (path, from))?.extract())?;
        Files::default().source(&name, &*bytes).map_err(io::Error::other)
    }

    fn locate(&self, path: &str, from: &str) -> io::Result<PathBuf> {
        self.call(|host| host.call_method1("locate", (path, from))?.extract())
    }
}
