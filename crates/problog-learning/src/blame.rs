//! Tracing an error back to an example.

use problog_engine::{Error, Goal, Location, internal};

/// The error with its example named, and at the example's place unless it has one of its own.
pub(crate) fn in_example(name: &str, location: Option<&Location>, error: Error) -> Error {
    if error.kind().is_limit() || error.exit_status().is_some() {
        return error;
    }
    let place = location.filter(|_| error.location().is_some());
    let place = place.map(|at| format!(" ({}:{})", at.file(), at.line())).unwrap_or_default();
    internal::with_prefix(error, &format!("in example {name}{place}, ")).at(location)
}

/// The position of the first of `count` things that `fails` together with those before it.
fn first_failing(
    count: usize,
    fails: impl Fn(usize) -> Result<bool, Error>,
) -> Result<usize, Error> {
    let (mut low, mut high) = (0, count.saturating_sub(1));
    while low < high {
        let middle = low.midpoint(high);
        if fails(middle)? { high = middle } else { low = middle + 1 }
    }
    Ok(low)
}

/// The position of the goal that an error in grounding all of them is due to, unless it is a limit.
pub(crate) fn ungroundable(
    goals: &[Goal],
    error: &Error,
    error_of: impl Fn(&[Goal]) -> Option<Error>,
) -> Option<usize> {
    let fails = |last| match error_of(&goals[..=last]) {
        Some(limit) if limit.kind().is_limit() => Err(limit),
        error => Ok(error.is_some()),
    };
    (!error.kind().is_limit()).then(|| first_failing(goals.len(), fails).ok()).flatten()
}
