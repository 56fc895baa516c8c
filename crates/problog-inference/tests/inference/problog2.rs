//! ProbLog 2's language, and control over probabilistic goals.

use problog_engine::{ErrorKind, Limits};
use problog_inference::{Bounds, Method, Solver, Strategy};

use crate::{assert_close, assert_sampled, load, on_route, sampling, solve};

/// Checks the probability of `q` by every method that gives it.
#[track_caller]
fn check(text: &str, expected: f64) {
    for method in [Method::Exact, Method::Bounds(Bounds::new(0.0))] {
        for estimate in on_route(Strategy::Auto, method, text, "q") {
            assert_close(estimate.probability.or(estimate.lower), expected);
            assert_close(estimate.probability.or(estimate.upper), expected);
        }
    }
    assert_sampled(&solve(&Solver::new(sampling(0.03)), text, "q").unwrap()[0], expected);
}

/// The answers of the program's own queries, sorted.
fn answers(text: &str) -> String {
    let program = load(text);
    let goals = program.queries(&Limits::default()).unwrap();
    let estimates = Solver::new(Method::Exact).solve(&program, &goals).unwrap();
    let mut lines: Vec<_> =
        estimates.iter().map(|e| format!("{} {:.4}", e.query, e.probability.unwrap())).collect();
    lines.sort();
    lines.join("; ")
}

#[track_caller]
fn refused(text: &str, kind: ErrorKind) {
    let mut program = problog_engine::Program::new();
    let solved = program
        .load("test.pl", text)
        .and_then(|()| Solver::new(Method::Exact).solve(&program, &[program.goal("q")?]));
    let error = solved.expect_err(text);
    assert!(error.kind() == kind && error.location().is_some(), "{error} for {text}");
}

const RING: &str = "0.5::e(1,2). 0.5::e(2,3). 0.5::e(3,1). 0.5::e(1,3).";

#[test]
fn recursion_of_any_shape_ends() {
    for rule in [
        "e(X,Z), p(Z,Y)",
        "p(X,Z), e(Z,Y)",
        "p(X,Z), p(Z,Y)",
        "via(X,Z), e(Z,Y)",
        "call(p,X,Z), e(Z,Y)",
    ] {
        let rules = format!("p(X,Y) :- {rule}. p(X,Y) :- e(X,Y). via(X,Y) :- p(X,Y). q :- p(1,1).");
        check(&format!("{RING} {rules}"), 0.625 * 0.5);
        check(&format!("e(1,2). e(2,1). e(3,3). {rules}"), 1.0);
        check(&format!("e(1,2). e(2,3). e(3,2). {rules}"), 0.0);
    }
    check("0.5::a. q :- q. q :- a.", 0.5);
    check("q :- r(0). r(X) :- Y is (X + 1) mod 5, r(Y).", 0.0);
    check(
        "f(0,0). f(1,1). f(N,F) :- N > 1, A is N-1, B is N-2, f(A,G), f(B,H), F is G+H. q :- f(90,_).",
        1.0,
    );
    check(":- table p/1. p(X) :- p(X), !. 0.5::q.", 0.5);
}

#[test]
fn plain_prolog_keeps_its_solutions() {
    check("n(0). n(N) :- n(M), N is M + 1. q :- n(N), N > 5.", 1.0);
    let grammar = "s --> noun, more. noun --> [a]. more --> []. more --> [and], s.";
    check(&format!("{grammar} q :- once((phrase(s, L), length(L, 5))), L = [a|_]."), 1.0);
    let diamond = "e(a,b). e(a,c). e(b,d). e(c,d). p(X,Y) :- e(X,Y). p(X,Y) :- e(X,Z), p(Z,Y).";
    check(&format!("{diamond} q :- findall(Y, p(a,Y), [b,c,d,d])."), 1.0);
    check(&format!("{diamond} q :- p(a,d), findall(x, p(a,d), [x,x])."), 1.0);
    check(&format!(":- table p/2. {diamond} q :- findall(Y, p(a,Y), [b,c,d])."), 1.0);
    check(&format!("{diamond} q :- (p(a,d), assertz(seen), fail ; findall(x, seen, [x,x]))."), 1.0);
    check(&format!("{diamond} q :- \\+ p(d,a), assertz(e(d,a)), p(d,a)."), 1.0);
    check(
        &format!(
            "{diamond} p(z,_) :- throw(e). q :- catch(p(z,_), e, true), catch(p(z,_), e, true)."
        ),
        1.0,
    );
}

