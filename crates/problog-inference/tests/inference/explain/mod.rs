//! Proofs as trees, and the facts that an answer depends on.

mod oracle;
mod random;

use problog_engine::ErrorKind;
use problog_inference::{Basis, ExplainOptions, Explanation, Reason, Solver, Step};

use crate::{assert_close, load};

const WALK: &str = "
    path(A, B) :- walk(A, B, [A]).
    walk(A, A, _).
    walk(A, B, Seen) :- A \\== B, link(A, C), \\+ member(C, Seen), walk(C, B, [C|Seen]).\n";

fn explain(text: &str, goal: &str, options: &ExplainOptions) -> Vec<Explanation> {
    let program = load(text);
    Solver::default().explain(&program, &[program.goal(goal).unwrap()], options).unwrap()
}

/// Each tree on a line. A step is a dot for each level, the goal, and the line or the reason.
#[track_caller]
fn check(text: &str, goal: &str, expected: &[&str]) {
    let step = |step: &Step| {
        let remark = match (step.reason, &step.source) {
            (Reason::Repeated(first), _) => format!("=#{first}"),
            (_, Some(source)) => format!("@{}", source.line),
            (Reason::Certain, None) => "!".to_owned(),
            _ => String::new(),
        };
        format!("{}{}{remark}", ".".repeat(step.depth), step.goal)
    };
    let proofs =
        explain(text, goal, &ExplainOptions::default()).into_iter().flat_map(|it| it.proofs);
    let trees: Vec<_> =
        proofs.map(|it| it.tree.iter().map(step).collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(trees, expected);
}

#[test]
fn a_cut_shows_what_kept_it_from_being_reached() {
    let text = "0.6::a.\n0.5::b.\np :- a, !, b.\np :- b.";
    check(text, "p", &["p@3 .a@1 .b@2", "p@4 .\\+a@1 .b@2"]);
    check("0.6::a.\n0.9::b.\np :- a, !, b.\np.", "p", &["p@3 .a@1 .b@2", "p@4"]);
}

#[test]
fn only_the_branch_that_was_taken_is_shown() {
    let facts = "0.6::a.\n0.5::b.\n0.1::c.\n";
    check(&format!("{facts}p :- (a -> b ; c)."), "p", &["p@4 .a@1 .b@2", "p@4 .\\+a@1 .c@3"]);
    check(&format!("{facts}p :- (b ; a), once(c)."), "p", &["p@4 .a@1 .c@3", "p@4 .b@2 .c@3"]);
}

#[test]
fn a_subproof_is_expanded_once() {
    check("0.5::a.\nb :- a.\nc :- b.\nd :- b, c.", "d", &["d@4 .b@2 ..a@1 .c@3 ..b=#1"]);
}

#[test]
fn certain_goals_are_leaves() {
    let text = "0.5::a(1).\nage(1,7).\nold(X) :- age(X,A), A > 5.\np :- member(X,[1,2]), a(X), old(X), age(X,_).";
    check(text, "p", &["p@4 .member(1,[1,2])! .a(1)@1 .old(1)! .age(1,7)@2"]);
}

#[test]
fn builtins_show_the_uncertain_goals_that_they_needed() {
    let facts = "0.6::a(1).\n0.3::a(2).\nb(X) :- a(X).\n";
    check(&format!("{facts}p :- call(b, 1)."), "p", &["p@4 .b(1)@3 ..a(1)@1"]);
    check(
        &format!("{facts}p :- maplist(b, [1,2])."),
        "p",
        &["p@4 .maplist(b,[1,2]) ..b(1)@3 ...a(1)@1 ..b(2)@3 ...a(2)@2"],
    );
    check(
        &format!("{facts}p :- findall(X, a(X), [2])."),
        "p",
        &["p@4 .findall(_G0,a(_G0),[2]) ..\\+a(1)@1 ..a(2)@2"],
    );
}

#[test]
fn each_answer_of_a_goal_has_its_own_proofs() {
    let text = "0.5::e(a,b).\n0.5::e(b,a).\np(X,Y) :- p(X,Z), e(Z,Y).\np(X,Y) :- e(X,Y).";
    check(text, "p(a,X)", &["p(a,b)@4 .e(a,b)@1", "p(a,a)@3 .p(a,b)@4 ..e(a,b)@1 .e(b,a)@2"]);
    check(text, "e(a,X), e(X,_)", &["e(a,b)@1 e(b,a)@2"]);
}

#[test]
fn a_visited_list_is_derived_as_written() {
    let tree = "path(a,b)@2 .walk(a,b,[a])@4 ..link(a,b)@5 ..\\+member(b,[a]) ..walk(b,b,[b,a])@3";
    check(&format!("{WALK}0.5::link(a,b). 0.5::link(b,a)."), "path(a,b)", &[tree]);
}

#[test]
fn a_long_proof_needs_no_stack() {
    let text = "0.99999::step(_).\nup(0).\nup(N) :- N > 0, step(N), M is N - 1, up(M).";
    let found = &explain(text, "up(20000)", &ExplainOptions::default())[0];
    assert_eq!(found.proofs[0].tree.last().unwrap().depth, 20000);
    assert!(found.facts.len() == 20000 && found.facts.iter().all(|fact| fact.without == Some(0.0)));
}

#[test]
fn the_answer_without_a_fact_keeps_its_digits() {
    let found = &explain("0.9::a. 1e-20::b. p :- a ; b.", "p", &ExplainOptions::default())[0];
    assert_close(found.facts[0].without, 1e-20);
}

/// Every pair of 14 nodes is linked, which gives a billion paths.
fn dense_network() -> String {
    let pairs = (0..14).flat_map(|from| (0..14).map(move |to| (from, to)));
    let link =
        |(from, to)| format!("0.{:03}::link({from},{to}).\n", 100 + (from * 37 + to * 61) % 300);
    WALK.to_owned() + &pairs.filter(|(from, to)| from != to).map(link).collect::<String>()
}

#[test]
fn a_large_network_gets_the_figures_of_its_best_proofs() {
    let found = &explain(&dense_network(), "path(0,13)", &ExplainOptions::default())[0];
    assert_eq!((found.basis, found.is_order_certain), (Basis::BestProofs(64), true));
    assert_eq!(found.facts[0].term.to_string(), "link(0,13)");
    assert!(found.probability > found.proofs[0].probability && found.probability < 1.0);
}

#[test]
fn evidence_lifts_a_proof_from_far_down_in_a_large_network() {
    let seen = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 13)]
        .map(|(a, b)| format!("evidence(link({a},{b})).\n"));
    let text = dense_network() + &seen.concat() + "evidence(link(0,13), false).";
    let found = &explain(&text, "path(0,13)", &ExplainOptions::default().best_proofs(8))[0];
    assert!(found.is_order_certain && found.proofs[0].facts.len() == 5);
    assert_close(Some(found.proofs[0].probability), 1.0);
    assert!(found.facts.iter().all(|fact| fact.term.to_string() != "link(0,13)"));
}

