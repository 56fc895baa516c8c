//! The library as an embedder meets it: errors in place of panics, and no reach outside.

use std::collections::HashSet;
use std::thread;
use std::time::Duration;

use problog::syntax::TermBuilder;
use problog::{
    Bounds, Error, ErrorKind, ExplainOptions, Goal, KarpLuby, Limits, Method, MonteCarlo, Program,
    Solver, Strategy, Term,
};

fn program(text: &str) -> Result<Program, Error> {
    let mut program = problog::new_program(&Solver::default());
    program.load("model.pl", text).map(|()| program)
}

fn probability(text: &str, goal: &str, solver: &Solver) -> Result<f64, Error> {
    let program = program(text)?;
    Ok(solver.solve(&program, &[program.goal(goal)?])?[0].probability.unwrap())
}

fn small() -> Solver {
    Solver::default().limits(Limits::default().max_stack(4 << 20).max_tables(4 << 20))
}

#[test]
fn what_does_not_end_is_named_and_located() {
    for (text, goal, culprit) in [
        ("n(0).\nn(Y) :- n(X), Y is X + 1.\n:- table n/1.", "n(X)", "n/1 has grown"),
        ("n(0).\n0.5::n(Y) :- n(X), Y is X + 1.", "n(X)", "n/1 has grown"),
        ("n(0).\nn(s(X)) :- n(X).", "n(X)", "n/1 has grown"),
        ("n(0).\nn(s(X)) :- n(X).", "findall(X, n(X), _)", "recursion of n/1"),
        ("\nn(Y) :- n(X), Y is X + 1.\nn(0).", "n(X)", "left recursion of n/1"),
        ("\nn(X) :- between(1, inf, X).", "n(X)", "n/1 has grown"),
        ("\nn(L) :- length(L, _).", "n(X)", "n/1 has grown"),
        ("0.5::a(_).\nn(X) :- a(X), Y is X + 1, n(Y).", "n(0)", "n/1 has grown"),
        ("s(X, Y) :- Y is X + 1.\nn(X) :- s(X, Y), n(Y), s(Y, _).", "n(0)", "n/1 has grown"),
        ("s(_).\nn(X) :- Y is X + 1, n(Y), s(Y).", "n(0)", "recursion of n/1"),
        ("s(0). s(s(X)) :- s(X).\n0.5::a(_).\nn :- s(X), a(X).", "n", "a/1 has grown"),
        ("\nn(X) :- Y is 2 * X, n(Y).", "n(1)", "n/1 has grown"),
        ("\nn :- between(1, inf, X), assertz(seen(X)), fail.", "n", "stored terms"),
    ] {
        let error = probability(text, goal, &small()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutOfMemory, "{text}");
        assert!(error.message().contains(culprit), "{text}: {error}");
        let place = error.location().map(|place| (place.file(), place.line()));
        assert_eq!(place, Some(("model.pl", 2)), "{text}: {error}");
    }
}

#[test]
fn a_timeout_names_the_loop() {
    let solver = Solver::default().limits(Limits::default().timeout(Duration::ZERO));
    let error = probability("\nn(X) :- Y is X + 1, n(Y).", "n(0)", &solver).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Timeout);
    assert!(error.to_string().ends_with("in the recursion of n/1 at model.pl:2:21"), "{error}");
}

#[test]
fn a_left_recursion_may_give_its_first_answers() {
    let text = "n(0). n(Y) :- n(X), Y is X + 1.";
    assert_eq!(probability(text, "once((n(X), X > 1000))", &Solver::default()).unwrap(), 1.0);
}

#[test]
fn calls_may_be_large_and_many_if_they_do_not_grow() {
    let text = "0.001::a(_, _). n :- numlist(1, 2000, L), between(1, 500, X), a(X, L).";
    let found = probability(text, "n", &small()).unwrap();
    assert!((found - (1.0 - 0.999_f64.powi(500))).abs() < 1e-12, "{found}");
}

#[test]
fn the_tails_of_a_long_list_are_not_all_written_out() {
    let text = "0.5::a(_). all([]) :- a(0). all([_|T]) :- all(T) ; a(1).
        n :- numlist(1, 20000, L), all(L).";
    let original = program(text).unwrap();
    let goals = [original.goal("n").unwrap()];
    let ground = problog::ground(&original, &goals, &Limits::default()).unwrap().to_prolog();
    assert!(ground.len() < 100 << 20, "{} bytes", ground.len());
    assert!(ground.contains("0.5::a(1).") && ground.ends_with("query(n).\n"));

    let chain = program(&text.replace(" ; a(1)", "")).unwrap();
    let options = ExplainOptions::default();
    let explained = Solver::default().explain(&chain, &goals, &options).unwrap();
    let proof = &explained[0].proofs[0];
    assert_eq!((proof.probability, proof.is_traced, proof.tree.len()), (0.5, false, 2));
}

#[test]
fn monte_carlo_works_through_a_long_list_once() {
    let text = "0.5::a. n :- a, numlist(1, 500000, L), reverse(L, R), last(R, 1).";
    let program = program(text).unwrap();
    let solver = Solver::new(Method::MonteCarlo(MonteCarlo::new(0.1))).strategy(Strategy::Tabled);
    let report = solver.report(&program, &[program.goal("n").unwrap()]);
    assert!((report.estimates[0].probability.unwrap() - 0.5).abs() < 0.1);
    assert!(report.statistics.calls < 5_000_000, "{:?}", report.statistics);
}

