//! Long stretches of facts, which bypass the grammar.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use problog_engine::{ErrorKind, FactBatch, Limits, Program, Source};
use problog_syntax::Constant;

use crate::{load, values};

/// Enough facts for the workers to start.
const MANY: usize = 120_000;

fn facts(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

fn listing(text: &str, threads: usize) -> Vec<String> {
    let mut program = Program::new();
    program.set_loading_threads(threads);
    program.load("test.pl", text).unwrap();
    program.clauses(&Limits::default()).unwrap().iter().map(ToString::to_string).collect()
}

/// A comment before each full stop keeps the scanner from every clause.
#[track_caller]
fn check_against_grammar(text: &str) {
    let expected = listing(&text.replace(").", ")/**/."), 1);
    for threads in [1, 3] {
        assert!(listing(text, threads) == expected, "{threads} threads");
    }
}

#[test]
fn chunks_that_start_in_a_comment_or_a_string_do_not_count() {
    let links = facts(MANY, |n| format!("0.{n}::link(n{}, 'x/{}').\n", n % 977, n / 3));
    let hidden = "link(no, no) .\n".repeat(50_000);
    check_against_grammar(&format!("{links}/*\n{hidden}*/\n{links}text(\"\n{hidden}\").\n"));
}

#[test]
fn facts_mix_with_other_clauses() {
    let others = [
        "a(X) :- b(X, _).",
        "query(a(1)).",
        "query(c).",
        "0.5::\\+a(3).",
        ":- assertz(d(0)).",
        "d(1).",
        "a(9223372036854775807).",
        "a(\n1\n).",
        ":- set_prolog_flag(double_quotes, atom).",
        "a(\"s\").",
        "1/2::a(f(x)).",
    ];
    for end in ["\n", "\r", " "] {
        check_against_grammar(&facts(3000, |n| match n % 97 {
            96 => format!("{}{end}", others[n / 97 % others.len()]),
            _ if n % 3 == 0 => format!("1::b(-{n}, {n}.5).{end}"),
            _ => format!("a({n}).{end}"),
        }));
    }
}

#[test]
fn an_error_keeps_its_place_and_the_facts_before_it() {
    let links = facts(MANY, |n| format!("link({n}, some_long_name).\n"));
    for (bad, kind) in [
        ("1.5::link(a, b).", ErrorKind::InvalidValue),
        ("link(a b).", ErrorKind::Parse),
        ("','(a, b).", ErrorKind::Access),
    ] {
        let mut program = Program::new();
        let error = program.load("test.pl", &format!("{links}{bad}\n{links}")).unwrap_err();
        assert_eq!((error.kind(), error.location().unwrap().line()), (kind, MANY + 1));
        let count = values(&program, "findall(A, link(A, _), L), length(L, X)");
        assert_eq!(count, format!("[{MANY}]"));
    }
}

#[test]
fn limits_stop_the_scanner() {
    let limits = Limits::default().stop_flag(Arc::new(AtomicBool::new(true)));
    let source = Source::new("test.pl", "a(1).\n".repeat(5000));
    let error = Program::new().load_source(source, &limits).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Interrupted);
}

#[test]
fn a_batch_extends_a_predicate_but_no_control_construct() {
    let mut program = load("a(1).");
    let mut add = |name, arguments: &[Constant], probability| {
        let mut batch = FactBatch::default();
        batch.push(name, arguments, probability)?;
        program.add_facts([Ok(batch)], &Limits::default())
    };
    let x = Constant::Atom("X");
    add("a", &[x], None).unwrap();
    assert_eq!(add(",", &[x, x], None).unwrap_err().kind(), ErrorKind::Access);
    assert_eq!(add("query", &[x], None).unwrap_err().kind(), ErrorKind::Access);
    assert_eq!(add("a", &[x], Some(f64::NAN)).unwrap_err().kind(), ErrorKind::InvalidValue);
    assert_eq!(values(&program, "a(X)"), "[1,'X']");
}
