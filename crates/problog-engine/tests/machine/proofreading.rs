//! Several errors from one reading of a text.

use problog_engine::{ErrorKind, Program};

use crate::{load_error, values};

/// The line and the kind of each error.
fn errors(text: &str) -> Vec<(usize, ErrorKind)> {
    let first = load_error(text);
    let all = std::iter::once(&first).chain(first.others());
    all.map(|error| (error.location().map_or(0, |place| place.line()), error.kind())).collect()
}

#[test]
fn each_faulty_clause_has_its_error() {
    let text = "a :- b c.\nsound.\n1.5::d.\ne(1, .\nsound :- e(_).\n1.5::f :- sound.\n','(a, b).";
    let (parse, value) = (ErrorKind::Parse, ErrorKind::InvalidValue);
    assert_eq!(
        errors(text),
        [(1, parse), (3, value), (4, parse), (6, value), (7, ErrorKind::Access)]
    );
}

#[test]
fn an_error_does_not_bring_on_false_ones() {
    for rest in [
        ":- op(700, xfx, likes).\nann likes bob.",
        "declare :- op(700, xfx, likes).\n:- declare.\nann likes bob.",
        ":- a(1).\n:- initialization(missing).",
    ] {
        assert_eq!(errors(&format!("a(.\n{rest}")), [(1, ErrorKind::Parse)], "{rest}");
    }
}

#[test]
fn the_list_ends_after_twenty() {
    let found = errors(&"a(.\n".repeat(1000));
    assert_eq!((found.len(), found[19].0, found[20].0), (21, 20, 0));
}

#[test]
fn nothing_after_the_first_error_is_kept_or_run() {
    let mut program = Program::new();
    let text = ":- dynamic(p/1). p(1). q(1). p(. p(2). p(3) :- true. q(2). :- assertz(p(4)).";
    program.load("test.pl", text).unwrap_err();
    assert_eq!(values(&program, "p(X) ; q(X)"), "[1,1]");
}
