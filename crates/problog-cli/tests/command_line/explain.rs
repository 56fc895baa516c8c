//! `problog explain` as text and JSON.

use serde_json::{Value, json};

use crate::{check, output, transcript};

const WET: (&str, &str) =
    ("wet.pl", "0.3::rain.\n0.5::hose.\n0.8::wet :- rain.\nwet :- hose, \\+rain.\nquery(wet).\n");

fn document(files: &[(&str, &str)], arguments: &str) -> Value {
    serde_json::from_slice(&output(files, arguments).stdout).unwrap()
}

#[test]
fn proofs_then_facts_then_the_table() {
    check(
        &[WET],
        "explain wet.pl",
        &[
            "Proofs",
            "------",
            "% All 2 proofs of wet. They may overlap, so their P do not add up.",
            "wet :- hose, \\+rain.  % P=0.35",
            "%   wet          wet.pl:4",
            "%     0.5::hose  wet.pl:2",
            "%     \\+rain     wet.pl:1",
            "wet :- rain, wet.  % P=0.24",
            "%   0.8::wet     wet.pl:3",
            "%     0.3::rain  wet.pl:1",
            "",
            "Facts",
            "-----",
            "wet = 0.59",
            "  derivative  without it  fact       line",
            "  0.7         0.24        0.5::hose  wet.pl:2",
            "  0.3         0.5         0.3::rain  wet.pl:1",
            "  0.3         0.35        0.8::wet   wet.pl:3",
            "",
            "Probabilities",
            "-------------",
            "wet:\t0.59      ",
        ],
    );
}

#[test]
fn evidence_drops_the_proofs_that_it_rules_out() {
    check(
        &[WET, ("seen.pl", "evidence(hose, false).")],
        "explain wet.pl seen.pl --top 0",
        &[
            "Proofs",
            "------",
            "wet :- rain, wet.  % P=0.24",
            "%   0.8::wet     wet.pl:3",
            "%     0.3::rain  wet.pl:1",
            "",
            "Probabilities",
            "-------------",
            "wet:\t0.24      ",
        ],
    );
}

#[test]
fn a_bound_is_never_a_bare_number() {
    check(
        &[WET],
        "explain wet.pl -n 1 --best-proofs 1 --top 1",
        &[
            "Proofs",
            "------",
            "% The best proof of wet; there are more.",
            "wet :- hose, \\+rain.  % P=0.35",
            "%   wet          wet.pl:4",
            "%     0.5::hose  wet.pl:2",
            "%     \\+rain     wet.pl:1",
            "",
            "Facts",
            "-----",
            "wet >= 0.35",
            "  These figures are not exact: they are those of its best proof, a lower bound.",
            "  derivative  without it  fact       line",
            "  0.7         0           0.5::hose  wet.pl:2",
            "  and 1 more",
            "",
            "Probabilities",
            "-------------",
            "wet:\tat least 0.35",
        ],
    );
    let answer =
        &document(&[WET], "explain wet.pl -n 1 --best-proofs 1 --format json")["results"][0];
    assert_eq!((&answer["basis"], &answer["lower"]), (&json!("best_proofs"), &json!(0.35)));
    assert!(answer.get("probability").is_none());
}

#[test]
fn json_has_the_line_of_a_table_row() {
    let table = ("t.csv", "from,to,p\n# note\na,b,0.5\n\nb,c,0.25\n");
    let found = document(&[table], "explain --facts link=t.csv -q link(b,c) --format json");
    let answer = &found["results"][0];
    assert_eq!(answer["probability"], 0.25);
    assert_eq!(
        answer["proofs"][0]["tree"],
        json!([{ "depth": 0, "goal": "link(b,c)", "reason": "fact", "fact": 0, "probability": 0.25,
                 "file": "t.csv", "line": 5 }])
    );
    assert_eq!(
        answer["facts"],
        json!([{ "term": "link(b,c)", "bindings": [], "probability": 0.25, "derivative": 1.0,
                 "without": 0.0, "file": "t.csv", "line": 5 }])
    );
}

#[test]
fn web_has_the_shape_of_problog_2() {
    assert_eq!(
        document(&[WET], "explain wet.pl --web -q hose"),
        json!({ "SUCCESS": true, "program": [], "proofs": ["hose :- hose.  % P=0.5"],
                "results": { "hose": 0.5 }, "probabilities": [["hose", 0.5]] })
    );
}

#[test]
fn impossible_evidence_is_an_error_with_its_line() {
    let seen = ("seen.pl", "evidence(rain, false).\nevidence(hose, false).\nevidence(wet).\n");
    let found = transcript(&output(&[WET, seen], "explain wet.pl seen.pl"));
    let message = "hose is false in no world where wet is true (seen.pl:3) and rain is false \
                   (seen.pl:1)\n --> seen.pl:2:10";
    assert!(found.contains(message), "{found}");
    assert!(found.ends_with("[exit 1]\n"), "{found}");
}
