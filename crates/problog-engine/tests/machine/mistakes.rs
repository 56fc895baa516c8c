//! What `Program::check` finds, and what it leaves alone.

use problog_engine::{Program, Warning, WarningKind};

use crate::load;

fn marked(warning: &Warning) -> &str {
    &warning.location().excerpt()[warning.location().range()]
}

/// Each program with the texts that its warnings mark. All must be of this kind, or notes.
#[track_caller]
fn finds(kind: WarningKind, cases: &[(&str, &[&str])]) {
    for (text, expected) in cases {
        let mut warnings = load(text).check(&[]);
        warnings.retain(|warning| warning.kind() == kind || !warning.kind().is_note());
        assert_eq!(warnings.iter().map(marked).collect::<Vec<_>>(), *expected, "{text}");
        assert!(warnings.iter().all(|warning| warning.kind() == kind), "{text}: {warnings:?}");
    }
}

fn only(text: &str) -> Warning {
    let [warning] = &load(text).check(&[])[..] else { panic!("not one warning: {text}") };
    warning.clone()
}

#[test]
fn a_test_before_its_variable_is_bound() {
    let facts = "s(1). 0.3::t(1). e(1, 2).";
    let cases: &[(&str, &[&str])] = &[
        ("a :- \\+ t(S), s(S).", &["\\+ t(S)"]),
        ("a :- not t(S), s(S).", &["not t(S)"]),
        ("0.2::a; 0.3::b :- \\+ t(S), s(S).", &["\\+ t(S)"]),
        ("a :- s(X), X \\== Y, e(X, Y).", &["X \\== Y"]),
        ("a :- X \\= 1, s(X).", &["X \\= 1"]),
        ("a :- forall(e(X, Y), t(Y)), s(X).", &["forall(e(X, Y), t(Y))"]),
        ("a :- ( \\+ t(S) ; s(1) ), s(S).", &["\\+ t(S)"]),
        ("a(L) :- findall(S, (\\+ t(S), s(S)), L).", &["\\+ t(S)"]),
        ("a :- \\+ ( \\+ t(S), s(S) ).", &["\\+ t(S)"]),
        ("f(S) :- \\+ t(S), s(S). query(f(_)).", &["\\+ t(S)"]),
        ("f(S) :- \\+ t(S). g(X) :- f(X). h :- g(X), s(X).", &["\\+ t(S)"]),
        ("k(X, Y) :- X \\== Y, e(P, X), e(P, Y). query(k(2, _)).", &["X \\== Y"]),
        // Sound.
        ("a :- s(S), \\+ t(S).", &[]),
        ("a :- s(X), \\+ e(X, _).", &[]),
        ("a :- \\+ (s(X), t(X)), \\+ e(X, X).", &[]),
        ("a :- \\+ t(S) ; s(S).", &[]),
        ("a :- ( s(S) ; s(1) ), \\+ t(S), s(S).", &[]),
        ("a(L) :- \\+ t(S), findall(S, s(S), L).", &[]),
        ("a :- \\+ \\+ t(S), s(S).", &[]),
        ("f(S) :- \\+ t(S), s(S). query(f(1)). query(f(X)) :- s(X).", &[]),
        ("f(S) :- var(S), !. f(S) :- S \\== 1. query(f(_)).", &[]),
        ("f(S, S) :- \\+ t(S). query(f(1, _)). query(f(_, 1)).", &[]),
        ("query(\\+ t(_)).", &[]),
    ];
    for (rules, expected) in cases {
        finds(WarningKind::Unbound, &[(&format!("{facts} {rules}"), expected)]);
    }
    let warning = only("s(1). t(2). a :- \\+ t(Seat), s(Seat).");
    assert!(warning.message().starts_with("Seat is still unbound"), "{warning}");
    assert_eq!(warning.help(), "move it after `s(Seat)`, which binds the variable");
}

#[test]
fn given_goals_replace_the_queries() {
    let program = load("s(1). t(2). f(S) :- \\+ t(S), s(S). query(f(_)).");
    let count = |goal| program.check(&[program.goal(goal).unwrap()]).len();
    assert_eq!((program.check(&[]).len(), count("f(1)"), count("f(X)"), count("g")), (1, 0, 1, 1));
}

