//! A run that is shared with another copy of the program, against the lone run.

use std::sync::atomic::{AtomicU64, Ordering};

use problog_engine::{Error, ErrorKind, Limits};
use problog_inference::{
    Method, MonteCarlo, Order, Report, SharedRun, Solver, Strategy, Weighting,
};

use crate::load;

const GRAPH: &str = "
    0.7::edge(a,b). 0.8::edge(a,c). 0.6::edge(b,c). 0.9::edge(c,d). 0.8::edge(c,e). 0.5::edge(e,d).
    path(X,Y) :- edge(X,Y).
    path(X,Y) :- edge(X,Z), path(Z,Y).
    0.3::odd(f(-1.5, \"text\", 'a b', [-7], 123456789012345678901234567890)).
    odd(h(_)) :- edge(a,b).
";

fn shared(text: &str, goals: &[&str]) -> SharedRun {
    let program = load(text);
    let goals = goals.iter().map(|goal| program.goal(goal).unwrap()).collect();
    let evidence = program.evidence(&Limits::default()).unwrap();
    SharedRun::new(program, goals, evidence)
}

fn alone(solver: &Solver, text: &str, goals: &[&str]) -> Report {
    let program = load(text);
    let goals: Vec<_> = goals.iter().map(|goal| program.goal(goal).unwrap()).collect();
    solver.report(&program, &goals)
}

/// The records of at most `most` batches, however few the order expects.
fn records(run: &SharedRun, solver: &Solver, order: &Order, most: u64) -> (Vec<Vec<u8>>, bool) {
    let order = Order { batches: order.batches.start..u64::MAX, ..order.clone() };
    let mut records = Vec::new();
    let ended = run.fill(solver, &order, |record| {
        records.push(record.to_vec());
        (records.len() as u64) < most
    });
    (records, ended.is_ok())
}

fn solver(strategy: Strategy, settings: MonteCarlo) -> Solver {
    Solver::new(Method::MonteCarlo(settings)).strategy(strategy)
}

/// Ranges of several sizes give the lone run's estimates, and none is left to the leader.
#[track_caller]
fn assert_same(solver: &Solver, text: &str, goals: &[&str]) {
    let expected = alone(solver, text, goals).estimates;
    assert!(!expected.is_empty());
    let (leader, other) = (shared(text, goals), shared(text, goals));
    for most in [1, 3, 50] {
        let orders = AtomicU64::new(0);
        let report = leader.lead(solver, |order| {
            orders.fetch_add(1, Ordering::Relaxed);
            let (records, is_whole) = records(&other, &solver.clone().threads(1), order, most);
            assert!(is_whole && !records.is_empty());
            Ok(records.concat())
        });
        assert_eq!(report.estimates, expected);
        assert_eq!(format!("{:?}", report.estimates), format!("{expected:?}"));
        assert!(report.error.is_none() && orders.into_inner() > u64::from(most == 1));
    }
}

#[test]
fn both_samplers_give_the_lone_result() {
    let goals = ["path(a,d)", "path(b,X)", "path(_From,Y)", "path(d,Z)", "odd(X)"];
    for strategy in [Strategy::Sld, Strategy::Tabled] {
        for (evidence, batch) in [("", 1000), ("evidence(path(b,e), false).", 77), ("", 512)] {
            let settings = MonteCarlo::new(0.04).seed(batch).batch(batch);
            assert_same(&solver(strategy, settings), &format!("{GRAPH}{evidence}"), &goals);
        }
    }
}

#[test]
fn a_program_that_cannot_be_grounded_is_shared_world_by_world() {
    let text = "0.5::on(_). run(N,N) :- \\+ on(N). run(N,M) :- on(N), K is N+1, run(K,M).";
    assert_same(&solver(Strategy::Auto, MonteCarlo::new(0.04)), text, &["run(0,N)"]);
}

#[test]
fn weighted_sums_agree_to_the_last_bit() {
    // The second has weights far under the range of a float.
    for rare in ["1.0e-7", "1.0e-250"] {
        let text = format!(
            "0.3::a. 0.6::b. {rare}::r(_). 0.11::seen :- a. 0.37::seen :- b. 0.05::seen.
             evidence(seen). evidence(r(1)). evidence(r(2)). evidence(r(3))."
        );
        for weighting in [Weighting::Auto, Weighting::Always] {
            let settings = MonteCarlo::new(0.03).batch(100).weighting(weighting);
            assert_same(&solver(Strategy::Auto, settings), &text, &["a", "b"]);
        }
    }
}

#[test]
fn an_order_from_the_start_ends_where_the_run_does() {
    for strategy in [Strategy::Sld, Strategy::Tabled] {
        let (solver, run) =
            (solver(strategy, MonteCarlo::new(0.02)), shared(GRAPH, &["path(a,d)"]));
        let drawn = AtomicU64::new(0);
        let report = run.lead(&solver, |order| {
            let (records, _) = records(&run, &solver, order, 1000);
            drawn.fetch_add(records.len() as u64, Ordering::Relaxed);
            Ok(records.concat())
        });
        assert_eq!(report.estimates[0].samples, Some(1000 * drawn.into_inner()));
    }
}

#[test]
fn the_leader_draws_what_others_do_not() {
    for strategy in [Strategy::Sld, Strategy::Tabled] {
        let (solver, run) =
            (solver(strategy, MonteCarlo::new(0.01)), shared(GRAPH, &["path(a,X)"]));
        let stopped = solver.clone().limits(Limits::default().stop_when(|| true));
        let report = run.lead(&solver, |order| {
            Ok(match order.batches.start % 4 {
                0 => Vec::new(),
                1 => records(&run, &stopped, order, 2).0.concat(),
                _ => records(&run, &solver, order, 2).0.concat(),
            })
        });
        assert_eq!(report.estimates, alone(&solver, GRAPH, &["path(a,X)"]).estimates);
    }
}

#[test]
fn an_error_in_a_late_world_is_the_lone_runs() {
    let text = "0.5::a. 0.001::rare. q :- rare, X is 1/0, X > 0. q :- a.";
    let solver = solver(Strategy::Sld, MonteCarlo::new(0.001).batch(10));
    let run = shared(text, &["q"]);
    let report = run.lead(&solver, |order| Ok(records(&run, &solver, order, 7).0.concat()));
    let expected = alone(&solver, text, &["q"]).error.unwrap();
    assert_eq!(format!("{:?}", report.error.unwrap()), format!("{expected:?}"));
}

#[test]
fn a_limit_keeps_the_batches_before_it() {
    for strategy in [Strategy::Sld, Strategy::Tabled] {
        let (solver, run) =
            (solver(strategy, MonteCarlo::new(0.001)), shared(GRAPH, &["path(a,d)"]));
        let report = run.lead(&solver, |order| match order.batches.start {
            0 => Ok(records(&run, &solver, order, 3).0.concat()),
            _ => Err(Error::new(ErrorKind::Timeout, "late")),
        });
        assert_eq!(report.estimates[0].samples, Some(3000));
        assert_eq!(report.error.unwrap().kind(), ErrorKind::Timeout);
    }
}

#[test]
fn counts_that_are_repeated_lost_or_cut_are_refused() {
    type Fault = fn(&[Vec<u8>]) -> Vec<u8>;
    let faults: [Fault; 3] = [
        |records| records[0].repeat(2),
        |records| records[1].clone(),
        |records| records[0][..records[0].len() - 1].to_vec(),
    ];
    for strategy in [Strategy::Sld, Strategy::Tabled] {
        let (solver, run) =
            (solver(strategy, MonteCarlo::new(0.01)), shared(GRAPH, &["path(a,X)"]));
        for fault in faults {
            let report = run.lead(&solver, |order| Ok(fault(&records(&run, &solver, order, 2).0)));
            assert_eq!(report.error.unwrap().kind(), ErrorKind::InvalidValue);
            assert!(report.estimates.is_empty());
        }
    }
}

#[test]
fn an_order_of_another_seed_is_refused() {
    let run = shared(GRAPH, &["path(a,d)"]);
    let [own, other] = [1, 2].map(|seed| solver(Strategy::Auto, MonteCarlo::new(0.1).seed(seed)));
    let report = run.lead(&own, |order| run.fill(&other, order, |_| true).map(|()| Vec::new()));
    assert_eq!(report.error.unwrap().kind(), ErrorKind::InvalidValue);
}
