//! Runs the binary, and compares all that it prints with a transcript.

mod answers;
mod best;
#[cfg(unix)]
mod browser;
#[cfg(target_os = "linux")]
mod caps;
#[cfg(unix)]
mod chromium;
mod errors;
mod explain;
mod ground;
#[cfg(unix)]
mod help;
mod learning;
mod limits;
mod manual;
mod mistakes;
mod pictures;
mod problog2;
mod sample;
mod saved;
mod shell;
mod tables;

use std::fs;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

const GRAPH: (&str, &str) = ("graph.pl", include_str!("../../../../fixtures/paper_graph.pl"));

/// The command, in a directory that holds these files. One named `stdin` is its input.
fn command(files: &[(&str, &str)], arguments: &str) -> (Command, TempDir) {
    let directory = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(directory.path().join(name), text).unwrap();
    }
    let input = fs::File::open(directory.path().join("stdin")).map_or(Stdio::null(), Stdio::from);
    let mut command = Command::new(env!("CARGO_BIN_EXE_problog"));
    command.current_dir(&directory).args(arguments.split_whitespace()).stdin(input);
    (command, directory)
}

fn output(files: &[(&str, &str)], arguments: &str) -> Output {
    let (mut command, _directory) = command(files, arguments);
    command.output().unwrap()
}

/// Standard output, then standard error and the exit status unless they are empty and 0.
fn transcript(output: &Output) -> String {
    let mut text = String::from_utf8_lossy(&output.stdout).into_owned();
    if !output.stderr.is_empty() {
        text += &format!("[stderr]\n{}", String::from_utf8_lossy(&output.stderr));
    }
    if !output.status.success() {
        text += &format!("[exit {}]\n", output.status.code().unwrap());
    }
    text
}

#[track_caller]
fn check(files: &[(&str, &str)], arguments: &str, expected: &[&str]) {
    let expected: String = expected.iter().flat_map(|line| [line, "\n"]).collect();
    let found = transcript(&output(files, arguments));
    assert!(found == expected, "problog {arguments}\n--- expected\n{expected}--- found\n{found}");
}
