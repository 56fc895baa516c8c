//! What Prolog programmers expect, loaded at its first mention.

use problog::{Limits, Program, Term};

use crate::{check, output};

#[test]
fn libraries_load_when_mentioned() {
    check(
        "0.5::c(1). 0.5::c(2). f(1). f(2) :- true.
         put(K, Old, New) :- put_assoc(K, Old, v, New).",
        &[
            ("maplist([A,B]>>(B is 2 * A), [1,2], X)", "[2,4]"),
            ("maplist([A]>>c(A), [1,2])", "yes: 0.25"),
            ("maplist(X/[A]>>(A = X), [k,k])", "k"),
            ("lists:append([a], [b], X)", "[a,b]"),
            ("other:append([a], [b], X)", "UnknownClause"),
            ("gensym(g, _), gensym(g, X)", "g2"),
            ("flag(n, _, 4), flag(n, N, N + 1), flag(n, X, 0)", "5"),
            ("setup_call_cleanup(true, f(X), assertz(done)), done", "1 | 2"),
            ("catch(call_cleanup(throw(e), assertz(done)), X, done)", "e"),
            ("ord_union([a,c], [b,c], U), ord_subtract(U, [b], X)", "[a,c]"),
            ("ord_intersection([a,b,d], [b,c,d], X), ord_subset(X, [b,d,e])", "[b,d]"),
            (
                "list_to_assoc([b-1,a-2], A), put_assoc(b, A, 3, B), assoc_to_list(B, X)",
                "[a-2,b-3]",
            ),
            ("numlist(1, 1023, L), foldl(put, L, t, A), get_assoc(77, A, v), arg(3, A, X)", "10"),
            ("predicate_property(f(_), number_of_clauses(X))", "2"),
            ("predicate_property(_ is _, built_in), \\+ predicate_property(f(_), built_in)", "yes"),
            ("predicate_property(missing, _)", ""),
            ("transpose_pairs([a-2,b-1], X)", "[1-b,2-a]"),
        ],
    );
}

#[test]
fn a_definition_wins_over_a_library_that_loads_later() {
    check("flag(a, b, c).", &[("gensym(g, X), flag(a, _, _)", "g1")]);

    let mut program = Program::new();
    program.define("seq", 1, |_| Ok(vec![Term::compound("seq", &[Term::atom("own")])]));
    program.load("test.pl", "p(X) :- seq(X).").unwrap();
    assert_eq!(program.solve("p(X)").unwrap().len(), 1);
}

#[test]
fn a_goal_from_outside_can_load_libraries() {
    let mut program = Program::new();
    let error = program.solve("gensym(a, X)").unwrap_err();
    assert_eq!(error.help(), Some("add :- use_module(library(counters))."));
    let goal = program.goal("gensym(a, X)").unwrap();
    program.load_libraries_for(goal.term().root(), &Limits::default()).unwrap();
    assert_eq!(program.solve("gensym(a, X)").unwrap()[0].to_string(), "gensym(a,a1)");
}

#[test]
fn an_unknown_predicate_names_its_other_arities() {
    assert!(output("p(1). p(1, 2, 3). :- p(1, 2).").ends_with("(there are clauses for p/1, p/3)"));
}

#[test]
fn listing() {
    assert_eq!(
        output("0.5::p(a). p(X) :- q(X, 'B'), (r ; s). 0.2::p(b); 0.3::p(c). :- listing(p/1)."),
        "0.5::p(a).\np(A) :-\n    q(A, 'B'),\n    (r;s).\n0.2::p(b);0.3::p(c).\n\n"
    );
}

#[test]
fn conditional_loading() {
    let text = "
        :- if(fail). p(1). :- if(true). p(2). :- else. p(3). :- endif.
        :- elif(true). p(4).
        :- elif(true). p(5).
        :- else. :- write(no).
        :- endif.
        :- forall(p(X), write(X)).";
    assert_eq!(output(text), "4");
    assert!(output(":- if(true). p.").starts_with("ParseError: this if has no endif"));
    assert!(output(":- else.").starts_with("ParseError: this else has no if"));
}
