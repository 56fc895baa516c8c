//! `problog mpe`, `problog map` and `problog dt`.

use serde_json::{Value, json};

use crate::{check, output, transcript};

const ALARM: &str = "0.1::burglary. 0.2::earthquake. 0.9::unrelated.
0.8::alarm :- burglary.
alarm :- earthquake.
evidence(alarm).
";

const ONE_OF_THREE: &str = r"0.4::x. 0.35::y. 0.3::z.
one :- x, \+y, \+z.  one :- \+x, y, \+z.  one :- \+x, \+y, z.
evidence(one).  query(z). query(y). query(x).";

const WEATHER: &str = r"0.25::rain. 0.5::wind. ?::umbrella. ?::coat. ?::idle.
broken :- umbrella, rain, wind.
dry :- \+rain ; coat ; umbrella, \+broken.
utility(broken, -40). utility(coat, -20). utility(umbrella, -2). utility(dry, 60).";

fn document(program: &str, arguments: &str) -> Value {
    let output = output(&[("stdin", program)], &format!("{arguments} --format json"));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[track_caller]
fn check_error(program: &str, mode: &str, message: &str, place: &str) {
    let found = transcript(&output(&[("m.pl", program)], &format!("{mode} m.pl")));
    assert!(
        found.contains(message) && found.contains(place) && found.ends_with("[exit 1]\n"),
        "{found}"
    );
}

#[test]
fn mpe_lists_the_facts_that_matter_or_else_the_queries() {
    let (files, last) = ([("m.pl", ALARM)], "% Probability: 0.144");
    let facts = [r"\+burglary", "choice(1,0,alarm)", "earthquake", last];
    check(&files, "mpe m.pl --full", &facts);
    check(&files, "mpe m.pl -q alarm -q burglary -q alarm", &["alarm", r"\+burglary", last]);
    check(&files, "mpe m.pl -q alarm --with-facts", &[&["alarm"], &facts[..]].concat());
    let world = document(ALARM, "mpe -q alarm");
    assert_eq!(world["queries"], json!([{"atom": "alarm", "value": true}]));
    assert_eq!(world["facts"][0], json!({"atom": "burglary", "value": false}));
    assert!((world["log_probability"].as_f64().unwrap() - 0.144_f64.ln()).abs() < 1e-12);
}

#[test]
fn mpe_picks_one_head_of_a_disjunction_even_if_the_others_are_not_used() {
    let program = r"0.3::c(1); 0.5::c(2). evidence(\+c(1)).";
    check(&[("stdin", program)], "mpe", &[r"\+c(1)", "c(2)", "% Probability: 0.5"]);
}

#[test]
fn a_probability_too_small_for_a_double_is_still_printed() {
    let program = "0.1::f(_). evidence(f(I)) :- between(1, 400, I). query(f(1)).";
    check(&[("stdin", program)], "mpe", &["f(1)", "% Probability: 1e-400"]);
}

#[test]
fn map_is_the_joint_maximum() {
    let best = document(ONE_OF_THREE, "map");
    assert!((best["probability"].as_f64().unwrap() - 0.182 / 0.446).abs() < 1e-12);
    let score = format!("SCORE: {}", best["probability"]);
    check(&[("stdin", ONE_OF_THREE)], "map -k sdd", &["x:\t1 ", "y:\t0 ", "z:\t0 ", &score]);
}

#[test]
fn dt_prints_the_best_strategy() {
    for search in ["", "-s exhaustive", "-s local"] {
        let expected = ["    coat:\t0 ", "umbrella:\t1 ", "SCORE: 45.5"];
        check(&[("stdin", WEATHER)], &format!("dt {search}"), &expected);
    }
    let decisions = json!([{"atom": "coat", "value": false}, {"atom": "umbrella", "value": true}]);
    let expected = json!({"decisions": decisions, "utility": 45.5, "optimal": true});
    assert_eq!(document(WEATHER, "dt"), expected);
}

#[test]
fn utilities_count_once_for_each_distinct_instance_that_holds() {
    for (program, utility) in [
        ("?::a; ?::b. utility(a, -1). utility(b, -2).", -1.0),
        ("?::a. utility(a, 2). utility(a, 3). utility(a, 3).", 5.0),
        ("?::m(_). w(X) :- member(X, [1,2]), m(X). utility(w(X), 2*X).", 6.0),
        ("?::a. 0.25::b. utility(a, 8) :- b.", 2.0),
        (r"?::a. utility(\+a, 3). utility(a, 2). utility(true, 1).", 4.0),
        (r"?::a. 0.5::x. y :- a, x ; \+a. evidence(y). utility(x, 2). utility(a, -0.5).", 1.5),
        (r"?::a. 1.0e-13::r. b :- \+a, r. utility(b, -1.0e15).", 0.0),
        ("?::a. 1.0e-20::r. b :- a, r. utility(b, 1).", 1e-20),
        ("?::a. evidence(a). utility(a, -1).", -1.0),
    ] {
        assert_eq!(document(program, "dt")["utility"], json!(utility), "{program}");
    }
}

#[test]
fn impossible_evidence_is_named_with_what_rules_it_out() {
    let program = "0.5::a. 0.5::b. 0.5::c. d :- a, c.\nevidence(d).\nevidence(b).\nevidence(\\+c).";
    for mode in ["mpe", "map", "dt"] {
        check_error(program, mode, "c is false in no world where d is true (m.pl:2)", "m.pl:4:");
    }
}

#[test]
fn bad_decisions_and_utilities_are_refused_with_their_place() {
    check_error("\n?::a. query(a).", "", "a has no probability: it is a decision", "m.pl:2:");
    check_error("\n?::a; 0.5::b. utility(a, 1).", "dt", "mixes decisions", "m.pl:2:");
    check_error("\nt(_)::a. utility(a, 1).", "dt", "yet to be learnt", "m.pl:2:");
    check_error("?::a.\nutility(a, much).", "dt", "much", "m.pl:2:");
    check_error("?::a.\nutility(b, 1).", "dt", "b/0", "m.pl:2:");
    check_error("?::a.\nutility(a, inf).", "dt", "utility(a,inf) has no finite value", "m.pl:2:");
}