#[test]
fn a_term_counts_as_large_as_it_is_written_out() {
    let text = "d(0, T, T) :- !. d(N, T, R) :- M is N - 1, d(M, T + T, R).
        stored(0, T, T) :- !. stored(N, T, R) :- M is N - 1, findall(T + T, true, [U]), stored(M, U, R).";
    let uses = ["write(T)", "assertz(p(T))", "d(99, 1, U), T = U", "d(99, 1, U), T == U", "_ is T"];
    let goals = uses.map(|goal| format!("\\+ \\+ (d(99, 1, T), {goal})"));
    for goal in goals.iter().map(String::as_str).chain(["d(99, 1, T)", "stored(99, 1, T)"]) {
        let error = probability(text, goal, &small()).unwrap_err();
        assert!(error.kind() == ErrorKind::OutOfMemory && error.location().is_some(), "{error}");
    }
}

#[test]
fn one_huge_value_is_refused_by_default() {
    for goal in [
        "X is 9 ** (9 ** (9 ** 9))",
        "X is 1 << (1 << 40)",
        "A is 1 << (2 ** 24 - 1), X is A + A",
        "A is 1 << 2 ** 23, X is A * A",
        "N is 10 ** 12, length(X, N)",
        "N is 10 ** 9, functor(X, f, N)",
        "N is 10 ** 12, numlist(1, N, X)",
        "N is 10 ** 12, format(\"~*c\", [N, 65])",
    ] {
        let error = probability("", goal, &Solver::default()).unwrap_err();
        assert!(error.kind() == ErrorKind::OutOfMemory && error.location().is_some(), "{error}");
    }
}

#[test]
fn long_integers_are_read_up_to_their_limit() {
    let text = format!("n({}).", "9".repeat(20_001));
    assert_eq!(probability(&text, "n(X), X =:= 10 ** 20001 - 1", &small()).unwrap(), 1.0);
    let error = program(&format!("n({}).", "9".repeat(5_060_000))).map(drop).unwrap_err();
    assert!(error.message().contains("at most 16777216 bits"), "{error}");
}

#[test]
fn deep_terms_need_no_native_stack() {
    const DEPTH: usize = 50_000;
    let work = || {
        let text = format!("{}a{}", "f([".repeat(DEPTH), "])".repeat(DEPTH));
        let program = program(&format!("0.5::p({text}). q(X) :- p(X).")).unwrap();
        let goals = [program.clone().goal("q(X)").unwrap()];
        let answer = Solver::default().solve(&program, &goals).unwrap().remove(0);
        let expected: Term = format!("q({text})").parse().unwrap();
        assert!(HashSet::from([answer.query.clone()]).contains(&expected));
        assert!(format!("{answer:?}").len() > DEPTH);
    };
    thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn wild_settings_give_an_answer_or_an_error() {
    let text = "0.5::a. 0.5::b. c :- a ; b.";
    for wild in [f64::NAN, -1.0, f64::INFINITY] {
        for method in [
            Method::Bounds(Bounds::new(wild)),
            Method::Bounds(Bounds::new(0.1).first_threshold(wild)),
            Method::Bounds(Bounds::new(0.1).shrink(wild)),
            Method::MonteCarlo(MonteCarlo::new(wild)),
            Method::KarpLuby(KarpLuby::new(wild)),
        ] {
            let error = probability(text, "c", &Solver::new(method)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InvalidValue, "{method:?}");
        }
    }
    let limits = Limits::default().timeout(Duration::MAX).grace(Duration::MAX);
    let limits = limits.max_memory(usize::MAX).max_stack(usize::MAX).max_tables(usize::MAX);
    for method in [Method::Exact, Method::KBest(usize::MAX)] {
        let solver = Solver::new(method).limits(limits.clone()).threads(usize::MAX);
        assert_eq!(probability(text, "c", &solver).unwrap(), 0.75);
    }
    let mut builder = TermBuilder::default();
    builder.variable(usize::MAX, None);
    builder.compound("var", 1);
    let solved = Solver::default().solve(&program("").unwrap(), &[Goal::new(builder.finish())]);
    assert_eq!(solved.unwrap()[0].probability, Some(1.0));
}

#[test]
fn without_a_host_no_file_is_read() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    for directive in [
        "consult(F)",
        "[F]",
        "use_module(F)",
        "ensure_loaded(F)",
        "include(F)",
        "call(consult, F)",
        "csv_load(F, row)",
        #[cfg(feature = "sqlite")]
        "sqlite_load(F)",
    ] {
        let directive = directive.replace('F', &format!("{file:?}"));
        let error = program(&format!(":- use_module(library(db)). :- {directive}.")).map(drop);
        let error = error.unwrap_err();
        assert!(error.message().ends_with("file access is turned off"), "{directive}: {error}");
    }
}

#[test]
fn nothing_runs_a_command_or_opens_a_socket() {
    for (goal, advice) in [
        ("shell(true)", "cannot run commands"),
        ("process_create(true, [], [])", "cannot run commands"),
        ("tcp_socket(_)", "cannot open sockets"),
        ("open(file, write, _)", "cannot open or change files"),
    ] {
        let error = probability("", goal, &Solver::default()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::UnknownClause);
        assert!(error.help().unwrap().contains(advice), "{error}");
    }
}
