//! The learned program as text.

use problog_engine::{ErrorKind, Source};
use problog_learning::{Learner, Template};

use crate::{examples, load};

#[track_caller]
fn check(model: &str, seen: &[&str], expected: &str) {
    let program = load(model);
    let learned = Learner::default().lfi(&program, &examples(seen)).unwrap();
    let template = Template::new(&program, &[Source::new("model.pl", model)]).unwrap();
    assert_eq!(learned.text(&template).unwrap(), expected);
    load(expected);
}

#[test]
fn only_the_labels_change() {
    check(
        "% t(_)::no\r\nt( _ ) :: a. /* é */ (t(0.9)::b ; t(0.9)::c; 0.5::d) :-\r\n  a. % end",
        &["a b", "-a"],
        "% t(_)::no\r\n0.5 :: a. /* é */ (0.5::b ; 0.0::c; 0.5::d) :-\r\n  a. % end\n",
    );
    check(
        ":- begin_lpad.\na:t(_).\n:- end_lpad.\n",
        &["a"],
        ":- begin_lpad.\na:1.0.\n:- end_lpad.\n",
    );
}

#[test]
fn each_instance_becomes_a_clause() {
    check(
        "t(_,X)::p(X,Y) :- Y = 1-X.\nt(0.25,X)::q(X).\n",
        &["p(a-b,1-(a-b)) -p('B',1-'B')", "p(-1,1-(-1))"],
        "1.0::p((a-b),Y) :- Y = 1-(a-b).\n0.0::p('B',Y) :- Y = 1-'B'.\n1.0::p((-1),Y) :- Y = 1-(-1).\n0.25::q(X).\n",
    );
    check("(t(_,X)::p(X)).\n", &["p(1) -p(2)"], "(1.0::p(1)).\n(0.0::p(2)).\n");
    check(
        "w(0.5). w(0.75). P::a(P); t(_)::b(P) :- w(P).\n",
        &["b(0.5) b(0.75)"],
        "w(0.5). w(0.75). 0.5::a(0.5); 0.5::b(0.5) :- w(0.5).\n0.75::a(0.75); 0.25::b(0.75) :- w(0.75).\n",
    );
}

#[test]
fn an_asserted_clause_is_learned_but_has_no_text() {
    let model = ":- assertz(t(_)::a).";
    let learned = Learner::default().lfi(&load(model), &examples(&["a"])).unwrap();
    assert_eq!(learned.parameters[0].to_string(), "t(_)::a");
    let error = Template::new(&load(model), &[Source::new("model.pl", model)]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}
