//! ProbLog 2's libraries.

use problog::{Bounds, Method, MonteCarlo, Solver, new_program};

use crate::check;

#[test]
fn random_items() {
    check(
        ":- use_module(library(lists)).",
        &[
            ("select_uniform(i, [a,b,a,c], X, _)", "a: 0.5 | b: 0.25 | c: 0.25"),
            ("select_uniform(i, [a,b], _, X)", "[a]: 0.5 | [b]: 0.5"),
            ("select_uniform(i, [a,b,c], _, _)", "yes"),
            ("select_uniform(i, [], X, _)", ""),
            ("sample_uniform1(i, [a,b], X)", "a: 0.5 | b: 0.5"),
            ("select_weighted(i, [1,3], [a,b], X, _)", "a: 0.25 | b: 0.75"),
            ("select_weighted(i, [(1/4,a),(3/4,b)], X, _)", "a: 0.25 | b: 0.75"),
            ("select_weighted(i, [1,0,0], [a,b,c], X, _)", "a"),
            ("select_weighted(i, [0,0], [a,b], X, _)", ""),
            ("select_weighted(i, [1,1e-200], [a,b], b, _)", "yes: 1e-200"),
            ("select_weighted(i, [1e308,1e308], [a,b], b, _)", "yes: 0.5"),
            ("select_weighted(i, [1,-1], [a,b], X, _)", "InvalidValue"),
            ("select_weighted(i, [1], [a,b], X, _)", "InvalidValue"),
            ("select_weighted(i, [a-1], X, _)", "CallModeError"),
            ("select_uniform(_, [a,b], X, _)", "NonGroundProbabilisticClause"),
            ("numlist(1, 2000, L), select_uniform(i, L, Y, _), Y > 1500", "yes: 0.25"),
        ],
    );
}

#[test]
fn an_identifier_and_a_list_make_one_choice() {
    check(
        "pick(Id, List, X) :- select_uniform(Id, List, X, _).",
        &[
            ("pick(i, [a,b], a), pick(i, [a,b], a)", "yes: 0.5"),
            ("pick(i, [a,b], a), pick(i, [a,b], b)", ""),
            ("pick(i, [a,b], a), pick(j, [a,b], a)", "yes: 0.25"),
            ("pick(i, [a,b], a), pick(i, [a,c], a)", "yes: 0.25"),
            ("pick(i, [a,b], a), select_weighted(i, [0.5,0.5], [a,b], a, _)", "yes: 0.5"),
            ("select_uniform(i, [a,b,c,d,e], a, R), pick(i, R, b)", "yes: 0.05"),
        ],
    );
}

#[test]
fn the_approximate_methods_select_too() {
    for method in [Method::MonteCarlo(MonteCarlo::new(0.02)), Method::Bounds(Bounds::new(0.01))] {
        let solver = Solver::new(method);
        let mut program = new_program(&solver);
        program
            .load("test.pl", "q :- select_weighted(i, [1,2,5], [a,b,c], X, _), X \\= b.")
            .unwrap();
        let estimate = solver.solve(&program, &[program.goal("q").unwrap()]).unwrap().remove(0);
        assert!((estimate.lower.unwrap() - 0.75).abs() < 0.04, "{estimate:?}");
    }
}

#[test]
fn lists() {
    check(
        ":- use_module(library(lists)).",
        &[
            ("enum_groups([a,b,a], [1,2,3], K, V), X = K-V", "a-[1,3] | b-[2]"),
            ("enum_groups([(a,1),(b,2),(a,3)], a, X)", "[1,3]"),
            ("enum_groups([[a,1],[b,2],[a,3]], a, X)", "[[1],[3]]"),
            ("zip([a], [1], L), unzip(L, _, X)", "[1]"),
            ("make_list(2, a, X)", "[a,a]"),
            ("sub_list([a,b,c], _, 2, _, X)", "[a,b] | [b,c]"),
            ("proper_length([a,b], X)", "2"),
            ("selectchk(a, [a,b,a], z, X)", "[z,b,a]"),
        ],
    );
}

