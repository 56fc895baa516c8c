//! Vectorised sampling, likelihood weighting and Karp-Luby sampling, against exact inference.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use problog_engine::{ErrorKind, Limits};
use problog_inference::{
    Estimate, KarpLuby, Method, MonteCarlo, Progress, Report, Solver, Strategy, Weighting,
};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::{assert_sampled, load, sampling, solve};

const ATOMS: usize = 9;

fn weighted(weighting: Weighting, delta: f64) -> Solver {
    Solver::new(Method::MonteCarlo(MonteCarlo::new(delta).weighting(weighting)))
}

fn karp_luby(error: f64) -> Solver {
    Solver::new(Method::KarpLuby(KarpLuby::new(error)))
}

fn report(solver: &Solver, text: &str, goals: &[impl AsRef<str>]) -> Report {
    let program = load(text);
    let goals: Vec<_> = goals.iter().map(|goal| program.goal(goal.as_ref()).unwrap()).collect();
    solver.report(&program, &goals)
}

fn exact(text: &str, goal: &str) -> f64 {
    solve(&Solver::new(Method::Exact), text, goal).unwrap()[0].probability.unwrap()
}

fn covers(estimate: &Estimate, truth: f64) -> bool {
    let slack = 1e-12 * truth;
    (estimate.lower.unwrap() - slack..=estimate.upper.unwrap() + slack).contains(&truth)
}

/// Three strata of three atoms, with cycles within each, and up to three observations.
fn random_program(seed: u64) -> String {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut text: String = (0..ATOMS).map(|atom| format!("a{atom} :- fail.\n")).collect();
    for _ in 0..random.random_range(10..22) {
        let first = 3 * random.random_range(0..3);
        let labels = [
            &[""][..],
            &["0.4::"],
            &["0.9::"],
            &["0.05::"],
            &["0.2::", "0.5::"],
            &["0.25::", "0.25::", "0.5::"],
        ];
        let labels = labels[random.random_range(0..labels.len())];
        let heads =
            labels.iter().map(|label| format!("{label}a{}", first + random.random_range(0..3)));
        text += &(heads.collect::<Vec<_>>().join("; ") + " :- true");
        for _ in 0..random.random_range(usize::from(labels == [""])..3) {
            let atom = random.random_range(0..first + 3);
            let sign = if atom < first && random.random_bool(0.5) { "\\+" } else { "" };
            text += &format!(", {sign} a{atom}");
        }
        text += ".\n";
    }
    for _ in 0..random.random_range(0..4) {
        text += &format!(
            "evidence(a{}, {}).\n",
            random.random_range(0..ATOMS),
            random.random_bool(0.5)
        );
    }
    text
}

/// Checks each estimate of each random program, and gives the share of the uncertain answers whose
/// interval holds the truth.
fn coverage(solver: impl Fn(u64) -> Solver, check: impl Fn(&Estimate, f64)) -> f64 {
    let goals: Vec<String> = (0..ATOMS).map(|atom| format!("a{atom}")).collect();
    let (mut covered, mut uncertain) = (0, 0);
    for seed in 0..250 {
        let text = random_program(seed);
        let truths = report(&Solver::new(Method::Exact), &text, &goals);
        if truths.error.is_some_and(|error| error.kind() == ErrorKind::InconsistentEvidence) {
            continue;
        }
        let sampled = report(&solver(seed), &text, &goals);
        assert_eq!(sampled.estimates.len(), ATOMS, "{:?} in\n{text}", sampled.error);
        assert!(sampled.statistics.ground_atoms > 0, "{text}");
        for (estimate, truth) in sampled.estimates.iter().zip(&truths.estimates) {
            let truth = truth.probability.unwrap();
            check(estimate, truth);
            if (0.001..0.999).contains(&truth) {
                uncertain += 1;
                covered += u32::from(covers(estimate, truth));
            }
        }
    }
    assert!(uncertain > 500, "only {uncertain} answers were uncertain");
    f64::from(covered) / f64::from(uncertain)
}

#[test]
fn random_programs_are_sampled_rightly_with_and_without_weights() {
    for weighting in [Weighting::Auto, Weighting::Always] {
        let settings = MonteCarlo::new(0.05).weighting(weighting);
        let solver = |seed| Solver::new(Method::MonteCarlo(settings.seed(seed)));
        let share = coverage(solver, assert_sampled);
        assert!(share > 0.93, "{share} of the intervals hold with {weighting:?}");
    }
}

#[test]
fn random_programs_are_within_the_relative_error() {
    let solver = |seed| Solver::new(Method::KarpLuby(KarpLuby::new(0.1).seed(seed)));
    let check = |estimate: &Estimate, truth: f64| {
        assert!(
            (estimate.probability.unwrap() - truth).abs() <= 0.1 * truth,
            "{estimate:?} {truth}"
        );
    };
    assert!(coverage(solver, check) > 0.95);
}

