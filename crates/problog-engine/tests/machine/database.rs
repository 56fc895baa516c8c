use crate::{check, load, values};

#[test]
fn assert_and_retract() {
    check(
        ":- dynamic empty/1. p(1). p(2). p(3). r(Y) :- p(Y), Y > 1.",
        &[
            ("empty(X)", "[]"),
            ("assertz(p(4)), asserta(p(0)), p(X)", "[0,1,2,3,4]"),
            ("assertz(p(4)), r(X)", "[2,3,4]"),
            ("assertz((q(Y) :- p(Y), !)), assertz(q(9)), q(X)", "[1]"),
            ("retract(p(2)), p(X)", "[1,3]"),
            ("retract(p(X))", "[1,2,3]"),
            ("retractall(p(_)), p(X)", "[]"),
            ("retractall(new(_)), new(X)", "[]"),
            ("retract((r(_) :- _, _ > X)), \\+ r(_)", "[1]"),
            ("clause(r(2), X)", "[p(2),2>1]"),
            ("current_predicate(r/X)", "[1]"),
            ("assertz((a, b))", "AccessError"),
            ("assertz(atom_length(a, b))", "AccessError"),
            ("assertz((a :- 1))", "CallModeError"),
            ("assertz(_)", "CallModeError"),
        ],
    );
}

#[test]
fn a_call_sees_the_clauses_that_there_were_when_it_began() {
    check(
        ":- dynamic p/1. fill :- forall(between(1, 5, N), assertz(p(N))).",
        &[
            ("fill, p(X), assertz(p(9))", "[1,2,3,4,5]"),
            ("fill, p(X), retractall(p(_))", "[1,2,3,4,5]"),
            ("fill, retract(p(X)), ignore(retract(p(3)))", "[1,2,3,4,5]"),
            ("fill, assertz(p(_)), assertz(p(2)), findall(y, p(2), X)", "[[y,y,y]]"),
        ],
    );
}

#[test]
fn a_query_leaves_the_program_as_it_was() {
    let program = load("p(1). :- assertz(p(2)), recordz(k, v), nb_setval(g, 1). p(3).");
    let changes = "retract(p(1)), eraseall(k), nb_setval(g, 2), op(700, xfx, ===), X = done";
    assert_eq!(values(&program, changes), "[done]");
    assert_eq!(values(&program, "p(X) ; recorded(k, X) ; nb_getval(g, X)"), "[1,2,3,v,1]");
    assert_eq!(values(&program, "current_op(X, _, ===)"), "[]");
}

#[test]
fn records() {
    check(
        "fill :- recordz(k, 1, _), recordz(k, 2, _), recorda(k, 0, _), recordz(other, 9, _).",
        &[
            ("fill, recorded(k, X, _)", "[0,1,2]"),
            ("fill, recorded(X, 9, _)", "[other]"),
            ("fill, recorded(k, X, _), recordz(k, 5, _)", "[0,1,2]"),
            ("fill, recorded(k, 1, R), erase(R), recorded(k, X, _)", "[0,2]"),
            ("fill, eraseall(k), recorded(_, X, _)", "[9]"),
            ("fill, member(X, [1, 3, 3]), recordzifnot(k, X, _)", "[3]"),
            ("member(X-T, [a-f(A,A), b-f(B,B), c-f(_,_)]), recordzifnot(k, T, _)", "[a,c]"),
            ("recordz(k, 1, R), erase(R), recordzifnot(k, 1, S), instance(S, X)", "[1]"),
            ("fill, recordz(k, 1, R), erase(R), member(X, [1, 7]), recordzifnot(k, X, _)", "[7]"),
            (
                "fill, recorded(k, 1, _), recordz(k, 4, _), member(X, [4, 5]), recorded(k, X, _)",
                "[4]",
            ),
            ("recordz(f(a), 1, _), recorded(f(b), X, _)", "[1]"),
            ("recordz(k, 1, R), erase(R), erase(R)", "CallModeError"),
            ("recordz(_, 1, _)", "CallModeError"),
        ],
    );
}
