//! Learns how often a sprinkler runs from days on which nobody saw it, and writes the program back.

use problog_learning::problog_engine::{Error, Program, Source};
use problog_learning::problog_syntax::Term;
use problog_learning::{Interpretations, Learner, Template};

const MODEL: &str = "0.2::rain.  t(_)::sprinkler.  wet :- rain ; sprinkler.";

fn main() -> Result<(), Error> {
    let mut program = Program::new();
    program.load("lawn.pl", MODEL)?;
    let mut days = Interpretations::new();
    for is_wet in [true, false, true, true, false] {
        days.push([(Term::atom("wet"), is_wet)]);
    }

    let learned = Learner::default().lfi(&program, &days)?;
    println!("{}", learned.text(&Template::new(&program, &[Source::new("lawn.pl", MODEL)])?)?);
    // The lawn is dry on 40% of the days: on half of those without rain.
    assert!((learned.parameters[0].probability - 0.5).abs() < 1e-4);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