#[test]
fn a_probabilistic_rule_makes_a_choice_for_each_instance() {
    check("n(1). n(2). 0.5::q :- n(_).", 0.75);
    check("n(1). n(1). 0.5::q :- n(_).", 0.5);
    check("w(1,4). P::a(X) <- w(X,W), P is 1/W. q :- a(1), a(_).", 0.25);
    check("0.5::(q :- \\+ fail).", 0.5);
    check("b(1). 0.25::q :- b(X), X > 1 ; b(Y), Y < 2.", 0.25);
    refused("0.5::a(_) :- true. q :- a(_).", ErrorKind::NonGroundProbabilisticClause);
}

#[test]
fn what_one_goal_or_sample_asserts_is_no_choice_of_another() {
    let text = "p :- assertz(0.3::a), a. q :- assertz(0.9::b), b. query(p). query(q).";
    assert_eq!(answers(text), "p 0.3000; q 0.9000");
    let text = "0.5::c. q :- (c -> assertz(0.1::a) ; assertz(0.7::a)), a.";
    assert_sampled(&solve(&Solver::new(sampling(0.03)), text, "q").unwrap()[0], 0.4);
}

#[test]
fn heads_of_an_annotated_disjunction_exclude_each_other() {
    check("0.3::a; 0.4::b. q :- a ; b.", 0.7);
    check("0.3::a; 0.4::b. q :- a, b.", 0.0);
    check("0.3::a(X); 0.4::b(X) <-- member(X, [1,2]). q :- a(1), b(2).", 0.12);
    check("0.3::q; 0.4::q.", 0.7);
    check("0.5000004::a; 0.5000004::b. q :- a ; b.", 1.0);
    check(":- begin_lpad. a:0.3 ; b:1/2 ; null:0.2 :- c. c:0.5. :- end_lpad. q :- a ; b.", 0.4);
    refused("0.8::q; 0.6::b.", ErrorKind::InvalidValue);
    refused("P::q; P::b :- P is 0.50001.", ErrorKind::InvalidValue);
    refused("q; 0.5::b.", ErrorKind::InvalidValue);
}

#[test]
fn negation() {
    check("0.3::t(1). 0.6::t(2). q :- \\+ t(_).", 0.28);
    check("0.3::a. q :- a, not a.", 0.0);
    check("0.3::a. 0.5::b. q :- not(a) & b.", 0.35);
    check(&format!("{RING} p(X,Y) :- e(X,Y) ; p(X,Z), e(Z,Y). q :- \\+ p(1,1)."), 1.0 - 0.3125);
    check("0.5::m(1,2). 0.5::m(2,3). w(X) :- m(X,Y), \\+ w(Y). q :- w(1).", 0.25);
    refused("0.5::a. q :- a, \\+ r. r :- q.", ErrorKind::NegativeCycle);
    refused("0.5::a. q :- a, findall(x, q, _).", ErrorKind::IndirectCallCycle);
}

#[test]
fn a_negative_cycle_is_shown_at_its_negation() {
    let text = "0.5::a; 0.5::b.\nq :- a,\n  \\+ q.";
    let error = solve(&Solver::new(Method::Exact), text, "q").unwrap_err();
    assert_eq!(error.location().unwrap().to_string(), "test.pl:3:6");
}

#[test]
fn a_negative_head_inhibits() {
    check("0.9::q. 0.5::f. 0.4::\\+q :- f.", 0.72);
    check("0.5::\\+a(1). a(1). a(2). 0.5::a(3). q :- a(1), a(2), a(3).", 0.25);
    check("0.5::\\+a; 0.25::\\+b. :- assertz(a). b. q :- a, b.", 0.25);
}

#[test]
fn cuts_and_conditions_have_their_meaning_in_each_world() {
    let facts = "0.3::a. 0.6::b. 0.5::n(1). 0.5::n(2). 0.5::n(3).";
    let cases = [
        ("q :- (a -> b ; \\+ b).", 0.3 * 0.6 + 0.7 * 0.4),
        ("p(1) :- a, !. p(2) :- b, !. p(3). q :- p(X), X = 3.", 0.28),
        ("q :- once(n(X)), X = 3.", 0.125),
        ("q :- (n(X) *-> X = 3 ; true).", 0.625),
        ("p(1) :- a. p(2). p(1). q :- once(p(X)), X = 1.", 0.3),
        ("q :- forall(n(X), X > 1).", 0.5),
    ];
    for (rules, expected) in cases {
        check(&format!("{facts} {rules}"), expected);
    }
    refused(
        &format!("{RING} p(X,Y) :- e(X,Y) ; p(X,Z), e(Z,Y). q :- once(p(1,Y)), Y = 3."),
        ErrorKind::Unsupported,
    );
}

