//! Names that cannot simply be written down.

use problog_ground::{Export, GroundProgram, Literal, Query, QueryForm};

use crate::{answers, round_trip};

#[test]
fn atoms_that_share_a_name_stay_apart() {
    round_trip("0.5::a. 0.5::a. 0.3::a :- b. 0.2::b. c :- a, \\+b. query(c). query(a).");
    round_trip("0.5::e(1). 0.4::e(2). p(X) :- e(X). q :- p(_), \\+p(1). query(q). evidence(p(2)).");
}

#[test]
fn auxiliary_names_keep_clear_of_the_programs() {
    let ground = round_trip(
        "0.5::a. 0.5::a. 0.1::aux(N,a) :- between(1, 9, N). 0.2::aux_(_).
         b :- a, aux(_,a), aux_(1). query(b).",
    );
    assert!(ground.contains("::aux__("), "{ground}");
}

#[test]
fn queries_may_be_certain_impossible_or_negated() {
    round_trip(
        "0.5::a. yes. no(_) :- fail.
         query(yes). query(\\+yes). query(no(_)). query(no(1)). query(\\+no(2)).
         query(\\+a). query(not(a)). query(\\+ \\+a). query(1 < 2). query(between(1, 2, _)).",
    );
    round_trip("0.5::a. no :- fail. evidence(no). query(a).");
}

#[test]
fn variables_add_no_answers() {
    round_trip("0.5::p(1). 0.5::p(2). query(\\+p(_)). query(p(1)).");
    round_trip("0.5::a. p(_) :- a. q :- p(1), p(_). query(p(_)). query(q).");
    round_trip("0.5::p(1). 0.5::p(2). evidence(p(_), false). 0.2::q. query(q).");
}

#[test]
fn builtins_are_not_redefined() {
    let ground = round_trip(
        "0.5::a. condition(wet) :- a. length(x, 1) :- a. q :- condition(_), length(_, _). query(q).",
    );
    assert!(!ground.contains("condition") && !ground.contains("length"), "{ground}");
    round_trip("0.5::condition(wet). query(condition(_)).");
    round_trip(
        ":- use_module(library(lists)). query(select_uniform(id, [a,b], _, _)). query(member(_, [1])).",
    );
}

#[test]
fn operators_and_odd_atoms_read_back() {
    round_trip(
        "0.5::(s:a). 0.5::(dynamic). 0.5::(+). 0.5::'A b'(\"c\", -1, '$VAR'(1)).
        (x - y) :- s:a, \\+ (dynamic), (+), 'A b'(_, _, _). query(x - y). query(\\+ (+)).",
    );
}

#[test]
fn a_query_that_cannot_be_a_head_is_wrapped() {
    let ground = crate::export("0.5::a. 0.5::b. query((a, b)).").to_prolog();
    assert_eq!(answers(&ground).unwrap()["aux(query,1,(a, b))"], 0.25);
}

#[test]
fn a_negative_cycle_that_cannot_be_entered_is_left_out() {
    // 0.5::a; 0.5::b.  p :- a, b, \+p.  p :- a.
    let mut program = GroundProgram::new();
    let choice = program.add_choice(&[0.5, 0.5]);
    let sides: Vec<Literal> = program.outcomes(choice).map(Literal::from).collect();
    let p = program.add_atom();
    program.add_rule(p, &[sides[0], sides[1], !Literal::from(p)]);
    program.add_rule(p, &sides[..1]);
    let query = Query { text: "p".into(), literal: p.into(), form: QueryForm::Head("p".into()) };
    let export = Export::new(&program, vec![query], Vec::new(), |_| None).unwrap();
    assert_eq!(answers(&export.to_prolog()).unwrap()["p"], 0.5);
}
