//! Errors and warnings, with a marked excerpt.

use std::io::{self, IsTerminal};
use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use problog::{Error, ErrorKind, Location, Method, Warning, WarningKind};

/// An error and the others that came with it, with what to try next if a limit stopped `method`.
pub(crate) fn error(error: &Error, method: Option<Method>) -> String {
    let all = std::iter::once(error).chain(error.others());
    all.map(|error| one_error(error, method)).collect::<Vec<_>>().join("\n")
}

fn one_error(error: &Error, method: Option<Method>) -> String {
    let level = Level::ERROR.with_name(error.kind().name());
    let advice = method.filter(|_| error.kind().is_limit()).map(next_method);
    let help = error.help().into_iter().chain(advice).map(|help| Level::HELP.message(help));
    let title = Group::with_title(level.primary_title(error.message()));
    render(title.elements(excerpts(error)).elements(help))
}

/// The one line that ProbLog 2 prints for an error, in place of the answers.
pub(crate) fn summary(error: &Error) -> String {
    if error.kind() == ErrorKind::Timeout {
        return "Timeout exceeded\n".to_owned();
    }
    let place = error.location().map(|place| format!(" at {}:{}", place.line(), place.column()));
    let message = error.message().replace(['\n', '\r', '\t'], " ");
    format!("{}: {message}{}.\n", error.kind().name(), place.unwrap_or_default())
}

/// The predicate whose call ended a run, as in `rain/1`.
pub(crate) fn unknown_predicate(error: &Error) -> Option<&str> {
    let is_unknown = error.kind() == ErrorKind::UnknownClause;
    error.message().strip_prefix("no clauses found for ").filter(|_| is_unknown)
}

/// As [`unknown_predicate`], for the warning that a call could end a run.
pub(crate) fn undefined_predicate(warning: &Warning) -> Option<&str> {
    let is_undefined = warning.kind() == WarningKind::Undefined;
    warning.message().strip_suffix(" is not defined").filter(|_| is_undefined)
}

pub(crate) fn warning(message: &str, location: Option<&Location>) -> String {
    render(located(Level::WARNING, message, location))
}

pub(crate) fn mistake(warning: &Warning) -> String {
    let level = if warning.kind().is_note() { Level::NOTE } else { Level::WARNING };
    let message = format!("{} [{}]", warning.message(), warning.kind().name());
    let group = located(level, &message, Some(warning.location()));
    render(group.element(Level::HELP.message(warning.help())))
}

fn next_method(method: Method) -> &'static str {
    match method {
        Method::Bounds(_) => "try a larger `--delta`, or `--method montecarlo`",
        Method::MonteCarlo(_) => "try a larger `--delta`, or `--method kbest` for a lower bound",
        Method::KBest(_) => "try fewer `--proofs`, or `--method montecarlo`",
        Method::Explanation => "try `--method montecarlo` for the success probability",
        _ => "try `--method montecarlo` for an estimate, or `--method bounds` for a set width",
    }
}

fn located<'a>(level: Level<'a>, message: &'a str, location: Option<&'a Location>) -> Group<'a> {
    let marked = location.map(|location| snippet(location, AnnotationKind::Primary, None));
    Group::with_title(level.primary_title(message)).elements(marked)
}

/// The error's own place comes first, with its label if it is one of the related ones.
fn excerpts(error: &Error) -> Vec<Snippet<'_, Annotation<'_>>> {
    let mut related: Vec<_> = error.related().collect();
    let own = related.iter().position(|&(_, place)| error.location() == Some(place));
    let label = own.map(|at| related.remove(at).0);
    let own = error.location().map(|place| snippet(place, AnnotationKind::Primary, label));
    let context = |(label, place)| snippet(place, AnnotationKind::Context, Some(label));
    own.into_iter().chain(related.into_iter().map(context)).collect()
}

fn snippet<'a>(
    location: &'a Location,
    kind: AnnotationKind,
    label: Option<&'a str>,
) -> Snippet<'a, Annotation<'a>> {
    // A lone carriage return ends a line in Prolog text, but not for the renderer.
    let excerpt = location.excerpt();
    let excerpt = if excerpt.contains('\n') { excerpt.into() } else { excerpt.replace('\r', "\n") };
    // The renderer counts columns itself, and the excerpt may start within a long line.
    let Range { start, end } = location.range();
    let column = 1 + excerpt[..start].chars().rev().take_while(|&c| c != '\n').count();
    let indent = location.column().saturating_sub(column);
    Snippet::source(" ".repeat(indent) + &excerpt)
        .path(location.file())
        .line_start(location.excerpt_line())
        .annotation(kind.span(indent + start..indent + end).label(label))
}

fn render(group: Group) -> String {
    let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let has_colour = io::stderr().is_terminal() && !is_plain;
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n"
}
