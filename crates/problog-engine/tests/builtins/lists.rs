//! The list and apply libraries, sorting and grammars.

use crate::check;

#[test]
fn length() {
    check(&[
        ("length([a, b], X)", "2"),
        ("X = [a|_], length(X, 3)", "[a,A,B]"),
        ("length([a|T], N), N >= 3, !, X = T", "[A,B]"),
        ("length([a, b|_], 1) ; length(L, L)", "false"),
        ("length(_, -1)", "domain_error(not_less_than_zero,-1)"),
        ("length([a|b], _)", "type_error(list,[a|b])"),
        ("culprit(length(_, a), X)", "length/2"),
    ]);
}

#[test]
fn joining_and_searching() {
    check(&[
        ("append(A, B, [1]), X = A+B", "[]+[1] ; [1]+[]"),
        ("append([[a], [], [b, c]], X)", "[a,b,c]"),
        ("prefix(X, [a, b])", "[] ; [a] ; [a,b]"),
        ("memberchk(f(X, b), [f(1, a), f(2, b), f(3, b)])", "2"),
        ("X = [a|_], memberchk(b, X)", "[a,b|A]"),
        ("reverse([a, b], X) ; reverse(X, [c, d])", "[b,a] ; [d,c]"),
        ("last([a, b], X)", "b"),
        ("nextto(A, B, [1, 2, 3]), X = A-B", "1-2 ; 2-3"),
        ("same_length([a, b], X)", "[A,B]"),
        ("flatten([a, [[], [b, _]], c], X)", "[a,b,A,c]"),
    ]);
}

#[test]
fn positions() {
    check(&[
        ("nth0(1, [a, b], X) ; nth1(1, [a, b], X) ; nth1(0, [a], X) ; nth0(2, [a, b], X)", "b ; a"),
        ("nth1(X, [a, b, a], a)", "1 ; 3"),
        ("nth0(1, X, b)", "[A,b|B]"),
        ("nth0(1, X, new, [a, b])", "[a,new,b]"),
        ("nth1(N, [a, b], E, R), X = N-E-R", "1-a-[b] ; 2-b-[a]"),
        ("nth1(1, _, _, foo), fail", "false"),
        ("nth0(a, [a], _)", "type_error(integer,a)"),
    ]);
}

#[test]
fn selecting() {
    check(&[
        ("select(a, [a, b, a], X)", "[b,a] ; [a,b]"),
        ("select(a, [a, b, a], z, X)", "[z,b,a] ; [a,b,z]"),
        ("selectchk(a, [a, b, a], X)", "[b,a]"),
        ("permutation([1, 2, 3], X)", "[1,2,3] ; [1,3,2] ; [2,1,3] ; [2,3,1] ; [3,1,2] ; [3,2,1]"),
        ("permutation(X, [1, 2])", "[1,2] ; [2,1]"),
        ("delete([f(1), g, f(2)], f(_), X)", "[g]"),
    ]);
}

#[test]
fn sets() {
    check(&[
        ("subtract([a, b, c], [b], X)", "[a,c]"),
        ("intersection([a, b, c], [c, a], X)", "[a,c]"),
        ("union([a, b], [c, a], X)", "[b,c,a]"),
        (r"subset([a], [b, a]), \+ subset([c], [a]), is_set([a, b]), \+ is_set([a, a])", "true"),
        ("list_to_set([b, A, a, b, 1, A, 1.0], X)", "[b,A,a,1,1.0]"),
    ]);
}

#[test]
fn numbers_and_pairs() {
    check(&[
        ("sum_list([1, 2.5], X) ; sumlist([], X)", "3.5 ; 0"),
        ("max_list([1, 3, 2], X) ; min_list([2, 1], X) ; max_list([], X)", "3 ; 1"),
        ("max_member(X, [a, f(x), 3]) ; min_member(X, [a, f(x), 3])", "f(x) ; 3"),
        ("numlist(-1, 2, X) ; numlist(2, 1, X)", "[-1,0,1,2]"),
        ("pairs_keys_values(X, [a, b], [1, 2])", "[a-1,b-2]"),
        ("pairs_keys([a-1], X) ; pairs_values([a-1], X)", "[a] ; [1]"),
    ]);
}

#[test]
fn sorting() {
    check(&[
        ("sort([c, a, b, a], X) ; msort([b, a, b], X)", "[a,b,c] ; [a,b,b]"),
        ("keysort([b-1, a-2, b-0, a-1], X)", "[a-2,a-1,b-1,b-0]"),
        ("sort(1, @>=, [f(1, a), f(2, b), f(1, c)], X)", "[f(2,b),f(1,a),f(1,c)]"),
        ("sort(1, @>, [f(1, a), f(2, b), f(1, c)], X)", "[f(2,b),f(1,a)]"),
        ("predsort(by_key, [b-1, a-2, c-0, b-3, a-1], X)", "[a-2,b-1,c-0]"),
        ("sort([a|_], _)", "instantiation_error"),
        ("keysort([a], _)", "type_error(pair,a)"),
        ("sort(0, up, [], _)", "domain_error(order,up)"),
    ]);
}

#[test]
fn apply() {
    check(&[
        (r"maplist(atom, [a, b]), \+ maplist(atom, [a, 1])", "true"),
        ("maplist(succ, X, [2, 3])", "[1,2]"),
        ("maplist(member, X, [[a, b], [c]])", "[a,c] ; [b,c]"),
        ("maplist(add, [1], [2], X) ; maplist(add, [1], [2], [3], X)", "[3] ; [6]"),
        (
            "maplist(add, [1], [2], [3], [4], X) ; maplist(add, [1], [2], [3], [4], [5], X)",
            "[10] ; [15]",
        ),
        (
            "foldl(add, [1, 2], 0, X) ; foldl(add, [1], [2], 3, X) ; foldl(add, [1], [2], [3], 4, X)",
            "3 ; 6 ; 10",
        ),
        ("include(atom, [a, 1, b], X) ; exclude(atom, [a, 1, b], X)", "[a,b] ; [1]"),
        ("partition(atom, [a, 1], In, Out), X = In-Out", "[a]-[1]"),
        ("partition(versus(2), [3, 1, 2], L, E, G), X = L-E-G", "[1]-[2]-[3]"),
    ]);
}

#[test]
fn grammars() {
    check(&[
        ("phrase(digits(X), `12a`, _)", "[49,50]"),
        (
            r"phrase(greeting, `hi`), phrase(greeting, `hi 12`), \+ phrase(greeting, `hi x`, _)",
            "true",
        ),
        ("phrase(peek(A), [a, b], Rest), X = A-Rest", "a-[a,b]"),
        ("phrase(([a] ; [b], [c]), X)", "[a] ; [b,c]"),
        ("phrase(_, [])", "instantiation_error"),
        ("phrase(1, [])", "type_error(callable,1)"),
        ("phrase([], a)", "type_error(list,a)"),
    ]);
}
