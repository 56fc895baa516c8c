//! Builds a ground program, and writes the part that a query needs as ProbLog text.

use problog_ground::{Export, GroundProgram, Literal, Name, NegativeCycle, Query, QueryForm};

fn main() -> Result<(), NegativeCycle> {
    let mut program = GroundProgram::new();
    let weather = program.add_choice(&[0.3, 0.1]);
    let wind = program.add_choice(&[0.5]);
    let facts: Vec<_> = program.outcomes(weather).chain(program.outcomes(wind)).collect();
    let dry = program.add_atom();
    program.add_rule(dry, &[!Literal::from(facts[0]), !Literal::from(facts[1])]);

    let names = [(facts[0], "rain"), (facts[1], "snow"), (facts[2], "wind"), (dry, "dry")];
    let name = |atom| {
        let &(_, text) = names.iter().find(|&&(named, _)| named == atom)?;
        Some(Name { text: text.into(), can_be_head: true })
    };
    let form = QueryForm::Head("dry".into());
    let query = Query { text: "dry".into(), literal: dry.into(), form };

    // `to_cnf` and `to_dot` write the same for a model counter and for Graphviz.
    let text = Export::new(&program, vec![query], Vec::new(), name)?.to_prolog();
    print!("{text}");
    assert_eq!(text, "0.3::rain; 0.1::snow.\ndry :- \\+rain, \\+snow.\nquery(dry).\n");
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
