//! Faults in programs and flags, and limits.

use std::io;
use std::process::Stdio;

use crate::{GRAPH, check, command, output, transcript};

const TIMEOUT: &str = "Timeout exceeded\n[stderr]\nTimeout: ";

#[test]
fn an_error_marks_its_place() {
    check(
        &[
            ("main.pl", ":- consult(rules). query(a)."),
            ("rules.pl", "b.\r\na :- b, missing(1).\r\n"),
        ],
        "main.pl",
        &[
            "UnknownClause: no clauses found for missing/1 at 2:9.",
            "[stderr]",
            "UnknownClause: no clauses found for missing/1",
            " --> rules.pl:2:9",
            "  |",
            "2 | a :- b, missing(1).",
            "  |         ^^^^^^^^^^",
            "[exit 1]",
        ],
    );
}

#[test]
fn places_are_right_in_awkward_text() {
    let long_line = format!("{}query(zz).", "a. ".repeat(500));
    for (text, place) in [
        (&*long_line, "<stdin>:1:1507"),
        ("a :-\r  true,\r  zz(1).\rquery(a).", "<stdin>:3:3"),
        ("\u{feff}é('🎲'). query(zz).", "<stdin>:1:15"),
        ("a(", "<stdin>:1:"),
    ] {
        let found = transcript(&output(&[("stdin", text)], ""));
        assert!(found.contains(place) && found.ends_with("[exit 1]\n"), "{found}");
    }
}

#[test]
fn a_binary_file_is_refused() {
    check(
        &[("a.bin", "a.\nb\0")],
        "a.bin -q a",
        &[
            "[stderr]",
            "ParseError: cannot read a.bin: binary data at line 2, column 2",
            " |",
            " = help: a program is plain text; unpack the file if it is compressed",
            "[exit 1]",
        ],
    );
}

#[test]
fn a_bad_model_does_not_stop_the_next() {
    let found = transcript(&output(&[("a.pl", "a. query(a).")], "absent.pl a.pl"));
    let start = "Results for absent.pl:\nConsultError: cannot read absent.pl: ";
    assert!(found.contains("\nResults for a.pl:\na:\t1         \n[stderr]\n"), "{found}");
    assert!(found.starts_with(start) && found.ends_with("[exit 1]\n"), "{found}");
}

#[test]
fn bad_flags_exit_with_2() {
    for flags in [
        "--method guess",
        "--strategy guess",
        "--proofs 0",
        "--delta -0.1",
        "--delta nan",
        "--method montecarlo --delta 0",
        "--threshold 2",
        "--shrink 1",
        "--threads 1000000",
        "--timeout -1",
        "--timeout inf",
        "--max-memory lots",
        "--backend cudd",
        "--format xml",
    ] {
        let output = output(&[GRAPH], &format!("graph.pl {flags}"));
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{flags}");
    }
}

#[test]
fn a_backend_that_is_left_out_says_how_to_get_it() {
    if problog::backend_named("oxidd").is_none() {
        let found = transcript(&output(&[], "--backend oxidd"));
        assert!(found.contains("--features oxidd") && found.ends_with("[exit 2]\n"), "{found}");
    }
}

#[test]
fn a_runaway_keeps_the_answers_so_far_and_names_no_other_method() {
    let files = [("stdin", "0.5::a. grow(X) :- grow(s(X)), a. query(a). query(grow(0)).")];
    let found = transcript(&output(&files, "--max-memory 64M --strategy sld"));
    assert!(
        found.starts_with("      a:\t0.5       \ngrow(0):\tbetween 0 and 1\nOutOfMemory: "),
        "{found}"
    );
    assert!(!found.contains("--method") && found.ends_with("[exit 1]\n"), "{found}");
}

#[test]
fn a_limit_among_endless_proofs_names_another_method() {
    let files = [("stdin", "0.5::a(_). p :- between(1, inf, N), a(N). query(p).")];
    let found = transcript(&output(&files, "--max-memory 64M --strategy sld"));
    assert!(found.contains("--method bounds") && found.ends_with("[exit 1]\n"), "{found}");
}

#[test]
fn a_wrong_encoding_has_an_excerpt() {
    let (mut command, directory) = command(&[], "latin.pl");
    std::fs::write(directory.path().join("latin.pl"), b"\xC3\xA9.\ncaf\xE9.").unwrap();
    let found = transcript(&command.output().unwrap());
    assert!(found.contains("--> latin.pl:2:4\n  |\n2 | caf"), "{found}");
}

#[test]
fn the_time_limit_covers_loading() {
    let found = transcript(&output(&[("stdin", ":- repeat, fail.")], "-t 0.05"));
    assert!(found.starts_with(TIMEOUT) && found.ends_with("[exit 1]\n"), "{found}");
}

#[test]
fn the_time_limit_ends_a_wait_for_input() {
    let (reader, _open_writer) = io::pipe().unwrap();
    let (mut command, _directory) = command(&[], "-t 0.01");
    let found = transcript(&command.stdin(reader).output().unwrap());
    assert!(found.starts_with(TIMEOUT) && found.ends_with("[exit 1]\n"), "{found}");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (mut command, _directory) = command(&[("stdin", ":- repeat, write(y), nl, fail.")], "");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(transcript(&child.wait_with_output().unwrap()), "");
}
