use crate::check;

const FACTS: &str = "n(1). n(2). n(3). m(a). m(b).";

#[test]
fn cut() {
    check(
        FACTS,
        &[
            ("n(X), !", "[1]"),
            ("n(X), X > 1, !", "[2]"),
            ("!, n(X)", "[1,2,3]"),
            ("(n(X), ! ; X = 9)", "[1]"),
            ("(X = 0 ; n(X), ! ; X = 9)", "[0,1]"),
            ("n(X), call(!)", "[1,2,3]"),
            ("call((n(X), !)) ; X = 9", "[1,9]"),
            ("G = !, n(X), call(G)", "[1,2,3]"),
            ("n(X), \\+ (!, fail)", "[1,2,3]"),
            ("n(X), (! -> true ; fail)", "[1,2,3]"),
            ("n(X), (true -> ! ; fail)", "[1]"),
            ("n(X), (fail -> true ; !)", "[1]"),
            ("findall(Y, (n(Y), !), X)", "[[1]]"),
            ("catch((n(X), !), _, true) ; X = 9", "[1,9]"),
        ],
    );
}

#[test]
fn conditions() {
    check(
        FACTS,
        &[
            ("(n(Y) -> X = Y ; X = none)", "[1]"),
            ("(n(4) -> X = yes ; X = no)", "[no]"),
            ("(n(4) -> X = yes)", "[]"),
            ("(n(_) -> m(X) ; X = no)", "[a,b]"),
            ("(n(X) *-> true ; X = no)", "[1,2,3]"),
            ("(n(4) *-> X = yes ; X = no)", "[no]"),
            ("n(Y), (Y < 2 -> X = low ; Y < 3 -> X = mid ; X = high)", "[low,mid,high]"),
            ("n(Y), (Y =:= 2 -> Z = two ; true), (var(Z) -> X = Y ; X = Z)", "[1,two,3]"),
            ("n(X), \\+ X = 2", "[1,3]"),
            ("\\+ \\+ X = 1, X = 2", "[2]"),
            ("once(n(X))", "[1]"),
            ("ignore(n(4)), X = 1", "[1]"),
            ("forall(n(Y), Y < 4), X = all", "[all]"),
            ("forall(n(Y), Y < 3), X = all", "[]"),
        ],
    );
}

#[test]
fn closures() {
    check(
        "pair(A, B, C, A-B-C). n(1). n(2).",
        &[
            ("call(pair(1), 2, 3, X)", "[1-2-3]"),
            ("call(call, call, pair(1, 2, 3), X)", "[1-2-3]"),
            ("G = n(X), G", "[1,2]"),
            ("call(',', n(X), X > 1)", "[2]"),
            ("call(;, X = 1, X = 2)", "[1,2]"),
            ("call(_)", "CallModeError"),
            ("call(1)", "CallModeError"),
            ("call((fail, 1))", "CallModeError"),
            ("missing(X)", "UnknownClause"),
        ],
    );
}

#[test]
fn exceptions() {
    check(
        FACTS,
        &[
            ("catch(throw(a), X, true)", "[a]"),
            ("catch(catch(throw(a), b, X = inner), a, X = outer)", "[outer]"),
            ("catch((Y = 1, throw(f(Y))), f(X), var(Y))", "[1]"),
            ("catch((n(X), (X > 2 -> throw(big) ; true)), big, X = caught)", "[1,2,caught]"),
            ("catch(n(X), _, true), throw(after)", "UncaughtException"),
            ("catch(_ is foo + 1, error(X, _), true)", "[type_error(evaluable,foo/0)]"),
            ("catch(_ is _ + 1, error(X, _), true)", "[instantiation_error]"),
            ("catch(missing, error(X, _), true)", "[existence_error(procedure,missing/0)]"),
            ("catch(throw(_), error(X, _), true)", "[instantiation_error]"),
            (
                "findall(Y, (n(Y), catch(findall(Z, (m(Z) ; throw(e)), _), e, true)), X)",
                "[[1,2,3]]",
            ),
        ],
    );
}