#[test]
fn arithmetic_that_nothing_evaluates() {
    finds(
        WarningKind::Arithmetic,
        &[
            ("0.6::now(4). after(N+1) :- now(N).", &["N+1"]),
            ("0.5::up(T+1); 0.5::down(T+1) :- t(T). t(1).", &["T+1"]),
            ("len([], 0). len([_|T], N+1) :- len(T, N).", &["N+1"]),
            ("add([], 0). add([H|T], H+S) :- add(T, S).", &["H+S"]),
            ("0.5::d(1); 0.5::d(2). total(A+B) :- d(A), d(B).", &["A+B"]),
            ("d(1). gap(A-B) :- d(A), d(B). query(gap(0)).", &["A-B"]),
            ("double(X, 2*X).", &["2*X"]),
            ("n(l, 1). n(t(L, R), A+B) :- n(L, A), n(R, B).", &["A+B"]),
            ("f(0). f(N) :- N > 0, f(N-1).", &["N-1"]),
            ("0.5::s(0). s(T+1) :- s(T), T < 5.", &["T+1"]),
            // Sound.
            ("d(1). cell(X-Y) :- d(X), d(Y).", &[]),
            ("start(K, K-0).", &[]),
            ("join(A-B, B-C, A-C).", &[]),
            ("born(2020-01-01). rate(1/6).", &[]),
            (
                "v(N, N) :- number(N). v(A+B, V) :- v(A, X), v(B, Y), V is X+Y. q(X) :- v(X+1, 3).",
                &[],
            ),
            (
                "d(x, 1). d(U+V, A+B) :- d(U, A), d(V, B). d(x^2, 2*x). d(U^3, 3*U^2*A) :- d(U, A).",
                &[],
            ),
            ("n(4). w(1/N) :- n(N). P::a :- w(P).", &[]),
            ("n(4). c(N*2) :- n(N). big :- c(C), C > 5.", &[]),
            ("P::coin(P). a(N) :- coin(1/N).", &[]),
        ],
    );
}

#[test]
fn a_singleton_with_a_second_sign_is_a_warning() {
    finds(
        WarningKind::Singleton,
        &[
            ("b(1). a(House) :- b(House), b(Huose).", &["Huose"]),
            ("r(1). wet(X) :- r(Y).", &["X", "Y"]),
            ("p(1, 2). g(X, Z) :- p(X, Y), p(W, Z).", &["Y", "W"]),
            ("r(1). 0.3::a(Day); 0.4::b(Day) :- r(Dya).", &["Dya"]),
            ("r(1). 0.3::(a(X) :- r(Y)).", &["X", "Y"]),
            ("person(ann). 0.3::smokes(Ann).", &["Ann"]),
            ("0.3::smokes(ann). evidence(smokes(Ann)).", &["Ann"]),
            ("0.3::rain. wet :- Rain.", &["Rain"]),
            ("hears(john). calls(X) :- hears(x).", &["X"]),
            ("parent(Tom, Bob).", &["Tom", "Bob"]),
            ("b(_) --> []. a(X) --> b(Y).", &["X", "Y"]),
            // Notes at most.
            ("p(1, 2). a(X) :- p(X, Y).", &[]),
            ("p(1, 2). a :- p(X, Y).", &[]),
            ("p(1, 2, 3). a(List, Lists) :- p(List, Lists, List1).", &[]),
            ("p(1, 2, 3). a(XMax) :- p(XMax, _, YMax).", &[]),
        ],
    );
    assert_eq!(only("b(1). a(House) :- b(House), b(Huose).").help(), "did you mean House?");
}

#[test]
fn any_other_singleton_is_a_note_unless_it_is_an_idiom() {
    finds(
        WarningKind::Unused,
        &[
            ("p(1, 2). a(X) :- p(X, Y).", &["Y"]),
            ("first(X, [X|Rest]).", &["Rest"]),
            ("p(1, 2). 0.5::a(X); 0.5::b :- p(X, Y).", &["Y"]),
            ("p(1, 2). a(X) :- p(X, _Y), p(_, _).", &[]),
            ("0.5::heads(Coin). query(heads(C)). evidence(heads(C), false).", &[]),
            ("p(1, 2). query(p(X, Y)) :- p(X, _).", &[]),
            ("0.5::a(X); 0.5::b(X). P::c(P).", &[]),
        ],
    );
}

