//! Long lists, deep terms, cyclic terms, and sizes that no memory holds.

use crate::check;

#[test]
fn long_lists_are_ordinary() {
    check(&[
        ("numlist(1, 500000, L), reverse(L, R), msort(R, L), sum_list(L, X)", "125000250000"),
        (
            "length(L, 500000), copy_term(L, C), L =@= C, term_variables(C, Vs), length(Vs, X)",
            "500000",
        ),
        (
            r#"numlist(1, 500000, L), atomic_list_concat(L, ' ', A), split_string(A, " ", "", S), last(S, X)"#,
            r#""500000""#,
        ),
        ("aggregate_all(count, bagof(N, (between(1, 100000, N), _K is N // 2), _), X)", "50001"),
        (
            r#"format(atom(A), "~*c", [400000, 0'a]), sub_atom(A, 0, 200000, _, P), sub_atom(A, X, _, _, P), !"#,
            "0",
        ),
    ]);
}

#[test]
fn deep_terms_need_no_deep_stack() {
    check(&[(
        "findall(1, between(1, 500000, _), L), foldl(nest, L, 0, E), copy_term(E + _, C + _), X is C",
        "500000",
    )]);
}

#[test]
fn cyclic_terms_end_in_an_error() {
    check(&[
        ("E = E + 1, _ is E", "representation_error(acyclic_term)"),
        ("L = [a|L], length(L, _)", "representation_error(acyclic_term)"),
        ("L = [a|L], memberchk(b, L)", "representation_error(acyclic_term)"),
        ("L = [L], flatten(L, _)", "representation_error(acyclic_term)"),
        ("T = f(T, _), copy_term(T, _)", "representation_error(acyclic_term)"),
        ("T = f(T), write(T)", "representation_error(acyclic_term)"),
        ("G = a^G, bagof(_, G, _)", "representation_error(acyclic_term)"),
        ("L = [a|L], is_list(L)", "false"),
    ]);
}

#[test]
fn huge_results_are_refused_at_once() {
    check(&[
        ("_ is 9**(9**(9**9))", "resource_error(integer)"),
        ("_ is 1 << (1 << 40)", "resource_error(integer)"),
        ("N is 1 << (1 << 25), _ is N * N", "resource_error(integer)"),
        ("length(_, 10000000000)", "OutOfMemory"),
        ("length(_, 100000000000000000000)", "OutOfMemory"),
        ("functor(_, f, 10000000000)", "OutOfMemory"),
        ("numlist(1, 10000000000, _)", "OutOfMemory"),
        ("tab(10000000000)", "OutOfMemory"),
        (r#"format("~*c", [10000000000, 0'a])"#, "OutOfMemory"),
        (r#"format("~99999999999999999999999d", [1])"#, "OutOfMemory"),
        (r#"format("~t~10000000000|")"#, "OutOfMemory"),
        (r#"format(atom(A), "~70000f", [0.5]), atom_length(A, X)"#, "70002"),
    ]);
}
