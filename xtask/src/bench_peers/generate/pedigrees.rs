//! The inheritance of one gene with three alleles.

use super::model::{Model, Variant, choice, distribution};
use crate::random::Random;

const ALLELES: usize = 3;
const SIDES: [&str; 2] = ["maternal", "paternal"];

/// Person i has the parents 2i + 1 and 2i + 2, if i is below `children`. Nobody's parents are related,
/// so a person's two alleles are independent, and a recurrence gives the answer.
pub(super) fn ancestors(children: usize, _: Variant, random: &mut Random) -> Model {
    let pairs = || (0..ALLELES).flat_map(|a| (0..ALLELES).map(move |b| (a, b)));
    let passed_on: Vec<_> = pairs().map(|_| distribution(random, ALLELES)).collect();
    let mut clauses = Vec::new();
    for side in SIDES {
        for ((a, b), chances) in pairs().zip(&passed_on) {
            let head = choice(chances, |allele| format!("{side}(C,a{allele})"));
            clauses
                .push(format!("{head} :- {side}_parent(P,C), maternal(P,a{a}), paternal(P,a{b})"));
        }
        clauses.push(format!("carrier(P) :- {side}(P,a0)"));
    }
    let mut genes = vec![[vec![], vec![]]; 2 * children + 1];
    for person in (0..genes.len()).rev() {
        for (place, side) in SIDES.into_iter().enumerate() {
            genes[person][place] = if person < children {
                let parent = 2 * person + 1 + place;
                clauses.push(format!("{side}_parent(p{parent},p{person})"));
                let [maternal, paternal]: &[Vec<f64>; 2] = &genes[parent];
                let chance = |allele: usize| {
                    let cases = pairs().zip(&passed_on);
                    cases.map(|((a, b), chances)| maternal[a] * paternal[b] * chances[allele]).sum()
                };
                (0..ALLELES).map(chance).collect()
            } else {
                let chances = distribution(random, ALLELES);
                clauses.push(choice(&chances, |allele| format!("{side}(p{person},a{allele})")));
                chances
            };
        }
    }
    let carrier = 1.0 - genes[0].iter().map(|gene| 1.0 - gene[0]).product::<f64>();
    Model { clauses, queries: vec![("carrier(p0)".to_owned(), Some(carrier))] }
}