#[test]
fn a_recursion_that_only_a_threshold_ends_has_best_proofs() {
    let text = "0.5::stop(_). 0.5::go(_). run(N) :- stop(N). run(N) :- go(N), M is N + 1, run(M).";
    let found = &explain(text, "run(0)", &ExplainOptions::default().proofs(2))[0];
    assert_eq!(found.basis, Basis::BestProofs(64));
    assert_close(Some(found.probability), 2.0 / 3.0);
    assert_eq!(found.proofs[1].probability, 0.25);
}

#[test]
fn the_best_path_of_a_hidden_markov_model_is_found() {
    const STEPS: usize = 18;
    let (moves, emits) = ([[0.8, 0.2], [0.3, 0.7]], [0.9, 0.2]);
    let mut text = "0.5::s(0,a); 0.5::s(0,b). 0.9::o(T) :- s(T,a). 0.2::o(T) :- s(T,b).
        0.8::s(T,a); 0.2::s(T,b) :- T > 0, U is T - 1, s(U,a).
        0.3::s(T,a); 0.7::s(T,b) :- T > 0, U is T - 1, s(U,b).\n"
        .to_owned();
    let (mut best, mut all) = ([0.5_f64; 2], [0.5; 2]);
    for step in 0..STEPS {
        let is_seen = step % 5 < 2;
        text += &format!("evidence(o({step}), {is_seen}).\n");
        let emitted = emits.map(|p| if is_seen { p } else { 1.0 - p });
        let ways =
            |from: [f64; 2], to: usize| [0, 1].map(|at| from[at] * emitted[at] * moves[at][to]);
        best = [0, 1].map(|to| ways(best, to).into_iter().fold(0.0, f64::max));
        all = [0, 1].map(|to| ways(all, to).iter().sum());
    }
    let found = &explain(&text, &format!("s({STEPS},a)"), &ExplainOptions::default())[0];
    assert!(found.is_order_certain);
    assert_close(Some(found.proofs[0].probability), best[0] / (all[0] + all[1]));
}

#[test]
fn impossible_evidence_is_named() {
    let program = load("0.5::a. 0.5::c. b :- a.\nevidence(a).\nevidence(b, false).\nevidence(c).");
    let goals = [program.goal("c").unwrap()];
    let error =
        Solver::default().explain(&program, &goals, &ExplainOptions::default()).unwrap_err();
    assert_eq!(
        (error.kind(), error.location().unwrap().line()),
        (ErrorKind::InconsistentEvidence, 3)
    );
    assert_eq!(error.message(), "b is false in no world where a is true (test.pl:2)");
}

#[test]
fn every_ground_fact_knows_its_line() {
    // Enough for the parallel scanner, with every kind of line end, and with breaks in the pattern.
    let (mut text, mut line, mut lines) = (String::new(), 1, Vec::new());
    for number in 0..120_000 {
        let (gap, ends) = match (number / 20_000, number % 997) {
            (_, 0) => (" % a comment\n\n", 2),
            (1, 1) => ("\nother(X) :- f(X,_).\n", 2),
            (1, _) => ("\r\n", 1),
            (2, rest) if rest % 3 == 0 => (" ", 0),
            (3, 5) => ("\r", 1),
            _ => ("\n", 1),
        };
        text += &format!("0.5::f({number}, some_padding).{gap}");
        lines.push(line);
        line += ends;
    }
    let program = load(&text);
    let asked: Vec<usize> = (0..lines.len()).filter(|n| n % 499 < 3 || n % 997 < 8).collect();
    let goals: Vec<_> = asked.iter().map(|n| program.goal(&format!("f({n},_)")).unwrap()).collect();
    let model = Solver::default().compile(&program, &goals, &[]).unwrap();
    let found: Vec<usize> =
        model.facts().iter().map(|fact| fact.source.as_ref().unwrap().line).collect();
    assert_eq!(found, asked.iter().map(|&number| lines[number]).collect::<Vec<_>>());
}

#[test]
fn a_fact_keeps_its_line_when_its_predicate_is_changed() {
    check("0.5::a(1).\n0.4::a(2).\n:- assertz(a(3)).", "a(2)", &["a(2)@2"]);
    check(":- dynamic a/1.\n0.5::a(1).\n0.4::a(2).", "a(2)", &["a(2)@3"]);
}
