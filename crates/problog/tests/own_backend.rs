//! A backend of one's own serves everything that builds a diagram, with or without the features.

#[path = "../../problog-bdd/examples/own_backend/textbook.rs"]
mod textbook;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use problog::bdd::{BddError, Manager};
use problog::{Backend, Interpretations, Learner, Program, Setting, Solver, Strategy, Target};

const GRAPH: &str = "
    0.7::edge(a,b). 0.8::edge(a,c). t(0.6)::edge(b,c).
    0.9::edge(c,d). 0.8::edge(c,e). 0.5::edge(e,d).
    path(X,Y) :- edge(X,Y).
    path(X,Y) :- edge(X,Z), path(Z,Y).

    0.5::link(X,Y) :- between(1,4,X), between(1,4,Y), X \\= Y.
    reached(1).
    reached(Y) :- reached(X), link(X,Y).
    nested :- subquery(reached(4), 0.75).
";

#[derive(Default)]
struct Counted(AtomicUsize);

impl Backend for Counted {
    fn name(&self) -> &str {
        "counted"
    }

    fn open(&self, variables: usize, max_nodes: usize) -> Result<Box<dyn Manager>, BddError> {
        self.0.fetch_add(1, Ordering::Relaxed);
        textbook::Textbook.open(variables, max_nodes)
    }
}

#[track_caller]
fn check(expected: f64, tolerance: f64, ask: impl FnOnce(Solver, &Program) -> f64) {
    let backend = Arc::new(Counted::default());
    let solver = Solver::default().backend(backend.clone());
    let mut program = problog::new_program(&solver);
    program.load("graph.pl", GRAPH).unwrap();
    let found = ask(solver, &program);
    assert!((found - expected).abs() < tolerance, "{found}");
    assert!(backend.0.load(Ordering::Relaxed) > 0, "the backend was not used");
}

fn probability(solver: &Solver, program: &Program, goal: &str) -> f64 {
    solver.solve(program, &[program.goal(goal).unwrap()]).unwrap()[0].probability.unwrap()
}

#[test]
fn both_routes() {
    check(0.75, 1e-12, |solver, program| probability(&solver, program, "reached(4)"));
    check(0.83096, 1e-12, |solver, program| {
        probability(&solver.strategy(Strategy::Sld), program, "path(a,d)")
    });
}

#[test]
fn subqueries() {
    check(1.0, 1e-12, |_, program| program.solve("nested").unwrap().len() as f64);
}

#[test]
fn compiled_models() {
    check(0.75, 1e-12, |solver, program| {
        let model = solver.compile(program, &[program.goal("reached(4)").unwrap()], &[]).unwrap();
        model.evaluate(Setting::new(model.probabilities())).unwrap().queries[0]
    });
}

#[test]
fn learning() {
    // With edge(b,c) at 0.5, c is reached from a with probability 0.87.
    let goal = || "path(a,c), reached(4)".parse::<problog::Term>().unwrap();
    check(0.5, 1e-3, |solver, program| {
        let targets = [Target::new(goal(), 0.87 * 0.75)];
        Learner::new(&solver).least_squares(program, &targets).unwrap().parameters[0].probability
    });
    check(1.0, 1e-3, |solver, program| {
        let mut examples = Interpretations::new();
        examples.push(goal().root().arguments().map(|atom| (atom.to_term(), true)));
        Learner::new(&solver).lfi(program, &examples).unwrap().parameters[0].probability
    });
}
