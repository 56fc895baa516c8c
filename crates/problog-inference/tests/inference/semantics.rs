//! What programs mean: each method gives the probability over possible worlds, or refuses.

use problog_engine::ErrorKind;
use problog_inference::{Method, Solver, Strategy};

use crate::{
    assert_close, assert_sampled, by_proofs, on_each_backend, on_route, proof_methods, sampling,
    solve,
};

/// Checks the success probability of `q` by every method that gives one.
#[track_caller]
fn check(text: &str, expected: f64) {
    for method in &proof_methods()[..3] {
        for estimate in on_each_backend(*method, text, "q") {
            assert_close(estimate.probability.or(estimate.lower), expected);
            assert_close(estimate.probability.or(estimate.upper), expected);
        }
    }
    assert_sampled(&solve(&Solver::new(sampling(0.02)), text, "q").unwrap()[0], expected);
}

#[test]
fn facts() {
    check("0.5::q. 0.5::q.", 0.75);
    check("0.5::a. q :- a, a.", 0.5);
    check("0.5::a(_). 0.5::a(_). q :- a(1).", 0.75);
    check("0.5::a(_). q :- a(1), a(f(2)), a(1), X = 2, a(f(X)).", 0.25);
    check("1/4::a. 1::b. 0::c. q :- a, b ; c.", 0.25);
    check("P::a(P). q :- a(0.5), a(1/4).", 0.125);
    check("0.5::a(1). a(2) :- fail. 0.5::a(3). q :- a(_).", 0.75);
    check(":- assertz(0.5::a), assertz(0.5::a). q :- a.", 0.75);
    check("0.5::a(1). q :- assertz(a(2)), a(X), X < 2.", 0.5);
    check("0.5::a(1). q :- clause(a(1), true).", 0.5);
}

#[test]
fn no_proof_the_empty_proof_and_a_prefix() {
    check("0.5::a. q :- a, fail.", 0.0);
    check("0.5::a. q :- a. q.", 1.0);
    check("0.5::a. 0.4::b. q :- a, b. q :- a.", 0.5);
    check("0.5::a. q :- a, between(1, inf, N), N > 3.", 0.5);
}

#[test]
fn control_that_is_the_same_in_every_world() {
    check("0.3::a. n(1). n(2). q :- a, once(n(X)), \\+ X = 2.", 0.3);
    check("0.3::a. 0.4::b. p(X) :- X > 0, !, a. p(_) :- b. q :- p(1).", 0.3);
    check("0.3::a. 0.4::b. q :- a, (a -> b ; true).", 0.12);
    check("0.1::a. q :- catch(a, _, true).", 0.1);
    check("0.1::a. q :- \\+ (a, fail).", 1.0);
    check("0.3::a. q :- assertz(seen), seen, a.", 0.3);
}

/// The unlikely fact would be pruned by a threshold, which must not make the rest succeed.
#[test]
fn control_that_depends_on_the_world_is_refused_by_the_search_for_proofs() {
    let cases = [
        ("q :- \\+ a, b.", 0.81),
        ("q :- a, !, fail. q :- b.", 0.81),
        ("q :- (a -> fail ; b).", 0.81),
        ("q :- (a *-> fail ; b).", 0.81),
        ("q :- G = (a, !, fail ; b), G.", 0.81),
        ("p :- a. q :- forall(p, fail), b.", 0.81),
        ("q :- findall(x, a, []), b.", 0.81),
        ("q :- \\+ setof(x, a, _), b.", 0.81),
        ("q :- catch((a, throw(e) ; b), e, fail).", 0.81),
        ("f. q :- a, retract(f), fail. q :- f, b.", 0.81),
        ("f. drop :- retract(f). run(G) :- G. q :- a, run(drop), fail. q :- f, b.", 0.81),
        ("q :- with_output_to(atom(X), forall(a, write(x))), X == '', b.", 0.81),
        ("q :- a, recordz(k, 1, _), fail. q :- \\+ recorded(k, _, _), b.", 0.81),
    ];
    for (rules, expected) in cases {
        let text = format!("0.1::a. 0.9::b. {rules}");
        assert_sampled(&solve(&Solver::new(sampling(0.02)), &text, "q").unwrap()[0], expected);
        for method in proof_methods() {
            let error = solve(&by_proofs(method), &text, "q").expect_err(rules);
            assert_eq!(error.kind(), ErrorKind::Unsupported, "{rules}");
            assert!(error.message().contains("fact a,") && error.location().is_some(), "{error}");
            assert!(error.help().unwrap().contains("montecarlo"));
        }
        let has_effects =
            ["throw", "retract", "record", "write"].iter().any(|name| rules.contains(name));
        match solve(&Solver::new(Method::Exact), &text, "q") {
            Ok(estimates) if !has_effects => assert_close(estimates[0].probability, expected),
            Err(error) if has_effects => assert!(error.help().unwrap().contains("montecarlo")),
            other => panic!("{rules} gave {other:?}"),
        }
    }
}