/// A ring of 12 nodes with chords, in which links go both ways.
fn network() -> String {
    let link =
        |n: usize| format!("0.6::link({n},{}). 0.3::link({n},{}).\n", (n + 1) % 12, (n + 3) % 12);
    (0..12).map(link).collect::<String>()
        + "edge(X,Y) :- link(X,Y). edge(X,Y) :- link(Y,X).
        right(X,Y) :- edge(X,Y). right(X,Y) :- edge(X,Z), right(Z,Y).
        left(X,Y) :- edge(X,Y). left(X,Y) :- left(X,Z), edge(Z,Y).
        double(X,Y) :- edge(X,Y). double(X,Y) :- double(X,Z), double(Z,Y).\n"
}

#[test]
fn each_recursion_finds_the_same_paths_in_the_same_worlds() {
    let goals = ["right(0,7)", "left(0,7)", "double(0,7)"];
    let estimates = report(&Solver::new(sampling(0.02)), &network(), &goals).estimates;
    assert_sampled(&estimates[0], exact(&network(), "right(0,7)"));
    assert!(estimates.iter().all(|estimate| estimate.probability == estimates[0].probability));
    assert_eq!(estimates.len(), 3);
}

#[test]
fn threads_change_nothing() {
    let observed = network() + "0.01::alarm :- right(0,5). evidence(alarm).";
    let cases = [
        (weighted(Weighting::Never, 0.003), network(), "left(0,X)"),
        (weighted(Weighting::Always, 0.02), observed, "left(0,X)"),
        (karp_luby(0.03), network(), "left(0,7)"),
    ];
    for (solver, text, goal) in cases {
        let on = |threads| solve(&solver.clone().threads(threads), &text, goal).unwrap();
        assert_eq!([on(2), on(7)], [on(1), on(1)]);
    }
}

#[test]
fn a_batch_need_not_fill_its_blocks() {
    let run = |settings| solve(&Solver::new(Method::MonteCarlo(settings)), "0.3::a.", "a").unwrap();
    let one_by_one = run(MonteCarlo::new(0.05).batch(1));
    let samples = one_by_one[0].samples.unwrap();
    assert!((1200..1500).contains(&samples), "{samples}");
    assert_eq!(run(MonteCarlo::new(1.0).batch(samples)), one_by_one);
}

#[test]
fn answers_that_no_world_had_are_not_listed() {
    let text = "0.5::p(b). 0.5::p(a). 1.0e-30::p(c). 1.0e-30::q(a).";
    let estimates = report(&Solver::new(sampling(0.1)), text, &["p(X)", "q(X)"]).estimates;
    let listed: Vec<_> = estimates.iter().map(|estimate| estimate.query.to_string()).collect();
    assert_eq!(listed, ["p(a)", "p(b)", "q(X)"]);
}

#[test]
fn what_cannot_be_grounded_is_run_in_each_world() {
    let cases = [
        ("n(0). 0.5::n(N) :- n(M), N is M + 1. q :- n(N), N > 1.", 0.25),
        ("0.5::go(_). q :- n(0). n(N) :- N >= 0, (go(N), M is N + 1, n(M) ; N == 2).", 0.25),
        ("0.25::a. q :- a, assertz(seen), fail. q :- seen. :- dynamic seen/0.", 0.25),
        ("0.25::a; 0.75::b. q :- a, b, _ is 1 / 0. q :- a.", 0.25),
    ];
    for (text, expected) in cases {
        let report = report(&Solver::new(sampling(0.05)), text, &["q"]);
        assert_eq!(report.statistics.ground_rules, 0, "{text}");
        assert_sampled(&report.estimates[0], expected);
    }
}

#[test]
fn a_stopped_run_keeps_its_intervals() {
    for solver in [weighted(Weighting::Auto, 1e-9), karp_luby(1e-9)] {
        let flag = Arc::new(AtomicBool::new(false));
        let solver = solver.limits(Limits::default().stop_flag(Arc::clone(&flag)));
        let solver = solver.on_progress(move |progress| {
            flag.fetch_or(matches!(progress, Progress::Samples { .. }), Ordering::Relaxed);
        });
        let report = report(&solver, "0.3::a. 0.2::b. q :- a. q :- b.", &["q"]);
        assert_eq!(report.error.unwrap().kind(), ErrorKind::Interrupted);
        assert_sampled(&report.estimates[0], 0.44);
    }
}

const CHAIN: &str = "
    0.5::state(0,a); 0.5::state(0,b).
    0.8::state(T,a); 0.2::state(T,b) :- T > 0, S is T - 1, state(S,a).
    0.3::state(T,a); 0.7::state(T,b) :- T > 0, S is T - 1, state(S,b).
    0.02::see(T,x); 0.01::see(T,y); 0.97::see(T,z) :- state(T,a).
    0.01::see(T,x); 0.02::see(T,y); 0.97::see(T,z) :- state(T,b).
    evidence(see(T,x)) :- between(0, 9, T).
    evidence(see(T,y)) :- between(10, 14, T).";

