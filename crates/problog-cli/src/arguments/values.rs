//! Reading the values of flags.

use std::sync::Arc;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use problog::Backend;

/// The backends that a Cargo feature of the same name adds.
const OPTIONAL_BACKENDS: [&str; 2] = ["biodivine", "oxidd"];

pub(super) fn count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("expected a whole number, at least 1")
}

pub(crate) fn probability(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|value| (0.0..=1.0).contains(value));
    value.ok_or("expected a number from 0 to 1")
}

pub(super) fn factor(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|&value| value > 0.0 && value < 1.0);
    value.ok_or("expected a number above 0 and below 1")
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let value = text.parse().ok().and_then(|value| Duration::try_from_secs_f64(value).ok());
    value.ok_or("expected a number of seconds, such as 10 or 0.5")
}

pub(super) fn backend() -> impl TypedValueParser<Value = Arc<dyn Backend>> {
    PossibleValuesParser::new(OPTIONAL_BACKENDS).try_map(|name| {
        problog::backend_named(&name).ok_or_else(|| {
            format!("this build lacks that backend; install it again with `--features {name}`")
        })
    })
}