#[test]
fn clause_selection() {
    let rules: String =
        (0..40).map(|i| format!("r({}, k{}, {i}) :- true, true.\n", i % 5, i % 4)).collect();
    let facts: String = (0..40).map(|i| format!("f({}, g({}), {i}).\n", i % 5, i % 4)).collect();
    let mixed = format!("f(0, _, first).\n{facts}f(A, B, last) :- A = 0, B = g(0).");
    check(
        &format!("{rules}{mixed} t(1). t(1.0). t(\"s\"). t(s). t([s]). t(s(_)). t(_)."),
        &[
            ("r(3, k1, X)", "[13,33]"),
            ("r(X, _, 17)", "[2]"),
            ("r(9, _, X)", "[]"),
            ("f(0, g(0), X)", "[first,0,20,last]"),
            ("f(1, g(Y), X), Y < 1", "[16,36]"),
            ("f(Y, g(Y), X), integer(X), X > 21", "[22,23]"),
            ("findall(y, t(1), X)", "[[y,y]]"),
            ("findall(y, t(s(1)), X)", "[[y,y]]"),
            ("findall(y, t(other), X)", "[[y]]"),
        ],
    );
}

#[test]
fn searches_of_a_list_skip_only_what_cannot_matter() {
    check(
        "absent(_, []). absent(X, [Y|T]) :- X \\== Y, absent(X, T).
         has([Y|T], X, T) :- X = Y. has([_|T], X, R) :- has(T, X, R).
         tails(_, L, L). tails(X, [_|T], R) :- tails(X, T, R).
         same(_, [], _). same(X, [Y|T], Y) :- X \\== Y, same(X, T, Y).",
        &[
            ("member(X, [a, d, 1.0, _]), nonvar(X), absent(X, [b, f(a), _, a, 1])", "[d,1.0]"),
            ("absent(a, [b, c|X]), !", "[[]]"),
            ("absent(a, [b|c])", "[]"),
            ("has([b, a, c, Y, d], a, R), length(R, X)", "[3,1]"),
            ("has([b, c], X, _)", "[b,c]"),
            ("tails(a, [b, c], X)", "[[b,c],[c],[]]"),
            ("same(a, [b, c], X)", "[]"),
            ("numlist(1, 10000, L), member(X, [9000, 0]), absent(X, L)", "[0]"),
        ],
    );
}

#[test]
fn arguments_may_swap_places() {
    check(
        "a(A, B, C, X) :- b(C, A, B, X). b(A, B, C, X) :- c(B, A, f(C, A), X). c(A, B, C, [A,B,C]).",
        &[("a(1, 2, 3, X)", "[[1,3,f(2,3)]]")],
    );
}

#[test]
fn compiled_arithmetic_leaves_the_small_integers() {
    check(
        "",
        &[
            ("Y = 140737488355327, X is Y + 1", "[140737488355328]"),
            ("Y = 9223372036854775807, X is Y * Y - Y * Y + 1", "[1]"),
            ("Y = 1.5, X is Y - 1", "[0.5]"),
            ("Y = 1 + 2, X is Y * 2", "[6]"),
            ("Y = 2.0, Y =:= 2, X = equal", "[equal]"),
            ("Y is 2 ** 70, Z is 2 ** 70, Y == Z, X = same", "[same]"),
        ],
    );
}

#[test]
fn a_users_definition_replaces_the_librarys() {
    check(
        "uses(X) :- succ(1, X). :- true. succ(_, mine). append(_, _, mine). once(mine).",
        &[
            ("uses(X)", "[mine]"),
            ("append([], [], X)", "[mine]"),
            ("once(X)", "[mine]"),
            ("findall(Y, member(Y, [1]), X, [2])", "[[1,2]]"),
        ],
    );
}