const CHAIN_OVER_A_LIST: &str = "
    0.8::next(a,T,a); 0.2::next(a,T,b). 0.3::next(b,T,a); 0.7::next(b,T,b).
    0.02::emit(a,T,x); 0.01::emit(a,T,y). 0.01::emit(b,T,x); 0.02::emit(b,T,y).
    run(_, _, []).
    run(S, T, [O|Os]) :- next(S,T,N), emit(N,T,O), U is T + 1, run(N, U, Os).
    evidence(run(a, 0, [y,y,x,x,y,x,y,y,x,x])).";

#[test]
fn unlikely_evidence_is_weighed() {
    let cases = [
        (CHAIN, "state(11,a)"),
        (CHAIN_OVER_A_LIST, "next(a,0,a)"),
        // Its probability is 1e-1000, and no float holds it.
        ("1.0e-5::f(_). 0.3::a. q :- a, f(7). evidence(f(N)) :- between(1, 200, N).", "q"),
        ("1.0e-9::a. 2.0e-9::b. 3.0e-9::c. e :- a. e :- b. e :- c. evidence(e).", "b"),
        ("1.0e-7::ill. 0.9::sign :- ill. 1.0e-7::sign :- \\+ ill. evidence(sign).", "ill"),
        ("0.5::a. 0.999999::e :- a. 0.999997::e :- \\+ a. evidence(e, false).", "a"),
        ("0.999997::a; 1.0e-6::b; 2.0e-6::c. evidence(a, false).", "c"),
        (
            &(network() + "1.0e-9::e :- left(0,7). 3.0e-9::e :- \\+ left(0,7). evidence(e)."),
            "left(0,6)",
        ),
    ];
    for (text, goal) in cases {
        let estimate = &solve(&Solver::new(sampling(0.05)), text, goal).expect(text)[0];
        assert_sampled(estimate, exact(text, goal));
    }
    let rejected = solve(&weighted(Weighting::Never, 0.05), CHAIN, "state(11,a)").unwrap_err();
    assert_eq!(rejected.kind(), ErrorKind::InconsistentEvidence);
}

#[test]
fn a_cycle_that_supports_itself_hides_no_rare_cause() {
    for causes in ["1e-5::a; 0.5::c. 2e-5::e :- c.", "1e-5::a. 1e-5::e."] {
        for back in ["0.5::e :- g.", "e :- g."] {
            let text = format!("{causes} e :- a. 0.5::g :- e. {back} evidence(g).");
            let estimates = solve(&weighted(Weighting::Always, 0.05), &text, "a").unwrap();
            assert_sampled(&estimates[0], exact(&text, "a"));
        }
    }
}

#[test]
fn rare_causes_that_cannot_be_forced_give_an_error_and_no_guess() {
    let text = "1.0e-9::f(_). a :- f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9).
        b :- f(11), f(12), f(13), f(14), f(15), f(16), f(17), f(18), f(19).
        e :- a. e :- b. evidence(e).";
    let error = solve(&Solver::new(sampling(0.05)), text, "a").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InconsistentEvidence);
    let by_proofs = &solve(&karp_luby(0.05), text, "a").unwrap()[0];
    assert!(covers(by_proofs, 0.5), "{by_proofs:?}");
}

#[test]
fn rare_queries_keep_their_relative_error_on_both_routes() {
    let text =
        "1.0e-30::spark. 0.0::e(1,5). 0.9::e(X,Y) :- between(1, 5, X), between(X, 5, Y), X < Y.
        p(X, X). p(X, Y) :- e(X, Z), p(Z, Y). fire :- spark, p(1, 5).";
    for strategy in [Strategy::Sld, Strategy::Tabled] {
        let estimate = &solve(&karp_luby(0.02).strategy(strategy), text, "fire").unwrap()[0];
        let truth = exact(text, "fire");
        assert!((estimate.probability.unwrap() / truth - 1.0).abs() < 0.02, "{estimate:?}");
        assert!(covers(estimate, truth) && estimate.proofs == Some(8), "{estimate:?}");
    }
}

#[test]
fn what_a_route_cannot_do_is_refused() {
    let text = "0.5::a. 0.5::b. evidence(b).";
    for solver in [karp_luby(0.1), weighted(Weighting::Always, 0.1)] {
        let error = solve(&solver.strategy(Strategy::Sld), text, "a").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
    }
    for solver in [karp_luby(0.1), weighted(Weighting::Always, 0.1)] {
        let error = solve(&solver, "0.5::a; 0.5::b. evidence(a). evidence(b).", "a").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InconsistentEvidence);
    }
    for error in [0.0, 1.0, f64::NAN] {
        assert_eq!(
            solve(&karp_luby(error), text, "a").unwrap_err().kind(),
            ErrorKind::InvalidValue
        );
    }
}
