//! The answers of a goal as ProbLog 2's shell shows them: bindings, then the probability.

use std::collections::{BTreeMap, HashMap};

use problog::internal::name_variables;
use problog::syntax::{Kind, Operators, TermRef};
use problog::{Estimate, Term, answer_text};

use crate::number::shortest;

const RULE: &str = "---------------\n";

/// `Name = Value,` for each variable of the goal that the instance binds.
fn bindings(goal: &Term, instance: &Term, operators: &Operators) -> String {
    let mut values: BTreeMap<usize, (&str, TermRef)> = BTreeMap::new();
    let mut pending = vec![(goal.root(), instance.root())];
    while let Some((pattern, value)) = pending.pop() {
        match (pattern.kind(), pattern.variable_name()) {
            (Kind::Variable(number), Some(name)) if !name.starts_with('_') => {
                values.insert(number, (name, value));
            }
            _ => pending.extend(pattern.arguments().zip(value.arguments())),
        }
    }
    // What is still unbound goes by the first name that the goal has for it.
    let mut names: HashMap<usize, &str> = HashMap::new();
    values.retain(|_, (name, value)| match value.kind() {
        Kind::Variable(number) => names.entry(number).or_insert(name) != name,
        _ => true,
    });
    let name =
        |number| names.get(&number).map_or_else(|| format!("_{number}"), |&name| name.to_owned());
    let line = |(variable, value)| {
        format!("{variable} = {},\n", answer_text(&name_variables(value, name), operators))
    };
    values.into_values().map(line).collect()
}

/// Fifteen digits leave out the noise of rounding.
fn number(value: f64) -> String {
    shortest(format!("{value:.14e}").parse().unwrap_or(value))
}

pub(super) fn certain(goal: &Term, instance: &Term, operators: &Operators) -> String {
    format!("{}p: 1.0;\n{RULE}", bindings(goal, instance, operators))
}

pub(super) fn uncertain(goal: &Term, estimate: &Estimate, operators: &Operators) -> String {
    let probability = match (estimate.probability, estimate.lower.zip(estimate.upper)) {
        (None, Some((lower, upper))) => format!("[{}, {}]", number(lower), number(upper)),
        (probability, _) => number(probability.unwrap_or(f64::NAN)),
    };
    let facts = estimate.explanation.iter().flatten();
    let facts: String = facts.map(|fact| format!("% {}\n", answer_text(fact, operators))).collect();
    format!("{}{facts}p: {probability};\n{RULE}", bindings(goal, &estimate.query, operators))
}
