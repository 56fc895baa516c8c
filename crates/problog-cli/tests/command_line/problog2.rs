//! What scripts that were written for ProbLog 2 rely on.

use std::fs;

use crate::{GRAPH, check, command, output, transcript};

const MODELS: [(&str, &str); 3] = [
    ("a.pl", "0.5::p. 0.00001::a. query(p). query(a)."),
    ("b.pl", "0.25::p. query(p)."),
    ("bad.pl", "query(zz)."),
];

#[test]
fn combine_makes_one_model() {
    check(&MODELS, "a.pl b.pl --combine", &["a:\t1e-05     ", "p:\t0.625     "]);
    check(&[MODELS[1], ("stdin", "0.5::p.")], "b.pl - --comb", &["p:\t0.625     "]);
}

#[test]
fn the_prolog_format_keeps_the_order_of_the_queries() {
    let expected = ["problog_result(p, 0.5).", "problog_result(a, 1e-05)."];
    check(&MODELS, "a.pl --format prolog", &expected);
    check(
        &MODELS,
        "b.pl --format prolog --method bounds --delta 0",
        &["problog_result(p, 0.25, 0.25)."],
    );
    check(&[("stdin", "a.")], "--format prolog", &[]);
}

#[test]
fn an_output_file_takes_answers_and_errors_but_not_titles() {
    let (mut command, directory) = command(&MODELS, "bad.pl b.pl -o out");
    let output = command.output().unwrap();
    assert_eq!(output.stdout, b"Results for bad.pl:\nResults for b.pl:\n");
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(
        fs::read_to_string(directory.path().join("out")).unwrap(),
        "UnknownClause: no clauses found for zz/0 at 1:7.\np:\t0.25      \n"
    );
}

#[test]
fn an_output_file_must_be_writable_and_no_input() {
    for path in ["absent/out", "./b.pl"] {
        let (mut command, directory) = command(&MODELS, &format!("b.pl -o {path}"));
        let found = transcript(&command.output().unwrap());
        assert!(
            found.starts_with("[stderr]\nOutputError: ") && found.ends_with("[exit 1]\n"),
            "{found}"
        );
        assert_eq!(fs::read_to_string(directory.path().join("b.pl")).unwrap(), MODELS[1].1);
    }
}

#[test]
fn an_error_is_named_once_where_the_streams_are_joined() {
    let (mut command, directory) = command(&MODELS, "bad.pl");
    let log = fs::File::create(directory.path().join("log")).unwrap();
    command.stdout(log.try_clone().unwrap()).stderr(log).status().unwrap();
    let log = fs::read_to_string(directory.path().join("log")).unwrap();
    assert_eq!(log.matches("UnknownClause").count(), if cfg!(unix) { 1 } else { 2 });
}

#[test]
fn errors_stay_out_of_output_that_problog_2_lacks() {
    for flags in ["--format json", "-q zz"] {
        let output = output(&MODELS, &format!("bad.pl {flags}"));
        assert!(
            output.stdout.is_empty() && output.stderr.starts_with(b"UnknownClause: "),
            "{flags}"
        );
    }
}

#[test]
fn arguments_are_atoms() {
    let files =
        [("stdin", "n(L, N) :- cmd_args(L), length(L, N), maplist(atom, L). query(n(_, _)).")];
    check(&files, "", &["n([],0):\t1         "]);
    check(&files, "-a x --arg 7", &["n([x, '7'],2):\t1         "]);
}

#[test]
fn a_library_can_be_in_any_of_the_directories() {
    let files = [("stdin", ":- use_module(library(own)). query(z)."), ("own.pl", "0.3::z.")];
    check(&files, "-L absent -L .", &["z:\t0.3       "]);
    assert!(transcript(&output(&files, "")).starts_with("ConsultError: there is no library own"));
}

#[test]
fn flags_for_its_insides_change_nothing() {
    for flags in [
        "-k sdd --logspace --propagate-evidence --propagate-weights",
        "--knowledge ddnnf --nologspace --dont-propagate-evidence",
        "-k kbest -c 0.1 --convergence 0.2 --recursion-limit 100 --compile-timeout 5",
        "-d --debug -T --full-trace --trace --profile --profile-level 2",
    ] {
        check(&MODELS, &format!("{flags} b.pl"), &["p:\t0.25      "]);
    }
    assert_eq!(output(&MODELS, "b.pl -k guess").status.code(), Some(2));
}

#[test]
fn variables_have_its_numbers() {
    let files = [("stdin", "p(_,_). n(_) :- fail. query(p(_,_)). query(n(X)).")];
    check(&files, "", &["   n(X2):\t0         ", "p(X3,X4):\t1         "]);
}

#[test]
fn verbose_output_leaves_the_answers_alone() {
    let output = output(&[GRAPH], "graph.pl -q path(c,d) --method bounds --delta 0 -vv");
    assert_eq!(output.stdout, b"path(c,d):\t0.94      \n");
    assert!(output.stderr.starts_with(b"path(c,d): round 1, "));
}

#[test]
fn a_mode_is_only_ever_the_first_argument() {
    let files = [("ground", "a. query(a)."), ("mpe", "a. query(a).")];
    for arguments in ["./ground", "./mpe", "-t 60 ground"] {
        check(&files, arguments, &["a:\t1         "]);
    }
    let found = transcript(&output(&files, "bn ground"));
    assert!(
        found.contains("`bn` mode is not implemented") && found.ends_with("[exit 2]\n"),
        "{found}"
    );
}
