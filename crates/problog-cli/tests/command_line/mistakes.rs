//! Warnings before a run, and `problog check`.

use serde_json::{Value, json};

use crate::{GRAPH, check, output, transcript};

const SEATS: (&str, &str) =
    ("seats.pl", "seat(1).\n0.3::taken(1).\nfree :- \\+ taken(S), seat(S).\nquery(free).\n");

const EARLY_NEGATION: [&str; 7] = [
    "warning: S is still unbound, so this negation fails if the goal holds for any value [unbound]",
    " --> seats.pl:3:9",
    "  |",
    "3 | free :- \\+ taken(S), seat(S).",
    "  |         ^^^^^^^^^^^",
    "  |",
    "  = help: move it after `seat(S)`, which binds the variable",
];

fn errors(files: &[(&str, &str)], arguments: &str) -> String {
    String::from_utf8(output(files, arguments).stderr).unwrap()
}

#[test]
fn a_warning_changes_neither_the_answers_nor_the_status() {
    let answer = "free:\t0.7       ";
    check(&[SEATS], "seats.pl", &[&[answer, "[stderr]"], &EARLY_NEGATION[..]].concat());
    check(&[SEATS], "seats.pl --no-warnings", &[answer]);
}

#[test]
fn every_mode_warns() {
    let files = [SEATS, ("seen.pl", "evidence(free).\n")];
    let modes = ["explain", "mpe", "map", "dt", "sample", "ground", "shell"];
    let commands = modes.map(|mode| format!("{mode} seats.pl"));
    for command in commands.iter().map(String::as_str).chain(["lfi seats.pl seen.pl"]) {
        assert_eq!(errors(&files, command).matches(EARLY_NEGATION[0]).count(), 1, "{command}");
    }
}

#[test]
fn side_effects_are_sound_in_samples() {
    let files = [("a.pl", "0.5::c. a :- c, write(''). query(a).")];
    assert!(errors(&files, "a.pl").contains("[side-effect]"));
    assert_eq!(errors(&files, "a.pl --method montecarlo"), "");
    assert_eq!(errors(&files, "sample a.pl"), "");
}

#[test]
fn a_run_shows_five_warnings_and_check_shows_all() {
    let text: String = (0..8).map(|n| format!("a :- b{n}.\n")).collect();
    let (run, all) = (errors(&[("a.pl", &text)], "a.pl"), errors(&[("a.pl", &text)], "check a.pl"));
    assert_eq!((run.matches("warning:").count(), all.matches("warning:").count()), (5, 8));
    assert!(run.ends_with("note: `problog check` shows 3 more\n"), "{run}");
}

#[test]
fn an_unknown_goal_is_told_once() {
    let files = [("a.pl", "a :- b.\nc :- d.\nquery(a).")];
    for mode in ["", "explain", "ground", "sample"] {
        let told = errors(&files, &format!("{mode} a.pl"));
        assert_eq!((told.matches("b/0").count(), told.matches("d/0 is not").count()), (1, 1));
    }
}

#[test]
fn check_fails_on_a_warning_and_not_on_a_note() {
    check(&[GRAPH], "check graph.pl", &["no mistakes found"]);
    let failed = [&["1 warning", "[stderr]"], &EARLY_NEGATION[..], &["[exit 1]"]].concat();
    check(&[SEATS], "check seats.pl", &failed);
    check(&[SEATS], "check seats.pl --allow unbound", &["no mistakes found"]);

    let files = [("a.pl", "b(1). a :- b(X).")];
    let noted = output(&files, "check a.pl");
    assert!(noted.status.success() && noted.stderr.starts_with(b"note: the variable X occurs"));
    assert_eq!(errors(&files, "a.pl"), "");
}

#[test]
fn check_answers_nothing_and_hides_what_a_script_writes() {
    let endless = ("a.pl", "n(0). n(Y) :- n(X), Y is X + 1. query(n(X)) :- n(X).");
    check(&[endless], "check a.pl", &["no mistakes found"]);
    let script = ("a.pl", "main :- write(hello), halt.\nother :- mian.\n:- main.");
    let found = transcript(&output(&[script], "check a.pl"));
    assert!(found.contains("did you mean main/0?") && !found.contains("hello"), "{found}");
    assert!(errors(&[script], "a.pl").contains("did you mean main/0?"));
}

#[test]
fn check_gives_errors_and_warnings_of_each_file_as_json() {
    let files = [("a.pl", "a(.\nb(.\n"), ("b.pl", ":- fail.\nrain.\nwet :- rian.\n")];
    let checked = output(&files, "check a.pl b.pl --format json");
    let document: Value = serde_json::from_slice(&checked.stdout).unwrap();
    let brief = |f: &Value| json!([f["severity"], f["kind"], f["file"], f["line"]]);
    let found: Vec<Value> = document["findings"].as_array().unwrap().iter().map(brief).collect();
    let expected = json!([
        ["error", "ParseError", "a.pl", 1],
        ["error", "ParseError", "a.pl", 2],
        ["warning", "loading", "b.pl", 1],
        ["warning", "undefined", "b.pl", 3],
    ]);
    assert_eq!(Value::from(found), expected);
    assert_eq!((checked.status.code(), checked.stderr.len()), (Some(1), 0));
}
