//! Every predicate and arithmetic function in the tables of `docs/libraries.md` exists.

use problog::syntax::{Operators, read_term};

use super::Page;
use super::page::code_spans;
use crate::check;

const PROBE: &str = "
:- use_module(library(problog)), use_module(library(pita)), use_module(library(mcintyre)).
:- use_module(library(collect)), use_module(library(cut)), use_module(library(db)).
:- use_module(library(scope)), use_module(library(string)).

exists(predicate, Head) :- predicate_property(Head, defined).
exists(function, Term) :- catch(_ is Term, error(Error, _), Error \\= type_error(evaluable, _)).

probe(_, Kind, Terms) :- member(Term, Terms), exists(Kind, Term), !.
probe(Line, _, [Term|_]) :- format('docs/libraries.md:~w: there is no ~q~n', [Line, Term]).
";

/// The code spans in the columns that have one of these headings, with their lines.
fn entries<'a>(page: &'a Page, headings: &[&str]) -> Vec<(usize, &'a str)> {
    let mut entries = Vec::new();
    let is_row = |(_, line): &(usize, String)| line.starts_with('|');
    for table in page.prose.split(|line| !is_row(line)) {
        let [(_, header), _rule, rows @ ..] = table else { continue };
        let column = header.split('|').position(|heading| headings.contains(&heading.trim()));
        for (line, row) in rows {
            let cell = column.and_then(|column| row.split('|').nth(column));
            entries.extend(cell.into_iter().flat_map(code_spans).map(|span| (*line, span)));
        }
    }
    entries
}

/// The arities in `2`, `2,3` or `1-9`.
fn arities(text: &str) -> Option<Vec<usize>> {
    match text.split_once('-') {
        Some((least, most)) => Some((least.parse().ok()?..=most.parse().ok()?).collect()),
        None => text.split(',').map(|arity| arity.parse().ok()).collect(),
    }
}

fn call(name: &str, arity: usize) -> String {
    let name = format!("'{}'", name.replace('\\', "\\\\"));
    if arity == 0 { name } else { format!("{name}({})", vec!["1"; arity].join(",")) }
}

/// What an entry promises: of each of these lists of calls, one exists.
fn promises(entry: &str) -> Vec<Vec<String>> {
    let indicator = entry.rsplit_once('/').and_then(|(name, rest)| Some((name, arities(rest)?)));
    if let Some((name, arities)) = indicator {
        return arities.into_iter().map(|arity| vec![call(name, arity)]).collect();
    }
    let goal = read_term(entry, &Operators::default()).ok();
    match goal.as_ref().and_then(|goal| goal.root().functor()) {
        Some((name, arity @ 1..)) => vec![vec![call(name, arity)]],
        _ => vec![(0..=2).map(|arity| call(entry, arity)).collect()],
    }
}

#[test]
fn listed_predicates_and_functions_exist() {
    let page = Page::read("docs/libraries.md");
    let mut program = PROBE.to_owned();
    for kind in ["predicate", "function"] {
        let entries = entries(&page, &[kind, &format!("{kind}s")]);
        assert!(!entries.is_empty(), "no table has a column of {kind}s");
        for (line, entry) in entries {
            for calls in promises(entry) {
                program += &format!(":- probe({line}, {kind}, [{}]).\n", calls.join(", "));
            }
        }
    }
    program += ":- probe(1, predicate, [no_such]), probe(2, function, [no_such]).\n";
    let made_up = [1, 2].map(|line| format!("docs/libraries.md:{line}: there is no no_such"));
    check(&[("probe.pl", &program)], "probe.pl", &[&made_up[0], &made_up[1], ""]);
}
