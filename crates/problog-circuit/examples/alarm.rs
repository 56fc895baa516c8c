//! Compiles a ground program once, and asks it again with other probabilities and observations.

use problog_circuit::problog_bdd::{Limits, backends};
use problog_circuit::problog_ground::{GroundProgram, Literal};
use problog_circuit::{CircuitError, Compiler, Setting};

fn main() -> Result<(), CircuitError> {
    // 0.1::burglary.  0.2::earthquake.  alarm :- burglary.  alarm :- earthquake.
    let mut program = GroundProgram::new();
    let alarm = program.add_atom();
    let mut causes = Vec::new();
    for probability in [0.1, 0.2] {
        let fact = program.add_choice(&[probability]);
        causes.extend(program.outcomes(fact).map(Literal::from));
    }
    causes.iter().for_each(|&cause| program.add_rule(alarm, &[cause]));

    let (backend, limits) = (&*backends()[0], Limits::default());
    let model = Compiler::new(backend, &limits).compile(&program, &causes, &[], &[alarm.into()])?;

    for earthquake in [0.2, 0.01] {
        let probabilities = [0.1, earthquake];
        let ringing = Setting::new(&probabilities).observing(&[Some(true)]);
        let burglary = model.evaluate(ringing)?.queries[0];
        println!("with earthquakes at {earthquake}, an alarm is a burglary at {burglary:.3}");
        assert!((burglary - 0.1 / (0.1 + 0.9 * earthquake)).abs() < 1e-12);
    }
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
