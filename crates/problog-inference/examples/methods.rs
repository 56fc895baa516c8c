//! Answers the paper's `path(a,d)` exactly, by its best proofs, and by bounds.

use problog_inference::problog_engine::{Error, Program};
use problog_inference::{Bounds, Method, Solver};

const GRAPH: &str = "
    0.7::edge(a,b). 0.8::edge(a,c). 0.6::edge(b,c).
    0.9::edge(c,d). 0.8::edge(c,e). 0.5::edge(e,d).
    path(X,Y) :- edge(X,Y).
    path(X,Y) :- edge(X,Z), path(Z,Y).
";

fn main() -> Result<(), Error> {
    let mut program = Program::new();
    program.load("graph.pl", GRAPH)?;
    let goals = [program.goal("path(a,d)")?];

    let methods =
        [(Method::Exact, 0.83096), (Method::KBest(2), 0.7956), (Method::Explanation, 0.72)];
    for (method, expected) in methods {
        let found = Solver::new(method).solve(&program, &goals)?[0].probability;
        println!("{method:?}: {found:.5?}");
        assert!(found.is_some_and(|found| (found - expected).abs() < 1e-12));
    }

    let found = &Solver::new(Method::Bounds(Bounds::new(0.2))).solve(&program, &goals)?[0];
    let interval = found.lower.zip(found.upper);
    println!("Bounds: {interval:.5?}");
    assert!(interval.is_some_and(|(lower, upper)| lower < 0.831 && 0.83 < upper));
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
