//! Runs that succeed.

use serde_json::{Value, json};

use crate::{GRAPH, check, output, transcript};

fn results(files: &[(&str, &str)], arguments: &str) -> Value {
    let output = output(files, &format!("--format json {arguments}"));
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["results"].take()
}

#[test]
fn fixtures() {
    check(&[GRAPH], "graph.pl", &["path(a,d):\t0.83096   ", "path(c,d):\t0.94      "]);
    check(
        &[("stdin", include_str!("../../../../fixtures/coins.pl"))],
        "",
        &["  some_heads:\t0.875     ", "two_in_a_row:\t0.375     "],
    );
    check(
        &[("stdin", include_str!("../../../../fixtures/ferries.pl"))],
        "-q reachable(lighthouse)",
        &["reachable(lighthouse):\t0.708     "],
    );
}

#[test]
fn answers_are_sorted_aligned_and_given_once() {
    let program = "0.00001::n(9). 0.123456789::n(10). é([1,2]). no :- fail.
        query(n(9)). query(n(_)). query(é(_)). query(no).";
    check(
        &[("stdin", program)],
        "",
        &[
            "    n(10):\t0.12345679",
            "     n(9):\t1e-05     ",
            "       no:\t0         ",
            "é([1, 2]):\t1         ",
        ],
    );
}

#[test]
fn no_queries_give_an_empty_line() {
    check(&[("stdin", "a.")], "", &[""]);
}

#[test]
fn files_are_separate_models_without_a_query_and_one_program_with_it() {
    let files = [("a.pl", "0.5::p. query(p)."), ("b.pl", "0.2::p. query(p).")];
    check(
        &files,
        "a.pl b.pl",
        &["Results for a.pl:", "p:\t0.5       ", "Results for b.pl:", "p:\t0.2       "],
    );
    check(&files, "a.pl b.pl ./a.pl -q p", &["p:\t0.6       "]);
    assert_eq!(results(&files, "a.pl b.pl")[1]["file"], "b.pl");
}

#[test]
fn a_named_variable_gives_a_line_for_each_value_and_an_underscore_one_for_all() {
    check(
        &[GRAPH],
        "graph.pl -q edge(a,X) --query edge(c,_)",
        &["edge(a,b):\t0.7       ", "edge(a,c):\t0.8       ", "edge(c,_):\t0.98      "],
    );
}

#[test]
fn each_method_as_text() {
    let check = |flags, expected| check(&[GRAPH], &format!("graph.pl --method {flags}"), expected);
    check("explanation -q path(a,d)", &["path(a,d):\t0.72      ", "% edge(a,c), edge(c,d)"]);
    check("explanation -q true", &["true:\t1         ", "% true"]);
    check("kbest --proofs 2 -q path(a,d)", &["path(a,d):\t0.7956    "]);
    check(
        "bounds --threshold 0.9 --delta 0.1 -q path(c,d)",
        &["path(c,d):\t0.9       \t0.98      "],
    );
    check("bounds --delta 0 -q path(c,d)", &["path(c,d):\t0.94      "]);
    check("exact --proofs 1 --delta 0 --seed 7 -q path(c,d)", &["path(c,d):\t0.94      "]);
}

#[test]
fn every_backend_can_be_chosen() {
    for backend in problog::backends() {
        let arguments = format!("graph.pl -q path(a,d) --backend {}", backend.name());
        check(&[GRAPH], &arguments, &["path(a,d):\t0.83096   "]);
    }
}

#[test]
fn json_has_the_fields_that_apply() {
    let files = [("stdin", "0.5::a. 0.25::b. c :- a, b. query(c).")];
    assert_eq!(results(&files, ""), json!([{"query": "c", "probability": 0.125}]));
    assert_eq!(
        results(&files, "--strategy sld"),
        json!([{"query": "c", "probability": 0.125, "proofs": 1}])
    );
    assert_eq!(results(&files, "--method explanation")[0]["explanation"], json!(["a", "b"]));
    assert_eq!(
        results(&files, "--method bounds --strategy sld"),
        json!([{"query": "c", "lower": 0.125, "upper": 0.125, "proofs": 1}])
    );
}

#[test]
fn samples_depend_on_the_seed_and_not_on_the_threads() {
    let sample = |flags| results(&[GRAPH], &format!("graph.pl --method montecarlo {flags}"));
    let first = sample("--seed 1 --threads 1");
    assert_eq!(first, sample("--seed 1 --threads 3"));
    assert_ne!(first, sample("--seed 2 --threads 1"));
    let [lower, upper] = ["lower", "upper"].map(|end| first[0][end].as_f64().unwrap());
    assert!(upper - lower <= 0.01 && (lower - 0.83096).abs() < 0.02, "{first}");
}

#[test]
fn what_a_program_writes_stays_out_of_json() {
    let files = [("stdin", ":- write(hello), nl.")];
    check(&files, "", &["hello", ""]);
    check(&files, "--format json", &["{", "  \"results\": []", "}", "[stderr]", "hello"]);
}

#[test]
fn halt_ends_quietly() {
    check(&[("stdin", "a. query(a). :- write(bye), nl, halt.")], "", &["bye"]);
    check(&[("stdin", ":- halt(3).")], "", &["[exit 3]"]);
}

#[test]
fn statistics_go_to_standard_error() {
    let arguments =
        "graph.pl -q path(c,d) --method bounds --threshold 0.9 --delta 0.1 --strategy sld --stats";
    let found = transcript(&output(&[GRAPH], arguments));
    let start = "path(c,d):\t0.9       \t0.98      \n[stderr]\n\
        path(c,d): round 1, threshold 0.9, interval [0.9, 0.98], proofs 1, stopped ";
    assert!(found.starts_with(start), "{found}");
    for label in ["strategy: sld", "load time: ", "(T_P): ", "(T_B): ", "calls: ", "rounds: 1"] {
        assert!(found.contains(label), "{found}");
    }
}

#[test]
fn statistics_name_the_strategy_that_was_taken() {
    let files = [("stdin", "0.5::a. 0.5::b. p :- a. p :- p, b. query(p).")];
    let found = transcript(&output(&files, "--stats"));
    assert!(found.contains("\nstrategy: tabled\nground atoms: 3\nground rules: 2\n"), "{found}");
}

#[test]
fn answers_that_would_round_alike_are_written_in_full() {
    let program = "0.4::a. t(X) :- a, X is 0.1 + 0.2. t(0.3) :- \\+ a. query(t(_)).";
    check(
        &[("stdin", program)],
        "",
        &["                t(0.3):\t0.6       ", "t(0.30000000000000004):\t0.4       "],
    );
}
