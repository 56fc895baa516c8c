use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use problog_engine::{ErrorKind, Limits};
use problog_inference::{Bounds, Method, MonteCarlo, Progress, Report, Solver};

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
    assert_eq!(probabilities, [Some(0.5)]);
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
