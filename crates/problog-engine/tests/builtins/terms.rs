//! Testing, comparing, building and copying terms.

use crate::check;

#[test]
fn type_tests() {
    check(&[
        (r#"member(X, [a, [], 1, 1.0, "s", f(x)]), atom(X)"#, "a ; []"),
        (r#"member(X, [a, 1, 1.0, "s", f(x), _]), atomic(X)"#, r#"a ; 1 ; 1.0 ; "s""#),
        (r#"member(X, [a, 1, "s", f(x), [a], _]), callable(X)"#, "a ; f(x) ; [a]"),
        ("member(X, [[], [a], [a|_], [a|b]]), is_list(X)", "[] ; [a]"),
        (r#"N is 2**70, integer(N), number(N), \+ float(N), string("s"), compound([a])"#, "true"),
        ("ground(f(a, [_]))", "false"),
    ]);
}

#[test]
fn comparison() {
    check(&[
        (r"a \= b, \+ f(Y) \= f(1), var(Y)", "true"),
        (r#"msort([f(x), "s", b, 20, 3, 3.0, _], X)"#, r#"[A,3.0,3,20,b,"s",f(x)]"#),
        ("3 @< 20, b @> a, a @=< a, f(a, a) @>= g(a)", "true"),
        ("compare(X, 1, 2)", "<"),
        ("compare(less, 1, 2)", "domain_error(order,less)"),
        (r"f(A, B, A) =@= f(B, A, B), f(A, A) \=@= f(A, B), f(A, B, A) \=@= f(A, B, B)", "true"),
        (r"subsumes_term(f(A, _), f(B, B)), \+ subsumes_term(f(A, A), f(_, _)), A \== B", "true"),
        ("subsumes_term(A, f(A))", "false"),
        ("unify_with_occurs_check(f(X, a), f(g(Y), Y))", "g(a)"),
        ("unify_with_occurs_check(f(A, B, A), f(g(A), g(B), B))", "false"),
    ]);
}

#[test]
fn functor_and_arg() {
    check(&[
        ("functor(f(a, b), N, A), X = N/A", "f/2"),
        ("functor(1.5, N, A), X = N/A", "1.5/0"),
        ("functor(X, f, 2)", "f(A,B)"),
        ("functor(X, 1, 0)", "1"),
        ("functor(_, _, 1)", "instantiation_error"),
        ("functor(_, f(a), 1)", "type_error(atomic,f(a))"),
        ("functor(_, f, -1)", "domain_error(not_less_than_zero,-1)"),
        ("arg(2, f(a, b), X)", "b"),
        ("arg(0, f(a), _) ; arg(2, f(a), _)", "false"),
        ("arg(N, f(a, b), A), X = N-A", "1-a ; 2-b"),
        ("arg(a, f(a), _)", "type_error(integer,a)"),
        ("culprit(arg(1, a, _), X)", "arg/3"),
    ]);
}

#[test]
fn univ() {
    check(&[
        ("f(a, _) =.. X", "[f,a,A]"),
        ("X =.. [g, 1]", "g(1)"),
        ("X =.. [1]", "1"),
        ("_ =.. []", "domain_error(non_empty_list,[])"),
        ("_ =.. [f|_]", "instantiation_error"),
        ("_ =.. [1, 2]", "type_error(atom,1)"),
    ]);
}

#[test]
fn variables() {
    check(&[
        ("T = f(A, g(_, A), [c]), copy_term(T, C), X = T-C", "f(A,g(B,A),[c])-f(C,g(D,C),[c])"),
        ("term_variables(f(A, g(B, A)), X), A = 1, B = 2", "[1,2]"),
        ("T = f(A, _, A), numbervars(T, 23, End), X = T-End", "f(X,Y,X)-25"),
    ]);
}

#[test]
fn counting() {
    check(&[
        ("succ(3, X) ; succ(X, 3) ; succ(X, 0)", "4 ; 2"),
        ("succ(_, _)", "instantiation_error"),
        ("succ(a, _)", "type_error(integer,a)"),
        ("plus(1, 2, X) ; plus(1, X, 5) ; plus(X, 1, 0)", "3 ; 4 ; -1"),
        ("between(1, 3, X)", "1 ; 2 ; 3"),
        ("between(2, 1, _) ; between(1, 3, 4)", "false"),
        ("between(1, inf, X), X > 2, !", "3"),
        ("between(1, infinite, 7)", "true"),
        ("between(1, a, _)", "type_error(integer,a)"),
        ("culprit(between(_, 1, _), X)", "between/3"),
    ]);
}
