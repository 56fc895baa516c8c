//! Programs with decisions and utilities, as clauses without their full stops.

use super::model::{Variant, probability};
use super::smokers;
use crate::random::Random;

/// Whom to advertise to, when people also buy because a friend does.
pub(super) fn marketing(people: usize, random: &mut Random) -> Vec<String> {
    let society = smokers::society(people, Variant::Plain, random).clauses;
    let mut clauses: Vec<_> = society.into_iter().filter(|c| c.contains("::influences")).collect();
    clauses.push("buys(X) :- marketed(X), convinced(X)".to_owned());
    clauses.push("buys(X) :- influences(Y,X), buys(Y)".to_owned());
    for person in 0..people {
        clauses.extend([
            format!("?::marketed(p{person})"),
            format!("{}::convinced(p{person})", probability(random, 0.2, 0.5)),
            format!("utility(buys(p{person}),5)"),
            format!("utility(marketed(p{person}),-2)"),
        ]);
    }
    clauses
}

/// Which parts to service, when each product needs three of them to work.
pub(super) fn maintenance(parts: usize, random: &mut Random) -> Vec<String> {
    let mut clauses =
        vec!["works(P) :- sound(P)".to_owned(), "works(P) :- serviced(P), mended(P)".to_owned()];
    for part in 0..parts {
        let others = [1 + random.below(2), 3 + random.below(2)].map(|step| (part + step) % parts);
        clauses.extend([
            format!("?::serviced(m{part})"),
            format!("{}::sound(m{part})", probability(random, 0.5, 0.9)),
            format!("{}::mended(m{part})", probability(random, 0.6, 0.9)),
            format!(
                "made(g{part}) :- works(m{part}), works(m{}), works(m{})",
                others[0], others[1]
            ),
            format!("utility(made(g{part}),{})", 5 + random.below(10)),
            format!("utility(serviced(m{part}),-{})", 2 + random.below(6)),
        ]);
    }
    clauses
}
