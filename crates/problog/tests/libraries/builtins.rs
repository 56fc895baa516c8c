//! ProbLog 2's builtins.

use crate::{check, check_on_both_routes, output};

const MODEL: &str = "0.5::a. 0.3::p(1). 0.4::p(2). 0.2::r :- a. 0.1::x; 0.2::y. z(1) :- fail.
    k :- a, r. near(P, Q) :- abs(P - Q) < 1e-12.";

#[test]
fn subquery() {
    check(
        &format!("{MODEL} evidence(a). loop(P) :- subquery(loop(_), P)."),
        &[
            ("subquery(a, X)", "0.5"),
            ("subquery(p(X), P), near(P, 0.4)", "2"),
            ("subquery(z(_), X)", "0.0"),
            ("subquery(a, P, [\\+ r]), near(P, 4/9)", "yes"),
            ("subquery(p(2), P, [p(_)]), near(P, 1)", "yes"),
            ("subquery(a, X, [], \"logprob\", \"ddnnf\")", "0.5"),
            ("subquery(subquery(a, 0.5), X)", "1.0"),
            ("assertz(0.25::new), subquery(new, X)", "0.25"),
            ("subquery(a, X, [x, y])", "InconsistentEvidenceError"),
            ("subquery(_, X)", "CallModeError"),
            ("subquery(a, X, r)", "CallModeError"),
            ("loop(X)", "OutOfMemory"),
        ],
    );
}

#[test]
fn calls() {
    check_on_both_routes(
        MODEL,
        &[
            ("possible(p(X))", "1 | 2"),
            ("possible(z(X))", ""),
            ("try_call(missing)", ""),
            ("try_call(p, X)", "1: 0.3 | 2: 0.4"),
            ("nocache(p, 1), call_nc(p, X)", "1: 0.3 | 2: 0.4"),
        ],
    );
    check(MODEL, &[("all_or_none(Y, p(Y), X)", "[1,2]: 0.12 | [1]: 0.18 | [2]: 0.28 | []: 0.42")]);
}

#[test]
fn clauses_with_their_labels() {
    check(
        MODEL,
        &[
            ("clause(p(N), true, P), X = N-P", "1-0.3 | 2-0.4"),
            ("clause(r, B, P), X = B-P", "a-0.2"),
            ("clause(y, true, X)", "0.2"),
            ("clause(H, (a, r), P), X = H-P", "k-1.0"),
            ("clause(X, (a, r))", "k"),
        ],
    );
}

#[test]
fn terms() {
    check(
        "element(as).",
        &[
            ("numbervars(f(A, _, A), N), varnumbers(N, T), T =@= f(B, _, B), var(A)", "yes"),
            ("subsumes_chk(f(_), f(a)), primitive(a), simple(_), \\+ dbreference(a)", "yes"),
            ("seq(A), seq(B), X = A-B", "1-2"),
            ("cmd_args(X)", "[]"),
            ("element(E), E = as, as == E", "yes"),
            ("error(a, 1)", "UserError"),
        ],
    );
}

#[test]
fn messages() {
    assert_eq!(output(":- write(a, 'B c'), writenl(1, 2, 3), writeln(x, y)."), "a B c1 2 3\nx y\n");
    assert_eq!(output(":- debugprint(a, b), write(user_error, c)."), "[a b\n][c]");
    assert!(output(":- error('bad value', 3).").starts_with("UserError: bad value 3 at test.pl:1"));
}

#[test]
fn imports_under_new_names() {
    check(
        ":- use_module(library(lists), [member/2 as in]). member(a, b).",
        &[("in(X, [1,2])", "1 | 2"), ("member(X, _)", "a")],
    );
    check(":- use_module(library(lists), except([last/2])).", &[("member(X, [1])", "1")]);
    check(":- use_module(library(lists), [member as m]).", &[("true", "CallModeError")]);
}
