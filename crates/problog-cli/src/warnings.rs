//! The warnings that a run gives before it starts to answer.

use problog::{Goal, Method, Program, Warning, WarningKind};

use crate::console::Console;
use crate::diagnostic;

/// More would push the answers off the screen.
const MOST_SHOWN: usize = 5;

/// How the program is about to be run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Worlds {
    /// Many at once, as in exact inference.
    Together,
    /// One at a time, so that side effects are sound.
    Sampled,
}

impl Worlds {
    pub(crate) fn of(method: Method) -> Self {
        if matches!(method, Method::MonteCarlo(_)) { Self::Sampled } else { Self::Together }
    }
}

/// Shows the warnings of a program. `queries` are those of `--query`; one that cannot be read gets
/// its error later. A goal without a predicate may well end the run, so its warning is postponed.
pub(crate) fn show(program: &Program, queries: &[String], worlds: Worlds, console: &Console) {
    show_those(program, queries, worlds, console, |_| true);
}

pub(crate) fn show_those(
    program: &Program,
    queries: &[String],
    worlds: Worlds,
    console: &Console,
    is_wanted: impl FnMut(&Warning) -> bool,
) {
    if !console.shows_warnings {
        return;
    }
    let goals: Vec<Goal> = queries.iter().filter_map(|query| program.goal(query).ok()).collect();
    let mut warnings = program.check(&goals);
    warnings.retain(|warning| match warning.kind() {
        WarningKind::SideEffect => worlds == Worlds::Together,
        kind => !kind.is_note(),
    });
    warnings.retain(is_wanted);
    for warning in warnings.iter().take(MOST_SHOWN) {
        let text = diagnostic::mistake(warning);
        match diagnostic::undefined_predicate(warning) {
            None => console.note(&text),
            predicate => console.postpone(text, predicate),
        }
    }
    if let rest @ 1.. = warnings.len().saturating_sub(MOST_SHOWN) {
        console.postpone(format!("note: `problog check` shows {rest} more\n"), None);
    }
}