#[test]
fn collections_give_a_list_for_each_world() {
    let facts = "0.5::p(a). 0.2::p(b). 0.5::p(a).";
    assert_eq!(
        answers(&format!("{facts} l(L) :- findall(X, p(X), L), L \\= [_,_|_]. query(l(_)).")),
        "l([]) 0.2000; l([a]) 0.4000; l([b]) 0.0500",
    );
    assert_eq!(
        answers(&format!("{facts} l(L) :- all(X, p(X), L). query(l(_)).")),
        "l([a,b]) 0.1500; l([a]) 0.6000; l([b]) 0.0500",
    );
    check("0.5::c. n(1). n(2). q :- findall(X, (n(X), c), [_]).", 0.0);
    assert_eq!(
        answers("0.5::c. n(1). n(2). p(X) :- c, n(X). l(L) :- findall(X, p(X), L). query(l(_))."),
        "l([1,2]) 0.5000; l([]) 0.5000",
    );
    check("t(a,1). t(b,1). t(b,1). q :- all(X, t(_,X), [1,1]).", 1.0);
    check(&format!("{facts} q :- setof(X, p(X), [a,b])."), 0.15);
}

#[test]
fn only_a_set_can_be_collected_from_a_cycle() {
    let paths = format!("{RING} p(X,Y) :- e(X,Y) ; e(X,Z), p(Z,Y).");
    refused(&format!("{paths} q :- findall(Y, p(1,Y), [_,_])."), ErrorKind::Unsupported);
    for goal in
        ["findall(Y, p(1,Y), L), sort(L, [2])", "setof(Y, p(1,Y), [2])", "all(Y, p(1,Y), [2])"]
    {
        check(&format!("{paths} q :- {goal}."), 0.125);
    }
    check(&format!(":- table p/2. {paths} q :- findall(Y, p(1,Y), [2])."), 0.125);
}

#[test]
fn statements_list_the_answers_that_problog_2_lists() {
    assert_eq!(answers("0.5::a(1). 0.2::a(2). query(\\+ a(_))."), "\\+a(1) 0.5000; \\+a(2) 0.8000");
    let dice =
        "0.5::d(N,a); 0.5::d(N,b) :- member(N, [1,2]). s(X,Y) :- d(1,X), d(2,Y). query(s(_,_)).";
    assert_eq!(answers(&format!("{dice} evidence(d(1,a)).")), "s(a,a) 0.5000; s(a,b) 0.5000");
    assert_eq!(
        answers("0.2::throw(ball). v(X) :- X is 10/2 mod 2. query(throw(_)). query(v(_))."),
        "throw(ball) 0.2000; v(1.0) 1.0000"
    );
}

#[test]
fn evidence_conditions() {
    let model = "0.5::a. 0.2::b. c :- a ; b. q :- a.";
    for statement in [
        "evidence(c).",
        "evidence(c, true).",
        "evidence(X) :- member(X, [c]).",
        "evidence(\\+ c, false).",
    ] {
        check(&format!("{model} {statement}"), 0.5 / 0.6);
    }
    check(&format!("{model} evidence(c). evidence(\\+ b)."), 1.0);
    check("0.5::n(1). 0.5::n(2). evidence(n(_)). q :- n(1), n(2).", 1.0);
    check("0.5::n(1). 0.5::n(2). evidence(n(_), false). q :- n(2).", 0.0);
    refused("0.5::q. evidence(q, yes).", ErrorKind::InvalidValue);
    refused("0.5::q. 0.5::a. evidence(a). evidence(\\+ a).", ErrorKind::InconsistentEvidence);
    refused(
        "0.5::q. 0.3::a; 0.7::b. evidence(\\+ a). evidence(\\+ b).",
        ErrorKind::InconsistentEvidence,
    );
    for method in [Method::Explanation, Method::KBest(3)] {
        let error = solve(&Solver::new(method), "0.5::q. evidence(q).", "q").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn evidence_may_be_less_likely_than_any_float() {
    let text = "0.3::q. t(I) :- between(1, 200, I).
        0.0101::c(I) :- t(I), q. 0.01::c(I) :- t(I), \\+ q. evidence(c(I)) :- t(I).";
    let odds = 3.0 / 7.0 * 1.01_f64.powi(200);
    for estimate in on_route(Strategy::Auto, Method::Exact, text, "q") {
        assert_close(estimate.probability, odds / (1.0 + odds));
    }
}

#[test]
fn an_explanation_says_which_facts_must_not_hold() {
    let text = "0.1::a. 0.3::x; 0.6::y. 0.9::b. b :- q. q :- \\+ a, (x ; y), b.";
    let estimate = &on_route(Strategy::Auto, Method::Explanation, text, "q")[0];
    let facts: Vec<_> = estimate.explanation.iter().flatten().map(ToString::to_string).collect();
    assert_eq!(facts, ["\\+a", "y", "b"]);
    assert_close(estimate.probability, 0.9 * 0.6 * 0.9);
}
