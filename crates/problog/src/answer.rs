//! Answers as text.

use problog_syntax::{Kind, Operators, Term, TermBuilder, TermRef, WriteOptions, write_term};

/// A copy of a term in which each variable without a name has the one that `name` gives its number.
pub fn name_variables(term: TermRef, name: impl Fn(usize) -> String) -> Term {
    let mut builder = TermBuilder::default();
    for node in term.post_order() {
        match node.kind() {
            Kind::Variable(number) if node.variable_name().is_none() => {
                builder.variable(number, Some(&name(number)));
            }
            Kind::Compound(name, arity) => builder.compound(name, arity),
            _ => builder.term(node),
        }
    }
    builder.finish()
}

/// A copy of an answer, with ProbLog 2's names for its variables.
pub fn name_answer(answer: &Term) -> Term {
    let count = answer.variable_count();
    name_variables(answer.root(), |number| format!("X{}", count + number + 1))
}

/// An answer as ProbLog 2 prints it. If it has *n* variables, they are numbered from *n* + 1.
///
/// ```
/// let program = problog::Program::new();
/// let answers = program.solve("length(List, 2)")?;
/// assert_eq!(problog::answer_text(&answers[0], program.operators()), "length([X3, X4],2)");
/// # Ok::<(), problog::Error>(())
/// ```
pub fn answer_text(answer: &Term, operators: &Operators) -> String {
    let named = (answer.variable_count() > 0).then(|| name_answer(answer));
    let mut text = String::new();
    write_term(
        &mut text,
        named.as_ref().unwrap_or(answer).root(),
        operators,
        WriteOptions::problog(),
    );
    text
}
