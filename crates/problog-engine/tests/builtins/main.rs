//! The arithmetic, the builtins and the library, as tables of goals and their answers.

mod arithmetic;
mod large_inputs;
mod lists;
mod output;
mod solutions;
mod terms;
mod text;

use problog_engine::Program;

const PRELUDE: &str = r#"
answer(X, Goal) :-
    findall(X, catch(Goal, error(Formal, _), X = Formal), Xs),
    member(X, Xs),
    ( var(X) -> X = true ; numbervars(X, 0, _) ).

out(Goal, Text) :- with_output_to(string(Text), Goal).
culprit(Goal, Predicate) :- catch(Goal, error(_, context(Predicate, _)), true).

add(X, Y, Z) :- Z is X + Y.
add(X, Y, Z, Sum) :- Sum is X + Y + Z.
add(W, X, Y, Z, Sum) :- Sum is W + X + Y + Z.
add(V, W, X, Y, Z, Sum) :- Sum is V + W + X + Y + Z.
nest(X, Y, Y + X).
by_key(Order, A-_, B-_) :- compare(Order, A, B).
versus(Pivot, X, Order) :- compare(Order, X, Pivot).
age(ann, 11). age(bob, 8). age(cid, 11). age(dee, 5).

digits([D|Ds]) --> [D], { code_type(D, digit) }, !, digits(Ds).
digits([]) --> [].
greeting --> "hi", ( " " -> \+ "x", call(digits, _) ; [] ).
peek(X), [X] --> [X].
"#;

fn program() -> Program {
    let mut program = Program::new();
    program.load("prelude", PRELUDE).unwrap();
    program
}

/// The value of `X` in each solution: `true` if it has none, and the error if there is one.
fn answers(program: &Program, goal: &str) -> String {
    match program.solve(&format!("answer(X, ({goal}))")) {
        Ok(solutions) if solutions.is_empty() => "false".to_owned(),
        Ok(solutions) => {
            let values = solutions.iter().map(|term| term.root().argument(0).unwrap().to_string());
            values.collect::<Vec<_>>().join(" ; ")
        }
        Err(error) if error.kind().is_limit() => error.kind().name().to_owned(),
        Err(error) => error.to_string(),
    }
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let program = program();
    let wrong = cases.iter().filter_map(|&(goal, expected)| {
        let found = answers(&program, goal);
        (found != expected).then(|| format!("{goal}\n  expected {expected}\n     found {found}\n"))
    });
    let report: String = wrong.collect();
    assert!(report.is_empty(), "\n{report}");
}
