//! What the errors for impossible evidence and for a cycle through a negation name.

use problog_engine::{Error, ErrorKind};
use problog_inference::{Bounds, Method, Solver, Strategy};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::random_cyclic::{ATOMS, Case, atom};
use crate::{sampling, solve};

/// Every way to answer that takes evidence.
fn solvers() -> impl Iterator<Item = Solver> {
    let methods = [Method::Exact, Method::Bounds(Bounds::new(0.1)), sampling(0.1)];
    let routes = |method| {
        [Strategy::Auto, Strategy::Tabled].map(|route| Solver::new(method).strategy(route))
    };
    methods.into_iter().flat_map(routes)
}

/// The lines of the places that an error names.
fn lines(error: &Error) -> Vec<usize> {
    let places = error.location().into_iter().chain(error.related().map(|(_, place)| place));
    let mut lines: Vec<usize> = places.map(|place| place.line()).collect();
    lines.sort_unstable();
    lines.dedup();
    lines
}

#[test]
fn the_observations_that_are_named_conflict_and_no_fewer_do() {
    let mut of_several = 0;
    for seed in 0..200 {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let case = Case::new(random).without_evidence();
        let worlds = case.worlds();
        // Each observation can hold, so that a conflict takes two or more.
        let mut observe =
            |goal: usize| (goal, worlds[random.random_range(0..worlds.len())].0[goal]);
        let seen: Vec<(usize, bool)> = (0..ATOMS).map(&mut observe).collect();
        let can_hold = |lines: &[usize]| {
            let observations = lines.iter().map(|line| seen[line - 1]);
            worlds.iter().any(|(model, _)| observations.clone().all(|(at, it)| model[at] == it))
        };
        if can_hold(&Vec::from_iter(1..=ATOMS)) {
            continue;
        }
        let statement = |&(goal, holds)| format!("evidence({}, {holds}).\n", atom(goal));
        let text = seen.iter().map(statement).collect::<String>() + &case.text();
        for solver in solvers() {
            let error = solve(&solver, &text, "s0(0)").expect_err(&text);
            let named = lines(&error);
            assert!(error.kind() == ErrorKind::InconsistentEvidence, "{error} in\n{text}");
            assert!(!can_hold(&named), "{error} in\n{text}");
            for left_out in 0..named.len() {
                let fewer = [&named[..left_out], &named[left_out + 1..]].concat();
                assert!(can_hold(&fewer), "{error} in\n{text}");
            }
        }
        of_several += 1;
    }
    assert!(of_several > 30, "only {of_several} cases had a conflict");
}

#[test]
fn a_search_for_proofs_names_the_conflict_too() {
    let text = "0.5::a. 0.5::b. 0.5::c. d :- a, b.
        evidence(a).
        evidence(c).
        evidence(b).
        evidence(d, false).";
    for solver in solvers().chain([Solver::default().strategy(Strategy::Sld)]) {
        assert_eq!(lines(&solve(&solver, text, "c").unwrap_err()), [2, 4, 5]);
    }
}

#[test]
fn every_method_prints_the_cycle() {
    let text = "0.5::c. top :- c, a(1).
        a(X) :- c, \\+ b(X).
        b(X) :- d(X).
        d(X) :- a(X), c.";
    let others = [Method::KBest(2), Method::Explanation].map(Solver::new);
    for solver in solvers().chain(others) {
        let error = solve(&solver, text, "top").unwrap_err();
        let cycle = "a(1) depends on its own negation: a(1) -> \\+ b(1) -> d(1) -> a(1)";
        assert_eq!((error.kind(), error.message()), (ErrorKind::NegativeCycle, cycle));
        assert_eq!(lines(&error), [2, 3, 4]);
    }
}

#[test]
fn the_middle_of_a_long_cycle_is_left_out() {
    let text = "0.5::c. a(N) :- c, N < 500, M is N + 1, a(M). a(500) :- \\+ a(0).";
    let error = solve(&Solver::default(), text, "a(0)").unwrap_err();
    assert!(error.message().contains("a(500) -> \\+ a(0) -> a(1) ->"), "{error}");
    assert!(error.message().contains("-> (401 more) ->"), "{error}");
}
