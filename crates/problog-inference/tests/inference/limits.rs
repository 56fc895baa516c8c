use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use problog_engine::{ErrorKind, Limits};
use problog_inference::{Bounds, Estimate, Method, MonteCarlo, Progress, Report, Solver, Strategy};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::{by_proofs, load, sampling, solve};

const ENDLESS: &str =
    "0.5::stop(_). 0.5::go(_). from(N) :- stop(N). from(N) :- go(N), M is N + 1, from(M).";

/// Stops the run at the first step that `is_late` accepts.
fn stopped(method: Method, is_late: fn(Progress) -> bool) -> Report {
    let flag = Arc::new(AtomicBool::new(false));
    let solver = by_proofs(method).limits(Limits::default().stop_flag(Arc::clone(&flag)));
    let solver = solver.on_progress(move |progress| {
        flag.fetch_or(is_late(progress), Ordering::Relaxed);
    });
    let program = load(ENDLESS);
    let report =
        solver.report(&program, &["stop(1)", "from(0)"].map(|goal| program.goal(goal).unwrap()));
    assert_eq!(report.error.as_ref().unwrap().kind(), ErrorKind::Interrupted);
    report
}

#[test]
fn stopped_exact_inference_keeps_the_finished_queries() {
    let report = stopped(Method::Exact, |progress| matches!(progress, Progress::Proofs(_)));
    let probabilities: Vec<_> =
        report.estimates.iter().map(|estimate| estimate.probability).collect();
    assert_eq!(probabilities, [Some(0.5), None]);
    assert_bounds(&report.estimates[1], 2.0 / 3.0, 0.01);
}

#[track_caller]
fn assert_bounds(estimate: &Estimate, exact: f64, width: f64) {
    let (lower, upper) = (estimate.lower.unwrap(), estimate.upper.unwrap());
    assert!(estimate.is_unfinished && estimate.probability.is_none(), "{estimate:?}");
    assert!(lower <= exact && exact <= upper && upper - lower <= width, "{estimate:?}: {exact}");
}

/// Exact inference, stopped as it takes up the goal at `position`, or else once it has grounded all.
fn stopped_at(
    solver: Solver,
    limits: Limits,
    text: &str,
    goals: &[&str],
    position: usize,
) -> Report {
    let program = load(text);
    let goals: Vec<_> = goals.iter().map(|goal| program.goal(goal).unwrap()).collect();
    let last = goals.get(position).map(|goal| goal.term().clone());
    let flag = Arc::new(AtomicBool::new(false));
    let solver = solver.limits(limits.stop_flag(Arc::clone(&flag))).on_progress(move |progress| {
        let is_late = match progress {
            Progress::Query(goal) => Some(goal) == last.as_ref(),
            other => matches!(other, Progress::Grounded(_)),
        };
        flag.fetch_or(is_late, Ordering::Relaxed);
    });
    solver.report(&program, &goals)
}

#[test]
fn an_endless_goal_costs_no_other_its_exact_answer() {
    let text = format!("{ENDLESS} evidence(stop(0), false).");
    for strategy in [Strategy::Sld, Strategy::Tabled] {
        let solver = Solver::new(Method::Exact).strategy(strategy);
        let goals = ["go(1)", "from(0)", "stop(0)", "go(2)"];
        let report = stopped_at(solver, Limits::default(), &text, &goals, 1);
        let probabilities: Vec<_> = report.estimates.iter().map(|e| e.probability).collect();
        assert_eq!(probabilities, [Some(0.5), None, Some(0.0), Some(0.5)]);
        assert_bounds(&report.estimates[1], 1.0 / 3.0, 0.01);
        assert!(report.incomplete.is_empty());
    }
}

#[test]
fn a_goal_with_variables_says_that_answers_may_be_missing() {
    let text = "0.5::go(_). at(N, N). at(N, Last) :- go(N), M is N + 1, at(M, Last).";
    let report = stopped_at(by_proofs(Method::Exact), Limits::default(), text, &["at(0,X)"], 0);
    assert_eq!(report.incomplete.len(), 1);
    assert_eq!(report.estimates[2].query.to_string(), "at(0,2)");
    assert_bounds(&report.estimates[2], 0.25, 0.01);
}

#[test]
fn without_a_grace_there_are_no_bounds() {
    let limits = Limits::default().grace(Duration::ZERO);
    let report = stopped_at(by_proofs(Method::Exact), limits, ENDLESS, &["go(1)", "from(0)"], 1);
    assert_eq!(report.estimates.len(), 1);
}

#[test]
fn evidence_that_the_grace_refutes_is_the_error() {
    let text = "0.5::a. 0.5::b. c :- a, b. evidence(c). evidence(a, false).";
    let report = stopped_at(Solver::new(Method::Exact), Limits::default(), text, &["b"], 1);
    assert_eq!(report.error.unwrap().kind(), ErrorKind::InconsistentEvidence);
    assert!(report.estimates.is_empty());
}

/// A clique that leads nowhere hangs on the start, so no search for all paths ends. The rest is a
/// small random network, directed or not, whose probability tables give.
#[test]
fn a_walk_that_cannot_end_is_bounded_on_both_sides() {
    for seed in 0..8 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut link = |_| {
            let [a, b, tenths] = [0..6, 0..6, 1..10].map(|range| random.random_range(range));
            format!("0.{tenths}::link({a},{b}).\n")
        };
        let mut text: String = (0..14).map(&mut link).collect();
        text += "edge(A,B) :- link(A,B).
            path(A,B) :- walk(A,B,[A]).
            walk(A,A,_).
            walk(A,B,Seen) :- A \\== B, edge(A,C), \\+ member(C,Seen), walk(C,B,[C|Seen]).\n";
        text += ["", "edge(A,B) :- link(B,A).\n"][seed as usize % 2];
        text += ["", "0.5::link(2,5). evidence(link(2,5), false).\n"][seed as usize / 4];
        let exact = solve(&Solver::new(Method::Exact), &text, "path(0,5)").unwrap();
        text += "0.9::link(0,10).\n";
        let clique = (10..30).flat_map(|a| (10..30).map(move |b| format!("0.9::link({a},{b}).\n")));
        text.extend(clique);
        let solver = Solver::new(Method::Exact);
        let report = stopped_at(solver, Limits::default(), &text, &["path(0,5)"], 0);
        assert_bounds(&report.estimates[0], exact[0].probability.unwrap(), 0.1);
    }
}

#[test]
fn stopped_bounds_keep_their_last_interval() {
    let is_late =
        |progress: Progress| matches!(progress, Progress::Round(round) if round.number == 2);
    let last = stopped(Method::Bounds(Bounds::new(0.0)), is_late).estimates.pop().unwrap();
    assert_eq!((last.lower, last.upper), (Some(0.625), Some(0.671875)));
}

#[test]
fn settings_without_a_meaning_are_refused() {
    let methods = [
        Method::KBest(0),
        Method::Bounds(Bounds::new(f64::NAN)),
        Method::Bounds(Bounds::new(0.1).shrink(1.0)),
        Method::Bounds(Bounds::new(0.1).first_threshold(2.0)),
        Method::MonteCarlo(MonteCarlo::new(0.1).batch(0)),
        sampling(0.0),
    ];
    for method in methods {
        assert_eq!(
            solve(&Solver::new(method), "a.", "a").unwrap_err().kind(),
            ErrorKind::InvalidValue
        );
    }
}
