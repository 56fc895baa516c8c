//! The choice between the two routes, and grounding at scale.

use problog_engine::{ErrorKind, Grounder, Limits};
use problog_inference::{Bounds, Method, Solver, Strategy};

use crate::{assert_close, load, on_each_backend, on_route, sampling};

const NETWORK: &str = "
    0.5::link(1,2). 0.5::link(2,3). 0.5::link(1,3). 0.3::x; 0.3::y.
    edge(A,B) :- link(A,B) ; link(B,A).
    walk(A,A,_).
    walk(A,B,Seen) :- edge(A,C), \\+ member(C,Seen), walk(C,B,[C|Seen]).
    mark(A,A).
    mark(A,B) :- edge(A,C), recordzifnot(seen,C,_), mark(C,B).
    reach(A,A).
    reach(A,B) :- edge(A,C), reach(C,B).";

#[test]
fn the_route_follows_the_program() {
    let program = load(NETWORK);
    let cases = [
        ("walk(1,3,[1])", Method::Exact, Strategy::Sld),
        ("mark(1,3)", sampling(0.1), Strategy::Sld),
        ("reach(1,3)", Method::Exact, Strategy::Tabled),
        ("reach(1,3)", sampling(0.1), Strategy::Tabled),
        ("\\+ walk(1,3,[1])", Method::Exact, Strategy::Tabled),
        ("walk(1,3,[1]), x", Method::KBest(2), Strategy::Tabled),
    ];
    for (goal, method, expected) in cases {
        let report = Solver::new(method).report(&program, &[program.goal(goal).unwrap()]);
        assert!(report.error.is_none(), "{goal}: {:?}", report.error);
        assert_eq!(report.statistics.strategy, Some(expected), "{goal}");
    }
}

#[test]
fn both_routes_take_evidence() {
    let text = format!("{NETWORK} evidence(walk(1,2,[1])). evidence(\\+ link(1,2)).");
    let text_without = format!("{NETWORK} evidence(walk(1,2,[1])).");
    for method in [Method::Exact, Method::Bounds(Bounds::new(0.0))] {
        for (text, expected) in [(&text, 1.0), (&text_without, 0.5 / 0.625)] {
            for estimate in on_each_backend(method, text, "walk(1,3,[1])") {
                assert_close(estimate.probability.or(estimate.upper), expected);
            }
        }
    }
}

fn rules(text: &str, goal: &str) -> usize {
    let program = load(text);
    let mut grounder = Grounder::new(&program, &Limits::default());
    assert!(!grounder.ground(&program.goal(goal).unwrap()).unwrap().is_empty());
    assert!(grounder.calls() < 20 * grounder.program().rule_count() as u64);
    grounder.program().rule_count()
}

#[test]
fn grounding_is_linear() {
    let chain = "0.9::f(_). p(0). p(N) :- N > 0, f(N), M is N - 1, p(M).";
    assert_eq!(rules(chain, "p(500000)"), 1_000_001);
    let ring = "0.9::e(X,Y) :- Y is (X + 1) mod 50000.";
    assert!(rules(&format!("{ring} p(X) :- e(X,Y), p(Y). p(7) :- e(7,_)."), "p(0)") < 100_010);
    assert!(rules(&format!("{ring} p(0). p(Y) :- p(X), e(X,Y)."), "p(_)") < 100_010);
    let first = "0.5::n(X) :- between(1, 20000, X). q(X) :- once(n(X)).";
    assert!(rules(first, "q(_)") < 100_000);
}

/// Each takes 2^30 steps or more if the ways to one goal are followed separately.
#[test]
fn goals_with_several_proofs_do_not_multiply() {
    let all = |goal: &str| {
        (1..=30).map(|n| goal.replace('#', &n.to_string())).collect::<Vec<_>>().join(", ")
    };
    let twice: String = (1..=30).map(|n| format!("0.9::f({n}). 0.9::f({n}). ")).collect();
    let cases = [
        (format!("0.9::a(_). 0.9::b(_). q :- {}.", all("(a(#) ; b(#))")), 0.99_f64.powi(30)),
        (format!("0.5::a(_). 0.98::b(_). q :- {}.", all("(a(#) -> b(#) ; true)")), 0.99_f64.powi(30)),
        (format!("{twice} q :- {}.", all("f(#)")), 0.99_f64.powi(30)),
        (format!("0.99::a(_). n(1). n(2). ok(_) :- n(_). q :- {}.", all("ok(#), a(#)")), 0.99_f64.powi(30)),
        (
            "0.5::up(_). q :- run(0, z). run(0, T) :- depth(T, 30).
             run(S, T) :- depth(T, N), N < 30, (up(N), R is 1 - S ; \\+ up(N), R = S), run(R, s(T)).
             depth(z, 0). depth(s(T), N) :- depth(T, M), N is M + 1.".to_owned(),
            0.5,
        ),
        (
            "common([], _, 0). common([_|_], [], 0).
             common([X|A], [Y|B], N) :- common([X|A], B, P), common(A, [Y|B], Q), N is max(P, Q) + 1.
             q :- numlist(1, 30, L), common(L, L, 59).".to_owned(),
            1.0,
        ),
    ];
    for (text, expected) in cases {
        for estimate in on_route(Strategy::Auto, Method::Exact, &text, "q") {
            assert_close(estimate.probability, expected);
        }
    }
}

#[test]
fn an_endless_grounding_names_what_grew() {
    let endless = [
        "0.5::f(_). p(X) :- from(0, X). from(N, X) :- f(N), M is N + 1, from(M, X).",
        "from(0, 0). from(s(X), 0) :- from(X, 0).",
        "n(0). n(s(X)) :- n(X). 0.5::a. from(X, 0) :- a, n(X).",
    ];
    for (text, goal) in endless.into_iter().zip(["p(X)", "from(X, Y)", "from(X, Y)"]) {
        let program = load(text);
        let solver = Solver::new(Method::Exact).limits(Limits::default().max_stack(16 << 20));
        let error = solver.solve(&program, &[program.goal(goal).unwrap()]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutOfMemory);
        assert!(error.message().contains("from/2 has grown"), "{error}");
    }
}
