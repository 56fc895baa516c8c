//! Lists the predicates that a program calls and does not define, each with its line.

use std::collections::HashSet;

use problog_syntax::{Operators, Reader, SyntaxError, Term, TermRef};

const PROGRAM: &str = "\
0.8::edge(a, c).
path(X, Y) :- edge(X, Y).
path(X, Y) :- egde(X, Z), path(Z, Y).
";

/// The operands of a binary operator.
fn operands<'a>(term: TermRef<'a>, operator: &str) -> Option<(TermRef<'a>, TermRef<'a>)> {
    term.argument(0).zip(term.argument(1)).filter(|_| term.functor() == Some((operator, 2)))
}

fn main() -> Result<(), SyntaxError> {
    let (mut reader, operators) = (Reader::new(PROGRAM), Operators::default());
    let mut clauses: Vec<Term> = Vec::new();
    while let Some(clause) = reader.next_clause(&operators) {
        clauses.push(clause?.clone());
    }

    let (mut defined, mut goals) = (HashSet::new(), Vec::new());
    for clause in clauses.iter().map(Term::root) {
        let (head, body) = operands(clause, ":-").unzip();
        let head = head.unwrap_or(clause);
        defined.insert(operands(head, "::").map_or(head, |(_label, atom)| atom).functor());
        goals.extend(body);
    }

    let mut undefined = Vec::new();
    while let Some(goal) = goals.pop() {
        if let Some((first, rest)) = operands(goal, ",") {
            goals.extend([first, rest]);
        } else if !defined.contains(&goal.functor()) {
            let line = 1 + PROGRAM[..goal.span().start].matches('\n').count();
            undefined.push(format!("line {line}: {goal}"));
        }
    }
    println!("{}", undefined.join("\n"));
    assert_eq!(undefined, ["line 3: egde(X,Z)"]);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
