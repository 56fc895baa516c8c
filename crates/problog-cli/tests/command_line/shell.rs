//! `problog shell`, from a pipe.

use crate::{GRAPH, output, transcript};

/// The transcript of a session that starts with the paper's graph, without the rules between answers.
fn session(input: &str) -> String {
    let files =
        [GRAPH, ("coin.pl", "0.5::heads."), ("broken.pl", "early. late("), ("stdin", input)];
    transcript(&output(&files, "shell graph.pl")).replace("---------------\n", "")
}

#[test]
fn a_goal_gives_bindings_and_probabilities() {
    let output = output(&[GRAPH, ("stdin", "edge(c,X).")], "shell graph.pl");
    assert_eq!(
        transcript(&output),
        "X = d,\np: 0.9;\n---------------\nX = e,\np: 0.8;\n---------------\n"
    );
    assert_eq!(session("edge(c,_). ?- edge(d,X)."), "p: 0.98;\nfalse.\n");
    assert_eq!(session("X = f(Y), Z = Y."), "X = f(Y),\nZ = Y,\np: 1.0;\n");
    assert_eq!(session("option(show_zero, yes). edge(a,b) | \\+edge(a,b)."), "p: 0.0;\n");
}

#[test]
fn a_query_gives_a_table() {
    assert_eq!(session("query(edge(c,_))."), "edge(c,d):\t0.9       \nedge(c,e):\t0.8       \n");
}

#[test]
fn evidence_holds_for_one_goal_or_for_all() {
    assert_eq!(session("path(c,d) | \\+edge(c,d), edge(c,e). path(c,d)."), "p: 0.5;\np: 0.94;\n");
    assert_eq!(
        session("query(path(c,d)), evidence(edge(c,d), false)."),
        "path(c,d):\t0.4       \n"
    );
    assert_eq!(
        session("evidence(\\+edge(c,d)). path(c,d). retractall(evidence(_)). path(c,d)."),
        "p: 0.4;\np: 1.0;\np: 0.94;\n"
    );
    let found = session("evidence(edge(d,a)). path(c,d).");
    assert!(found.starts_with("p: 0.94;\n[stderr]\nInconsistentEvidenceError: "), "{found}");
}

#[test]
fn a_bar_in_parentheses_is_a_disjunction() {
    assert_eq!(
        session("(edge(c,d) | edge(c,e)). edge(c,d) ; edge(c,e) | \\+edge(c,d)."),
        "p: 0.98;\np: 0.8;\n"
    );
}

#[test]
fn changes_persist() {
    assert_eq!(
        session(
            "consult(coin). 0.2::luck. win :- heads, luck, bet(_). assertz(bet(1)). win. retract(bet(N)). win."
        ),
        "p: 1.0;\np: 0.1;\nN = 1,\np: 1.0;\nfalse.\n"
    );
}

#[test]
fn the_listing_shows_what_was_typed_and_asserted() {
    let input = "0.5::a; 0.5::b :- c(_). assertz(0.1::c(1)). listing.";
    let found = transcript(&output(&[("stdin", input)], "shell"));
    assert!(
        found.contains("\n0.5::a;0.5::b:-c(X1).\n") && found.contains("\n0.1::c(1).\n"),
        "{found}"
    );
}

#[test]
fn problog_1_predicates_show_their_bindings() {
    assert_eq!(
        session("use_module(library(problog)). problog_max(path(c,d), P, Facts)."),
        "P = 0.9,\nFacts = [edge(c,d)],\np: 1.0;\n"
    );
}

#[test]
fn output_comes_once() {
    assert_eq!(session("write(before), edge(c,d), write(after)."), "beforeafter\np: 0.9;\n");
}

#[test]
fn input_may_span_lines_and_lack_its_last_full_stop() {
    assert_eq!(
        session("path(c, % first.\r\n\n /* and.\n */ d).\nX = 'a. b'"),
        "p: 0.94;\nX = 'a. b',\np: 1.0;\n"
    );
}

#[test]
fn an_error_ends_nothing_and_changes_nothing() {
    let found =
        session("zz. a(. a b. consult(broken). early. assertz(x), throw(oops). x.\npath(c,d).");
    assert!(found.starts_with("p: 0.94;\n[stderr]\n") && !found.contains("[exit"), "{found}");
    assert_eq!(
        (found.matches("UnknownClause").count(), found.matches("ParseError").count()),
        (3, 3)
    );
}

#[test]
fn halt_ends_the_session() {
    assert_eq!(session("halt. true."), "");
    assert_eq!(session("write(bye), nl, halt(4). true."), "bye\n[exit 4]\n");
    assert!(session("help.").contains("halt."));
}