#[test]
fn apply() {
    check(
        ":- use_module(library(apply)). 0.5::c(1). 0.4::c(2).
         double(X, Y) :- c(X), Y is 2 * X.
         digit(D, Old, New) :- New is 10 * Old + D.
         add(A, B, C, D, Old, New) :- New is Old + A + B + C + D.
         add(A, B, C, Old, New) :- add(A, B, C, 0, Old, New).
         add(A, B, Old, New) :- add(A, B, 0, Old, New).",
        &[
            ("include(c, [1,2], X)", "[1,2]: 0.2 | [1]: 0.3 | [2]: 0.2 | []: 0.3"),
            ("exclude(c, [1,2], [2])", "yes: 0.3"),
            ("maplist(c, [1,2,1])", "yes: 0.2"),
            ("convlist(double, [1,2], X)", "[2,4]: 0.2 | [2]: 0.3 | [4]: 0.2 | []: 0.3"),
            ("foldl(add, [1], [2], [3], [4], 0, X)", "10"),
            ("foldl_noinit(digit, [1,2,3], X)", "123"),
            ("scanl(digit, [1,2], 0, X)", "[1,12]"),
            ("L = [1,2], scanl(add, L, L, 0, X)", "[2,6]"),
            ("L = [1,2], scanl(add, L, L, L, 0, X)", "[3,9]"),
            ("L = [1,2], scanl(add, L, L, L, L, 0, X)", "[4,12]"),
        ],
    );
}

#[test]
fn cut() {
    check(
        ":- use_module(library(cut)).
         0.5::r(2, a). r(10, c). 0.4::r(1, b).
         0.5::s(1, a). 0.5::s(1, b). s(2, c).
         t(N, N) :- member(N, [2,1]).",
        &[
            ("cut(r(X))", "a: 0.3 | b: 0.4 | c: 0.3"),
            ("cut(r(_), X)", "10: 0.3 | 1: 0.4 | 2: 0.3"),
            ("cut(r(c))", "yes"),
            ("cut(s(X))", "a: 0.5 | b: 0.5 | c: 0.25"),
            ("cut(t(X))", "1"),
            ("cut(missing(X))", "UnknownClause"),
        ],
    );
}

#[test]
fn aggregate_and_collect() {
    check(
        ":- use_module(library(aggregate)). :- use_module(library(collect)).
         t(a, 1). t(b, 1). t(c, 4). 0.5::s(a, 1). 0.4::s(a, 2). s(b, 7).
         0.5::many(G, V) :- between(1, 40, G), between(1, 2, V).
         total(sum<V>) :- t(_, V).
         mean(avg<V>) :- t(_, V).
         least(G, min<V>) :- s(G, V).
         size(G, count<V>) :- many(G, V).
         collect_echo(Goal, Group, A, Goal-Group-A).",
        &[
            ("total(X)", "6"),
            ("mean(X)", "2.0"),
            ("least(G, V), X = G-V", "a-1: 0.5 | a-2: 0.2 | b-7"),
            ("size(G, X), G =:= 40", "1: 0.5 | 2: 0.25"),
            ("aggregate(max, V, G, s(G, V), (a, X))", "1: 0.3 | 2: 0.4"),
            ("aggregate(sum, V, g, t(z, V), X)", ""),
            ("t(_, V) => list(V, X)", "[1,1,4]"),
            ("t(K, G) => G/list(K, X)", "[a,b] | [c]"),
            ("a => echo(b, X)", "a-none-b"),
        ],
    );
}

#[test]
fn scope() {
    check(
        ":- use_module(library(scope)). s:a. 0.5::t:b. 0.3::c. s:d :- c.",
        &[
            ("s:X", "a | d: 0.3"),
            ("s:c", "yes: 0.3"),
            ("s:b", ""),
            ("s:(a, c, d)", "yes: 0.3"),
            ("s:(\\+ c)", "yes: 0.7"),
            ("[s,t]:X", "a | b: 0.5 | d: 0.3"),
            ("X:a", "s"),
        ],
    );
    check(":- use_module(library(scope)). 0.3::c. query(s:c).", &[("fail", "s: 0.3")]);
}

#[test]
fn string() {
    check(
        ":- use_module(library(string)).",
        &[
            ("concat([a, \"b c\", 1, f(x)], X)", "'ab c1f(x)'"),
            ("join(\",\", [a, b], X)", "'a,b'"),
            ("str2lst(\"ab1\", X)", "[a,b,'1']"),
            ("lst2str([a, \"b\"], X)", "ab"),
            ("str2int(\"12\", X)", "12"),
            ("str2int(a, X)", "CallModeError"),
        ],
    );
}

#[test]
fn assert_and_record() {
    check(
        ":- use_module(library(assert)). :- use_module(library(record)). 0.4::late. f(1).",
        &[
            ("assertz(f(2)), retract(f(1)), f(X), late", "2: 0.4"),
            ("retractall(f(_)), \\+ f(_)", "yes"),
            ("recordz(k, a), recorda(k, b, R), erase(R), recorded(k, X)", "a"),
            ("recordz(k, a), current_key(X)", "k"),
        ],
    );
}