#[test]
fn an_undefined_predicate() {
    finds(
        WarningKind::Undefined,
        &[
            ("a :- b, \\+ c, b.", &["b", "c"]),
            ("query(a). evidence(\\+ b).", &["a", "b"]),
            ("a(L) :- findall(X, b(X), L), maplist(c(1), L).", &["b(X)", "c(1)"]),
            ("a(L) :- setof(X, Y^b(X, Y), L).", &["b(X, Y)"]),
            (":- unknown(fail). rain. a :- rian, snow.", &["rian"]),
            // Sound.
            (":- dynamic(b/0). a :- b, !.", &[]),
            ("a :- assertz((b(1) :- true)), b(_).", &[]),
            ("a(F) :- assertz(F), b.", &[]),
            ("a :- catch(b, _, true), try_call(c).", &[]),
            ("a :- current_predicate(b/0), b.", &[]),
            (
                "a(L) :- maplist([X]>>atom(X), L), maplist(lists:reverse, L, _), call(succ, 1, _).",
                &[],
            ),
            ("0.3::\\+a. b :- a.", &[]),
            ("a :- b. body(B) :- clause(a, B).", &[]),
        ],
    );
    for (text, help) in [
        ("smokes(a). b :- smoke(a).", "did you mean smokes/1?"),
        ("edge(a, b). b :- edge(a).", "there are clauses for edge/2"),
        ("b :- memeber(1, [1]).", "did you mean member/2?"),
        ("b :- cut(b).", "add :- use_module(library(cut))."),
        ("b :- zebra.", "if it is meant to have no clauses, add :- dynamic(zebra/0)."),
    ] {
        assert_eq!(only(text).help(), help);
    }
    let error = load("smokes(a).").solve("G = smoke(a), G").unwrap_err();
    assert_eq!(error.help(), Some("did you mean smokes/1?"));
}

#[test]
fn a_side_effect_among_choices() {
    finds(
        WarningKind::SideEffect,
        &[
            ("0.4::c. a :- c, assertz(seen). query(a).", &["assertz(seen)"]),
            ("0.4::c. a :- assertz(seen), c. query(a).", &["assertz(seen)"]),
            ("0.4::a :- write(x), nl. evidence(a).", &["write(x)"]),
            ("0.4::c. log :- writeln(x). a :- c, log. query(a).", &["writeln(x)"]),
            // Sound.
            ("0.4::c. a :- c, assertz(seen). query(c).", &[]),
            ("0.4::c. memo :- assertz(seen). a :- memo, c. query(a).", &[]),
            ("a :- assertz(seen), seen, write(x). query(a).", &[]),
            ("0.4::c. a :- c, format(atom(_), \"~w\", [x]), debugprint(x). query(a).", &[]),
        ],
    );
}

#[test]
fn huge_clauses_and_many_mistakes_are_no_trouble() {
    let nested = format!("a :- {} true {}.", "\\+ (a ; ".repeat(20_000), ")".repeat(20_000));
    let wide: String = (0..20_000).map(|n| format!("\\+ b(X{n}), b(X{n}), ")).collect();
    let many: String = (0..5000).map(|n| format!("c{n} :- missing{n}.\n")).collect();
    let mut program = Program::new();
    program.load("test.pl", &format!("{nested} b(1). w :- {wide} true.\n{many}")).unwrap();
    let warnings = program.check(&[]);
    let count = |kind| warnings.iter().filter(|warning| warning.kind() == kind).count();
    assert_eq!(count(WarningKind::Undefined), 100);
    assert!(count(WarningKind::Unbound) > 0);
}

#[test]
fn a_goal_that_was_built_as_a_term_is_checked() {
    let goal = problog_engine::Goal::new(problog_syntax::Term::atom("rian"));
    let warnings = load("0.3::rain.").check(&[goal]);
    assert_eq!(warnings.iter().map(marked).collect::<Vec<_>>(), ["rian"]);
}

#[test]
fn a_clause_that_was_meant_as_something_else() {
    finds(
        WarningKind::Stray,
        &[
            ("0.3::a.\nquerry(a).\nevidense(a, true).", &["querry(a)", "evidense(a,true)"]),
            ("0.3::a(1). qeury(a(_)).", &["qeury(a(_))"]),
            ("0.3:a.", &["0.3:a"]),
            ("b. a:0.3 :- b.", &["a:0.3 :- b"]),
            // Sound.
            ("querry(a). b :- querry(_).", &[]),
            ("query1(a). queries(a). quer(a, b). evidence_a(b). futility(a, 1).", &[]),
            ("scope:a. 1:b. price:2.5.", &[]),
            ("price:0.5. cheap(X) :- X:P, P < 1.", &[]),
            (":- begin_lpad. a:0.3. :- end_lpad.", &[]),
        ],
    );
}
