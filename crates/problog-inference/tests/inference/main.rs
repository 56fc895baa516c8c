//! The five methods, on every backend that is compiled in.

mod compiled;
mod culprits;
mod delegation;
mod draws;
mod enumerator;
mod explain;
mod limits;
mod paper;
mod problog2;
mod random_control;
mod random_cyclic;
mod random_programs;
mod routes;
mod sampling;
mod semantics;
mod walks;

use problog_engine::{Error, Program};
use problog_inference::{Bounds, Estimate, Method, MonteCarlo, Solver, Strategy};

fn load(text: &str) -> Program {
    let mut program = Program::new();
    program.load("test.pl", text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    program
}

fn solve(solver: &Solver, text: &str, goal: &str) -> Result<Vec<Estimate>, Error> {
    let program = load(text);
    solver.solve(&program, &[program.goal(goal)?])
}

fn by_proofs(method: Method) -> Solver {
    Solver::new(method).strategy(Strategy::Sld)
}

/// The estimate for a goal with one answer, from each backend.
fn on_route(strategy: Strategy, method: Method, text: &str, goal: &str) -> Vec<Estimate> {
    let estimate = |backend| {
        let estimates = solve(&Solver::new(method).strategy(strategy).backend(backend), text, goal);
        let [estimate] =
            estimates.unwrap_or_else(|error| panic!("{error} in\n{text}")).try_into().unwrap();
        estimate
    };
    problog_bdd::backends().into_iter().map(estimate).collect()
}

/// As [`on_route`], by both routes.
fn on_each_backend(method: Method, text: &str, goal: &str) -> Vec<Estimate> {
    [Strategy::Sld, Strategy::Tabled]
        .into_iter()
        .flat_map(|route| on_route(route, method, text, goal))
        .collect()
}

/// The methods that work on proofs, set so that those for the success probability reach it.
fn proof_methods() -> [Method; 4] {
    [
        Method::Exact,
        Method::KBest(usize::MAX),
        Method::Bounds(Bounds::new(0.0)),
        Method::Explanation,
    ]
}

fn sampling(delta: f64) -> Method {
    Method::MonteCarlo(MonteCarlo::new(delta))
}

#[track_caller]
fn assert_close(actual: Option<f64>, expected: f64) {
    let actual = actual.expect("the method gives this number");
    assert!((actual - expected).abs() <= 1e-12 * expected, "{actual} is not {expected}");
}

/// Five standard errors, so that no seeded case is near the edge.
#[track_caller]
fn assert_sampled(estimate: &Estimate, expected: f64) {
    let samples = estimate.samples.unwrap() as f64;
    let error = (expected * (1.0 - expected).max(0.0) / samples).sqrt();
    let margin = if error < 1e-8 { 1e-9 } else { 5.0 * error + 1.0 / samples };
    assert!(
        (estimate.probability.unwrap() - expected).abs() <= margin,
        "{estimate:?} is not near {expected}"
    );
}
