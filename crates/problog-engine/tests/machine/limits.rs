use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use problog_engine::{AssumeAll, ErrorKind, Limits, Machine};

use crate::{check, load, values};

fn failure(text: &str, goal: &str, limits: &Limits) -> ErrorKind {
    let program = load(text);
    let mut machine = Machine::new(&program, AssumeAll, limits);
    machine.start(&program.goal(goal).unwrap());
    machine.next_answer().unwrap_err().kind()
}

#[test]
fn depth_needs_no_native_stack() {
    check(
        "count(0, 0) :- !. count(N, C) :- M is N - 1, count(M, D), C is D + 1.
         nest(0, z) :- !. nest(N, s(T, N)) :- M is N - 1, nest(M, T).
         conjoin(0, true) :- !. conjoin(N, (G, true)) :- M is N - 1, conjoin(M, G).",
        &[
            ("count(1000000, X)", "[1000000]"),
            (
                "nest(300000, A), nest(300000, B), A = B, A == B, findall(A, true, [s(_, X)])",
                "[300000]",
            ),
            ("nest(300000, A), assertz(kept(A, _)), kept(s(_, X), 1)", "[300000]"),
            ("conjoin(300000, G), G, X = ran", "[ran]"),
        ],
    );
}

#[test]
fn clauses_too_large_to_compile_still_run() {
    let variables: Vec<String> = (0..5000).map(|i| format!("V{i}")).collect();
    let chain: Vec<String> = (1..5000).map(|i| format!("V{i} is V{} + 1", i - 1)).collect();
    let nested = format!("{}n(X), !{}", "(fail ; true, ".repeat(500), ")".repeat(500));
    let text = format!(
        "n(1). n(2). wide([{}], V4999) :- {}. deep(X) :- {nested}. deep(never).",
        variables.join(","),
        chain.join(","),
    );
    let program = load(&text);
    assert_eq!(values(&program, "wide([1|_], X)"), "[5000]");
    assert_eq!(values(&program, "deep(X)"), "[1]");
}

#[test]
fn endless_recursion_meets_the_stack_limit() {
    let limits = Limits::default().max_stack(8 << 20);
    for text in [
        "p :- p, !, q.",
        "p :- p, !. p.",
        "p :- p(a). p(X) :- p(f(X)).",
        "p :- catch(p, _, true), !.",
    ] {
        assert_eq!(failure(text, "p", &limits), ErrorKind::OutOfMemory, "{text}");
    }
    assert_eq!(failure("", "findall(x, repeat, _)", &limits), ErrorKind::OutOfMemory);
}

#[test]
fn a_deterministic_loop_runs_in_bounded_memory() {
    let program = load(
        "loop(0, Kept, Kept) :- !.
         loop(N, Kept, All) :-
             numlist(1, 200, Garbage), sum_list(Garbage, Sum), M is N - 1,
             ( N mod 1000 =:= 0 -> All = [f(Sum, N, _)|Rest] ; All = Rest ),
             loop(M, Kept, Rest).
         :- table run/1.
         run(X) :-
             member(Start, [40000, 39999]), Older = g(A, B),
             catch(loop(Start, [Older], All), _, fail),
             A @< B, last(All, g(1, 2)), All = [f(Sum, First, _)|_], length(All, Length),
             X = [Sum, First, Length, Older].",
    );
    let mut machine = Machine::new(&program, AssumeAll, &Limits::default().max_stack(32 << 20));
    machine.start(&program.goal("run(X)").unwrap());
    for expected in ["run([20100,40000,41,g(1,2)])", "run([20100,39000,40,g(1,2)])"] {
        let answer = machine.next_answer().unwrap().unwrap();
        assert_eq!(machine.answer_term(answer).unwrap().to_string(), expected);
    }
}

#[test]
fn endless_loops_can_be_stopped() {
    let expired = Limits::default().timeout(Duration::ZERO);
    let stopped = Limits::default().stop_flag(Arc::new(AtomicBool::new(true)));
    for goal in ["p", "repeat, fail", "catch(p, _, true)"] {
        assert_eq!(failure("p :- !, p.", goal, &expired), ErrorKind::Timeout);
        assert_eq!(failure("p :- !, p.", goal, &stopped), ErrorKind::Interrupted);
    }
}

#[test]
fn a_cyclic_term_is_an_error_wherever_it_would_loop() {
    let uses =
        ["X = A", "A = B", "A == B", "assertz(p(A))", "findall(A, true, _)", "throw(A)", "_ is A"];
    for goal in uses {
        let goal = format!("\\+ \\+ (A = -(A), B = -(B), {goal}, ground(X))");
        assert_eq!(values(&load(""), &goal), "OccursCheck", "{goal}");
    }
    assert_eq!(values(&load(""), "G = (true, G), G"), "OccursCheck");
}
