//! The command among the things of a shell: `ulimit`, devices and pipes.

use std::process::{Command, Output};

use crate::transcript;

/// Runs a script in which `$0` is the command, and `model.pl` has this text.
fn shell(text: &str, script: &str) -> Output {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("model.pl"), text).unwrap();
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_problog")]).current_dir(&directory);
    command.output().unwrap()
}

#[track_caller]
fn assert_refused(output: &Output, parts: &[&str]) {
    let found = transcript(output);
    assert!(found.ends_with("[exit 1]\n") && found.len() < 2000, "{found}");
    assert!(parts.iter().all(|part| found.contains(part)), "{found}");
}

#[test]
fn a_ulimit_is_met_before_an_allocation_fails() {
    for (cap, text) in [
        ("-v", "p(X) :- p(s(X)). query(p(0))."),
        ("-d", "p(X) :- p(s(X)). query(p(0))."),
        ("-v", "0.5::n(Y) :- n(X), Y is X + 1. n(0). query(n(_))."),
        ("-v", "p :- length(_, 50000000). query(p)."),
    ] {
        let output = shell(text, &format!("ulimit {cap} 204800; \"$0\" ground model.pl"));
        assert_refused(&output, &["ulimit of 200 MiB", "--> model.pl:1:"]);
    }
}

#[test]
fn a_clause_that_does_not_fit_is_not_read() {
    let text = format!("p({}{}).", "[".repeat(1_000_000), "]".repeat(1_000_000));
    let output = shell(&text, "ulimit -v 204800; \"$0\" model.pl");
    assert_refused(&output, &["this clause is too long", "--> model.pl:1:"]);
}

#[test]
fn an_endless_binary_file_is_refused_at_its_start() {
    let output = shell("", "ulimit -v 204800; \"$0\" /dev/zero");
    assert_refused(&output, &["binary data at line 1, column 1"]);
}

#[test]
fn a_python_file_is_not_loaded() {
    let output = shell(":- use_module('tools.py').", "touch tools.py; \"$0\" model.pl");
    assert_refused(&output, &["a program cannot run Python files"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    // Each output is larger than a pipe holds.
    let many = "0.5::a(X) :- between(1, 10000, X). query(a(_)).";
    let endless = ":- repeat, writeln(again), fail.";
    for (text, mode) in [(many, ""), (many, "ground"), (many, "sample -n 9"), (endless, "")] {
        let script = format!("(\"$0\" {mode} model.pl; echo $? >&2) | head -1 >/dev/null");
        assert_eq!(transcript(&shell(text, &script)), "[stderr]\n0\n", "{mode} {text}");
    }
}