#[test]
fn named_variables_have_an_answer_for_each_value() {
    let text = "0.5::e(1,a). 0.5::e(1,b). 0.25::e(2,a).";
    for method in &proof_methods()[..3] {
        let listed = |goal| {
            let estimates = solve(&Solver::new(*method), text, goal).unwrap();
            let line = |e: &problog_inference::Estimate| {
                format!("{} {}", e.query, e.probability.or(e.lower).unwrap())
            };
            estimates.iter().map(line).collect::<Vec<_>>()
        };
        assert_eq!(listed("e(X, _)"), ["e(1,_) 0.75", "e(2,_) 0.25"]);
        assert_eq!(listed("e(_, _)"), ["e(_,_) 0.8125"]);
        assert_eq!(listed("e(X, c)"), ["e(X,c) 0"]);
    }
}

#[test]
fn what_is_not_ground_is_refused() {
    for method in proof_methods().into_iter().chain([sampling(0.1)]) {
        let kind = |text, goal| solve(&Solver::new(method), text, goal).unwrap_err().kind();
        assert_eq!(kind("0.5::a(_).", "a(_)"), ErrorKind::NonGroundProbabilisticClause);
        assert_eq!(kind("0.5::a. 0.5::p(1). p(_) :- a.", "p(X)"), ErrorKind::NonGroundQuery);
        assert_eq!(kind("P::a(P).", "a(2)"), ErrorKind::InvalidValue);
    }
}

#[test]
fn k_best_counts_minimal_sets_with_their_ties() {
    let facts = "0.9::a. 0.9::b. 0.9::c. 0.2::d. 0.1::e. 0.3::f. 0.6::g. 0.18::h.";
    let cases = [
        ("q :- a, b. q :- b, a. q :- d.", 2, 2, 0.81 + 0.19 * 0.2),
        ("q :- a, b. q :- a, c. q :- d. q :- e. q :- a.", 2, 2, 0.9 + 0.1 * 0.2),
        ("q :- f, g. q :- a, d. q :- h. q :- e.", 1, 3, 1.0 - 0.82 * 0.82 * 0.82),
    ];
    for (rules, k, proofs, probability) in cases {
        for estimate in on_each_backend(Method::KBest(k), &format!("{facts} {rules}"), "q") {
            assert_eq!(estimate.proofs, Some(proofs), "{rules}");
            assert_close(estimate.probability, probability);
        }
    }
}

/// A hub's facts are read likeliest first, up to the threshold. One that the proof already holds is
/// past it, and still costs nothing.
#[test]
fn a_threshold_does_not_skip_a_fact_that_is_already_assumed() {
    for spokes in [12, 200] {
        let hub: String =
            (1..=spokes).map(|n| format!("{}::e(hub,{n}). ", 0.1 + 0.002 * f64::from(n))).collect();
        let text = format!(
            "{hub} e(hub,0). 0.001::b. q :- b. q :- e(hub,1), e(hub,X), X = 1, e(hub,Y), Y = 0."
        );
        for method in [Method::Explanation, Method::KBest(1)] {
            on_each_backend(method, &text, "q")
                .iter()
                .for_each(|best| assert_close(best.probability, 0.102));
        }
    }
}

#[test]
fn an_explanation_holds_no_needless_certain_fact() {
    let estimates = on_each_backend(Method::Explanation, "1::a. 0.5::b. q :- a, b. q :- b.", "q");
    assert_eq!(estimates[0].explanation.as_ref().unwrap().len(), 1);
}

#[test]
fn thresholds_end_on_a_program_with_endless_proofs() {
    let text =
        "0.5::stop(_). 0.5::go(_). from(N) :- go(N), M is N + 1, from(M). from(N) :- stop(N).";
    assert_close(
        on_route(Strategy::Auto, Method::Explanation, text, "from(0)")[0].probability,
        0.5,
    );
    assert_close(on_route(Strategy::Auto, Method::KBest(2), text, "from(0)")[0].probability, 0.625);
    let bounds = &on_route(
        Strategy::Auto,
        Method::Bounds(problog_inference::Bounds::new(1e-6)),
        text,
        "from(0)",
    )[0];
    assert!((bounds.lower.unwrap()..=bounds.upper.unwrap()).contains(&(2.0 / 3.0)));
}

#[test]
fn a_long_proof_keeps_its_precision() {
    let text = "0.999::step(_). walk(0) :- !. walk(N) :- step(N), M is N - 1, walk(M).";
    for method in [Method::Exact, Method::Explanation, Method::KBest(2)] {
        for estimate in on_each_backend(method, text, "walk(100000)") {
            let error = estimate.probability.unwrap() / 0.999_f64.powi(100_000) - 1.0;
            assert!(error.abs() < 1e-9, "{method:?} is off by {error}");
        }
    }
}
