//! Proofs and probabilities by brute force over partial assignments.

use std::collections::BTreeSet;

use problog_ground::{Atom, Choice, GroundProgram, Literal};

/// The literals that are known, including the denials that a chosen outcome implies.
pub(super) type Assignment = BTreeSet<Literal>;

/// Whether `query` is true in the well-founded model, by the alternating fixpoint.
pub(super) fn holds(program: &GroundProgram, known: &Assignment, query: Literal) -> bool {
    let least_model = |other: &[bool], is_optimistic: bool| {
        let mut model = vec![false; other.len()];
        loop {
            let holds = |literal: &Literal| match literal.is_negated() {
                true => !other[literal.atom().index()],
                false => model[literal.atom().index()],
            };
            let derive = |atom: Atom| match program.outcome(atom) {
                Some(_) if is_optimistic => !known.contains(&!Literal::from(atom)),
                Some(_) => known.contains(&atom.into()),
                None => program.rules(atom).any(|body| body.iter().all(holds)),
            };
            let next: Vec<bool> = program.atoms().map(derive).collect();
            if next == model {
                return model;
            }
            model = next;
        }
    };
    let mut surely = vec![false; program.atoms().len()];
    loop {
        let possibly = least_model(&surely, true);
        let next = least_model(&possibly, false);
        if next == surely {
            let atom = query.atom().index();
            return if query.is_negated() { !possibly[atom] } else { surely[atom] };
        }
        surely = next;
    }
}

fn assignments_of(program: &GroundProgram, choice: Choice, total: bool) -> Vec<(Assignment, f64)> {
    let outcomes: Vec<Literal> = program.outcomes(choice).map(Literal::from).collect();
    let probabilities = program.probabilities(choice);
    let chosen = (0..outcomes.len()).map(|at| {
        let literals =
            outcomes.iter().map(|&other| if other == outcomes[at] { other } else { !other });
        (literals.collect(), probabilities[at])
    });
    let all = (1 << outcomes.len()) - 1;
    let denied = (if total { all } else { 0 }..=all).map(|mask: usize| {
        let positions = (0..outcomes.len()).filter(|at| mask >> at & 1 == 1);
        let probability = 1.0 - positions.clone().map(|at| probabilities[at]).sum::<f64>();
        (positions.map(|at| !outcomes[at]).collect(), probability)
    });
    chosen.chain(denied).filter(|&(_, probability)| probability > 1e-14).collect()
}

/// Every possible assignment with its probability; the `total` ones are the worlds.
pub(super) fn assignments(program: &GroundProgram, total: bool) -> Vec<(Assignment, f64)> {
    program.choices().fold(vec![(Assignment::new(), 1.0)], |so_far, choice| {
        let more = assignments_of(program, choice, total);
        so_far.iter().flat_map(|(a, p)| more.iter().map(move |(b, q)| (a | b, p * q))).collect()
    })
}

pub(super) fn probability(program: &GroundProgram, event: impl Fn(&Assignment) -> bool) -> f64 {
    assignments(program, true).iter().filter(|(world, _)| event(world)).map(|(_, p)| p).sum()
}

/// The proofs without their implied denials, most likely first.
pub(super) fn proofs(program: &GroundProgram, query: Literal) -> Vec<(Assignment, f64)> {
    let mut sufficient = assignments(program, false);
    sufficient.retain(|(known, _)| holds(program, known, query));
    let choice = |literal: &Literal| program.outcome(literal.atom()).unwrap().choice;
    let mut minimal: Vec<(Assignment, f64)> = Vec::new();
    for (known, probability) in &sufficient {
        if !sufficient.iter().any(|(other, _)| other.len() < known.len() && other.is_subset(known))
        {
            let is_implied = |literal: &Literal| {
                let mut chosen = known.iter().filter(|other| !other.is_negated());
                literal.is_negated() && chosen.any(|other| choice(other) == choice(literal))
            };
            minimal
                .push((known.iter().copied().filter(|l| !is_implied(l)).collect(), *probability));
        }
    }
    minimal.sort_by(|a, b| b.1.total_cmp(&a.1));
    minimal
}
