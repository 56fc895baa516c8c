//! Errors and warnings, with a marked excerpt.

use std::io::{self, IsTerminal};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use problog::{Error, Location, Method};

/// An error under its name, with what to try next if a limit stopped `method`.
pub(crate) fn error(error: &Error, method: Option<Method>) -> String {
    let level = Level::ERROR.with_name(error.kind().name());
    let advice = method.filter(|_| error.kind().is_limit()).map(next_method);
    let help = error.help().into_iter().chain(advice).map(|help| Level::HELP.message(help));
    render(located(level, error.message(), error.location()).elements(help))
}

pub(crate) fn warning(message: &str, location: Option<&Location>) -> String {
    render(located(Level::WARNING, message, location))
}

fn next_method(method: Method) -> &'static str {
    match method {
        Method::Bounds(_) => "try a larger `--delta`, or `--method montecarlo`",
        Method::MonteCarlo(_) => "try a larger `--delta`, or `--method kbest` for a lower bound",
        Method::KBest(_) => "try fewer `--proofs`, or `--method montecarlo`",
        Method::Explanation => "try `--method montecarlo` for the success probability",
        _ => "try `--method bounds`, `--method kbest` or `--method montecarlo`",
    }
}

fn located<'a>(level: Level<'a>, message: &'a str, location: Option<&'a Location>) -> Group<'a> {
    let group = Group::with_title(level.primary_title(message));
    let Some(location) = location else { return group };
    // A lone carriage return ends a line in Prolog text, but not for the renderer.
    let excerpt = location.excerpt();
    let excerpt = if excerpt.contains('\n') { excerpt.into() } else { excerpt.replace('\r', "\n") };
    let before = &excerpt[..location.range().start];
    let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
    let snippet = Snippet::source(excerpt)
        .line_start(location.excerpt_line())
        .annotation(AnnotationKind::Primary.span(location.range()));
    if column == location.column() {
        return group.element(snippet.path(location.file()));
    }
    // The excerpt starts within a long line, so the renderer would miscount the column.
    let origin = Origin::path(location.file()).line(location.line()).char_column(location.column());
    group.element(origin).element(snippet)
}

fn render(group: Group) -> String {
    let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let has_colour = io::stderr().is_terminal() && !is_plain;
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n"
}
