//! The help, its examples, and the completions of a shell.

use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::{GRAPH, output, transcript};

fn printed(arguments: &str) -> String {
    let output = output(&[], arguments);
    assert!(output.status.success(), "{}", transcript(&output));
    String::from_utf8(output.stdout).unwrap()
}

/// The modes that the help lists.
fn modes() -> Vec<String> {
    let help = printed("--help");
    let listed = help.lines().skip_while(|&line| line != "Modes:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    names.filter(|&name| name != "help").map(String::from).collect()
}

/// Runs a script beside `fixtures/` and `samples.pl`, with the command on the path.
fn bash(script: &str) -> String {
    let directory = tempfile::tempdir().unwrap();
    let fixtures = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures");
    symlink(fixtures, directory.path().join("fixtures")).unwrap();
    fs::write(directory.path().join("samples.pl"), "").unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_problog")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let mut bash = Command::new("bash");
    bash.args(["-c", script]).env("PATH", path).current_dir(&directory).stdin(Stdio::null());
    let output = bash.output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{script}\n{}",
        transcript(&output)
    );
    transcript(&output)
}

#[test]
fn every_mode_has_examples_that_run() {
    let modes = modes();
    assert!(modes.len() >= 11, "{modes:?}");
    for mode in modes.iter().map(String::as_str).chain([""]) {
        let help = printed(&format!("{mode} --help"));
        assert_eq!(printed(&format!("help {mode}")), help);
        let examples: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("  $ ")).collect();
        assert!(examples.len() >= 2, "{help}");
        for example in examples {
            assert!(example.contains(format!("problog {mode}").trim()), "{example}");
            bash(example);
        }
    }
}

#[test]
fn a_mistyped_mode_gets_a_hint() {
    for (word, mode) in [("expalin", "explain"), ("Sample", "sample"), ("lif", "lfi")] {
        let found = transcript(&output(&[GRAPH], &format!("{word} graph.pl -n 1")));
        let hint = format!("did you mean `problog {mode}`?");
        assert!(found.contains(&hint) && found.ends_with("[exit 2]\n"), "{found}");
    }
}

#[test]
fn a_file_is_not_taken_for_a_mode() {
    let program = "0.5::a. query(a).";
    for (file, arguments) in [("grounds", "grounds"), ("maps.pl", "maps"), ("map", "-t 0 map")] {
        assert_eq!(transcript(&output(&[(file, program)], arguments)).trim(), "a:\t0.5");
    }
    assert!(transcript(&output(&[], "weather")).contains("cannot read weather"));
}

#[test]
fn every_shell_gets_the_modes_and_the_visible_flags() {
    let modes = modes();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = printed(&format!("completions {shell}"));
        for word in modes.iter().map(String::as_str).chain(["relative-error", "with-facts"]) {
            assert!(script.contains(word), "{shell} lacks {word}");
        }
        assert!(!script.contains("logspace"), "{shell}");
    }
}

#[test]
fn in_zsh_a_file_does_not_end_the_flags() {
    let script = printed("completions zsh");
    assert!(script.contains("'*:files") && !script.contains("'*::"));
}

/// Where nothing is offered, bash goes on to the names of files.
#[test]
fn bash_completes_modes_flags_values_and_files() {
    for (line, offered) in [
        ("exp", "explain"),
        ("sa", "sample samples.pl"),
        ("a.pl sa", ""),
        ("a.pl --met", "--method"),
        ("a.pl --method k", "kbest karpluby"),
        ("--backend o", "oxidd"),
        ("explain ''", ""),
        ("explain a.pl --ht", "--html"),
        ("explain --html sa", "samples.pl"),
        ("ground --format ''", "pl dot cnf"),
        ("help gr", "ground"),
        ("completions z", "zsh"),
    ] {
        let script = format!(
            r#"eval "$(problog completions bash)"
            COMP_WORDS=(problog {line})
            COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _problog_or_files problog "${{COMP_WORDS[COMP_CWORD]}}" "${{COMP_WORDS[COMP_CWORD - 1]}}"
            echo "${{COMPREPLY[*]}}""#
        );
        assert_eq!(bash(&script).trim(), offered, "{line}");
    }
}
