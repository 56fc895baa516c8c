//! Small programs with known answers.

use problog_bdd::BddError;
use problog_circuit::CircuitError;
use problog_ground::{GroundProgram, Literal};

use super::super::{Resources, best_proofs};
use super::{assert_close, best, define, either, fact, outcomes, rounds, with_resources};

fn literals(program: &GroundProgram, query: Literal) -> Vec<Vec<Literal>> {
    best(program, query, usize::MAX, true).into_iter().map(|proof| proof.literals).collect()
}

/// `path(c,d)` of the paper.
fn paper() -> (GroundProgram, Literal) {
    let mut program = GroundProgram::new();
    let [cd, ce, ed] = [0.9, 0.8, 0.5].map(|probability| fact(&mut program, probability));
    let rest = define(&mut program, &[&[ed]]);
    let query = define(&mut program, &[&[cd], &[ce, rest]]);
    (program, query)
}

#[test]
fn the_first_bounds_are_those_of_the_paper() {
    let (program, query) = paper();
    let (all, _) = with_resources(|r| rounds(&program, &[query], &[], (1.0, 0.9), r));
    assert_eq!(all[0].len(), 1);
    assert_close(all[0][0].1, 0.9);
    assert_close(all[0][0].2, 0.98);
    assert_close(either(&program, &best(&program, query, 2, true)), 0.94);
}

#[test]
fn constants_have_the_empty_proof_or_none() {
    let program = GroundProgram::new();
    assert_eq!(literals(&program, Literal::TRUE), [[]]);
    assert!(literals(&program, Literal::FALSE).is_empty());
    assert!(best(&program, Literal::TRUE, 0, true).is_empty());
    assert_eq!(either(&program, &[]), 0.0);
}

#[test]
fn literals_come_in_order_of_first_use() {
    let mut program = GroundProgram::new();
    let [a, b, c] = [0.9, 0.8, 0.5].map(|probability| fact(&mut program, probability));
    let inner = define(&mut program, &[&[c, !a]]);
    let query = define(&mut program, &[&[inner, b, c]]);
    assert_eq!(literals(&program, query), [[c, !a, b]]);
}

#[test]
fn a_chosen_outcome_stands_for_the_denial_of_its_siblings() {
    let mut program = GroundProgram::new();
    let heads = outcomes(&mut program, &[0.2, 0.3, 0.4]);
    let implied = define(&mut program, &[&[!heads[0], heads[1]]]);
    let weaker = define(&mut program, &[&[!heads[0], !heads[2]], &[heads[1]]]);
    assert_eq!(literals(&program, implied), [[heads[1]]]);
    assert_eq!(literals(&program, weaker), [[!heads[0], !heads[2]]]);
    assert_close(best(&program, weaker, 1, false)[0].probability, 0.4);
}

#[test]
fn a_request_to_stop_is_an_error() {
    let (program, query) = paper();
    with_resources(|resources| {
        let resources = Resources { should_stop: &|| true, ..*resources };
        let proofs = best_proofs(&program, query, 1, false, &resources).map(drop);
        for ended in [proofs, rounds(&program, &[query], &[], (0.0, 0.5), &resources).1] {
            assert!(matches!(ended, Err(CircuitError::Diagram(BddError::Interrupted))));
        }
    });
}
