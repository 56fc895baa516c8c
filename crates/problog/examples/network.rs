//! Loads a table of scored links as facts, and asks how likely two proteins are to be connected.

use problog::{Error, Limits, Program, Solver, Table};

const LINKS: &str = "\
from,to,score
TP53,MDM2,900
MDM2,UBC,800
TP53,UBC,500
";

const RULES: &str = "
    connected(A, B) :- link(A, B) ; link(B, A).
    connected(A, C) :- connected(A, B), connected(B, C).
";

fn main() -> Result<(), Error> {
    let mut program = Program::new();
    Table::new("link").scale(1000.0).load(&mut program, "links.csv", LINKS, &Limits::default())?;
    program.load("rules.pl", RULES)?;

    let goal = program.goal("connected('UBC', 'TP53')")?;
    let estimate = &Solver::default().solve(&program, &[goal])?[0];
    println!("{}: {:.2?}", estimate.query, estimate.probability);
    assert!(estimate.probability.is_some_and(|found| (found - 0.86).abs() < 1e-12));
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
