//! Programs with evidence to explain, as clauses without their full stops.
//!
//! None has an annotated disjunction. ProbLog 2's `mpe` sums over the heads that the evidence does not
//! mention, so its optimum could not be compared with ours.

use super::model::{Variant, probability};
use super::smokers;
use crate::random::Random;

/// Of two people in three it is known whether they smoke.
pub(super) fn society(people: usize, random: &mut Random) -> Vec<String> {
    let mut model = smokers::society(people, Variant::Plain, random);
    for (person, (atom, _)) in model.queries.iter().enumerate().filter(|(at, _)| at % 3 < 2) {
        let smokes = person % 3 == 0 || random.below(2) == 0;
        model.clauses.push(format!("evidence({atom},{smokes})"));
    }
    model.clauses
}

/// A hidden Markov chain: rain shows only in umbrellas.
pub(super) fn weather(days: usize, random: &mut Random) -> Vec<String> {
    let mut clauses = vec![
        "0.5::rain(0)".to_owned(),
        format!("{}::rain(T) :- next(S,T), rain(S)", probability(random, 0.6, 0.8)),
        format!("{}::rain(T) :- next(S,T), \\+rain(S)", probability(random, 0.2, 0.4)),
        format!("{}::umbrella(T) :- rain(T)", probability(random, 0.8, 0.95)),
        format!("{}::umbrella(T) :- \\+rain(T)", probability(random, 0.1, 0.3)),
    ];
    clauses.extend((1..days).map(|day| format!("next({},{day})", day - 1)));
    clauses
        .extend((0..days).map(|day| format!("evidence(umbrella({day}),{})", random.below(2) == 0)));
    clauses
}
