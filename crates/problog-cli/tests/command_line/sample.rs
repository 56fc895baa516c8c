//! `problog sample`.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::{check, command, output, transcript};

/// The evidence leaves one world.
const SETTLED: (&str, &str) = (
    "stdin",
    "0.5::rain. 0.25::hose. 0.1::unused.
    0.2::sky(blue); 0.4::sky(grey).
    0.8::wet(lawn) :- rain.  0.3::wet(lawn) :- hose.
    evidence(wet(lawn)). evidence(\\+ hose). evidence(sky(grey)).
    query(wet(_)). query(sky(_)). query(hose). query(\\+ hose). query(\\+ rain).",
);
const COINS: (&str, &str) = ("stdin", "0.5::heads(X) :- between(1,3,X). query(heads(_)).");

fn printed(file: (&str, &str), arguments: &str) -> String {
    let output = output(&[file], &format!("sample {arguments}"));
    assert!(output.status.success() && output.stderr.is_empty(), "{}", transcript(&output));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn samples_have_the_shapes_of_problog_2() {
    let run = |arguments: &str, lines| check(&[SETTLED], &format!("sample {arguments}"), lines);
    run("", &["wet(lawn).", "sky(grey).", "\\+hose."]);
    run("-q hose -n 2 --progress --propagate-evidence --full-trace", &["", "----------------", ""]);
    run("-q rain -N 2 --oneline", &["rain.", "rain."]);
    run("-q rain --with-probability", &["rain.", "% Probability: 0.12"]);
    run("--oneline --strip-tag", &["lawn. grey. \\+hose."]);
    run(
        "--oneline --with-facts --with-probability -q rain",
        &["rain. wet(lawn). \\+hose. sky(grey). % Probability: 0.12"],
    );
    run(
        "--as-evidence",
        &["evidence(wet(lawn)).", "evidence(sky(grey)).", "evidence(\\+hose).", "evidence(rain)."],
    );
}

#[test]
fn a_sample_as_evidence_reads_back_and_is_complete() {
    let program = "0.5::p(X) :- member(X, ['A b', \"s\", [1,2], (a,b), 1.0e-20, -1, +]).
        0.5::p(X) :- X is 0.1 + 0.2.  query(p(_)).";
    let sample = printed(("stdin", program), "--as-evidence --seed 4");
    assert_eq!(sample.lines().count(), 8, "{sample}");
    let given = format!("{program}\n{sample}");
    let expected = printed(("stdin", program), "--oneline --seed 4").repeat(20);
    assert_eq!(printed(("stdin", &given), "--oneline -N 20"), expected);
}

#[test]
fn any_number_is_a_seed() {
    let run = |flags: &str| printed(COINS, &format!("-N 40 {flags}"));
    assert_eq!(run("-s 7"), run("--seed 7.0 --threads 3"));
    assert!(printed(COINS, "-N 2000 -s 7").starts_with(&run("-s 7")));
    let seeds = ["-s 7", "-s 7.5", "-s -7", "-s -1e-3", "-s 1e400", "", ""];
    assert_eq!(std::collections::HashSet::from(seeds.map(run)).len(), seeds.len());
    for flags in ["-s abc", "-N -1", "-N 1.5"] {
        assert_eq!(output(&[COINS], &format!("sample {flags}")).status.code(), Some(2));
    }
}

#[test]
fn a_probability_does_not_underflow() {
    let file = ("stdin", "2.0e-200::a. 1.5e-300::b. evidence(a). evidence(b).");
    assert_eq!(printed(file, "--with-probability"), "% Probability: 3e-500\n");
    let document = printed(file, "--with-probability --format json");
    let logarithm = serde_json::from_str::<Value>(&document).unwrap()["samples"][0].take();
    let expected = 3_f64.ln() - 500.0 * 10_f64.ln();
    assert!((logarithm["log_probability"].as_f64().unwrap() - expected).abs() < 1e-9);
}

#[test]
fn json_is_one_document() {
    let document = printed(SETTLED, "-N 2 -q hose --with-facts --format json");
    let facts = json!({"rain": true, "wet(lawn)": true, "hose": false, "sky(grey)": true});
    let sample = json!({"answers": {"hose": false}, "facts": facts});
    assert_eq!(serde_json::from_str(&document).ok(), Some(json!({"samples": [sample, sample]})));

    let document = printed(SETTLED, "-N 9 -q rain --estimate --format json");
    let document: Value = serde_json::from_str(&document).unwrap();
    assert!(document["samples"] == 9 && document["results"][0]["probability"] == 1.0, "{document}");
}

#[test]
fn an_estimate_is_a_table_under_its_count() {
    let text = printed(SETTLED, "--estimate -N 1000");
    let (heading, table) = text.split_once('\n').unwrap();
    assert!(heading.starts_with("% Probability estimate after 1000 samples ("), "{text}");
    assert!(heading.ends_with(" samples/second):"), "{text}");
    assert_eq!(table, "   \\+hose:\t1         \nsky(grey):\t1         \nwet(lawn):\t1         \n");
}

#[test]
fn what_a_world_writes_comes_with_its_sample() {
    let file = ("stdin", "0.5::a. q :- a, writeln(hello). evidence(a). query(q).");
    check(&[file], "sample -N 2", &["hello", "q.", "----------------", "hello", "q."]);
}

#[test]
fn faults_have_their_place() {
    for (text, parts) in [
        ("0.5::a. b :- a.\nevidence(b).\nevidence(a, false).", ["a is false in no world", ":3:"]),
        ("\nnormal(0,1)::x. query(x).", ["normal(0,1) is not a probability", ":2:"]),
    ] {
        let found = transcript(&output(&[("stdin", text)], "sample -N 5"));
        assert!(parts.iter().all(|part| found.contains(part)), "{found}");
        assert!(found.ends_with("[exit 1]\n"), "{found}");
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    let (mut command, _directory) = command(&[COINS], "sample -N 0");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(100).count(), 100);
    assert_eq!(transcript(&child.wait_with_output().unwrap()), "");
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_a_whole_document() {
    use std::io::Read;

    for (count, status) in [("0", 0), ("1000000000000", 1)] {
        let (mut command, _directory) =
            command(&[COINS], &format!("sample --format json -N {count}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut printed, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
        printed.read_line(&mut text).unwrap();
        let kill = format!("kill -INT {}", child.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        printed.read_to_string(&mut text).unwrap();
        assert!(serde_json::from_str::<Value>(&text).unwrap()["samples"][0].is_object());
        assert_eq!(child.wait_with_output().unwrap().status.code(), Some(status));
    }
}
