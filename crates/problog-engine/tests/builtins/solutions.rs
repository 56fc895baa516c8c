//! Collecting all solutions.

use crate::check;

#[test]
fn bagof_groups_by_the_free_variables() {
    check(&[
        ("bagof(P, age(P, A), Ps), X = A-Ps", "5-[dee] ; 8-[bob] ; 11-[ann,cid]"),
        ("bagof(P, A^age(P, A), X)", "[ann,bob,cid,dee]"),
        ("bagof(P, age(P, 99), _)", "false"),
        ("bagof(N, A^B^member(N-W, [1-f(A), 2-g, 3-f(B)]), Ns), X = W-Ns", "g-[2] ; f(A)-[1,3]"),
        ("bagof(_, _, _)", "instantiation_error"),
        ("bagof(_, true, foo)", "type_error(list,foo)"),
    ]);
}

#[test]
fn setof_sorts() {
    check(&[
        ("setof(A, P^age(P, A), X)", "[5,8,11]"),
        ("setof(A-Ps, setof(P, age(P, A), Ps), X)", "[5-[dee],8-[bob],11-[ann,cid]]"),
        ("P^age(P, 5), X = P", "dee"),
    ]);
}

#[test]
fn aggregate_all() {
    check(&[
        ("aggregate_all(count, age(_, _), X) ; aggregate_all(count, fail, X)", "4 ; 0"),
        ("aggregate_all(sum(A * 2), age(_, A), X)", "70"),
        ("aggregate_all(max(A), age(_, A), X) ; aggregate_all(min(A), age(_, A), X)", "11 ; 5"),
        ("aggregate_all(max(A), age(nobody, A), _)", "false"),
        ("aggregate_all(max(A, P), age(P, A), X)", "max(11,ann)"),
        ("aggregate_all(min(A, P), age(P, A), X)", "min(5,dee)"),
        ("aggregate_all(bag(A), age(_, A), X)", "[11,8,11,5]"),
        ("aggregate_all(set(A), age(_, A), X)", "[5,8,11]"),
        ("aggregate_all(mean, true, _)", "domain_error(aggregate_template,mean)"),
    ]);
}
