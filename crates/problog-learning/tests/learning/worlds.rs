//! Random programs with cycles, negation and disjunctions, and all their worlds.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// Atoms come in two strata of this size, and only the upper may negate the lower.
const STRATUM: usize = 3;
pub(crate) const ATOMS: usize = 2 * STRATUM;

pub(crate) fn dice(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

#[derive(Clone)]
pub(crate) struct Head {
    pub atom: usize,
    pub probability: f64,
    pub is_learned: bool,
}

#[derive(Clone)]
pub(crate) struct Clause {
    pub heads: Vec<Head>,
    body: Vec<(usize, bool)>,
}

impl Clause {
    pub(crate) fn applies(&self, holds: &[bool; ATOMS]) -> bool {
        self.body.iter().all(|&(atom, sign)| holds[atom] == sign)
    }
}

pub(crate) struct World {
    /// For each clause the position of a head, or their number for none.
    pub choices: Vec<usize>,
    pub holds: [bool; ATOMS],
    pub probability: f64,
}

#[derive(Clone)]
pub(crate) struct Model(pub Vec<Clause>);

impl Model {
    /// Each atom has a fact, so none is certain or impossible.
    pub(crate) fn random(seed: u64) -> Self {
        let mut dice = dice(seed);
        let mut clauses = Vec::new();
        for number in 0..ATOMS + 4 {
            let first = if number < ATOMS { number } else { dice.random_range(0..ATOMS) };
            let floor = first - first % STRATUM;
            let count = if dice.random_bool(0.3) { dice.random_range(2..=3) } else { 1 };
            let heads = (0..count).map(|more| Head {
                atom: floor + (first + more) % STRATUM,
                probability: dice.random_range(0.05..0.95) / count as f64,
                is_learned: dice.random_bool(0.7),
            });
            let heads: Vec<Head> = heads.collect();
            let mut body = Vec::new();
            for atom in (0..floor + STRATUM).filter(|&atom| heads.iter().all(|h| h.atom != atom)) {
                if number >= ATOMS && dice.random_bool(0.5) {
                    body.push((atom, atom >= floor || dice.random_bool(0.5)));
                }
            }
            clauses.push(Clause { heads, body });
        }
        Self(clauses)
    }

    pub(crate) fn text(&self) -> String {
        let head = |head: &Head| match head.is_learned {
            true => format!("t({})::a{}", head.probability, head.atom),
            false => format!("{}::a{}", head.probability, head.atom),
        };
        let literal =
            |&(atom, sign): &(usize, bool)| format!("{}a{atom}", if sign { "" } else { "\\+" });
        let clause = |Clause { heads, body }: &Clause| {
            let heads = heads.iter().map(head).collect::<Vec<_>>().join("; ");
            let neck = if body.is_empty() { "" } else { " :- " };
            format!("{heads}{neck}{}.\n", body.iter().map(literal).collect::<Vec<_>>().join(", "))
        };
        self.0.iter().map(clause).collect()
    }

    /// The model with these probabilities for its learned heads.
    pub(crate) fn with(&self, values: &[f64]) -> Self {
        let mut model = self.clone();
        let heads = model.0.iter_mut().flat_map(|clause| &mut clause.heads);
        heads
            .filter(|head| head.is_learned)
            .zip(values)
            .for_each(|(head, &p)| head.probability = p);
        model
    }

    pub(crate) fn worlds(&self) -> Vec<World> {
        let mut all = vec![(Vec::new(), 1.0)];
        for Clause { heads, .. } in &self.0 {
            let mut masses: Vec<f64> = heads.iter().map(|head| head.probability).collect();
            masses.push((1.0 - masses.iter().sum::<f64>()).max(0.0));
            let longer = |(choices, probability): &(Vec<usize>, f64)| {
                let pick =
                    |(choice, mass)| ([&choices[..], &[choice]].concat(), probability * mass);
                masses.iter().enumerate().map(pick).collect::<Vec<_>>()
            };
            all = all.iter().flat_map(longer).collect();
        }
        let world = |(choices, probability): (Vec<usize>, f64)| World {
            holds: self.least_model(&choices),
            choices,
            probability,
        };
        all.into_iter().map(world).collect()
    }

    fn least_model(&self, choices: &[usize]) -> [bool; ATOMS] {
        let mut holds = [false; ATOMS];
        for stratum in [0, 1].into_iter().flat_map(|stratum| [stratum; STRATUM]) {
            for (clause, &choice) in self.0.iter().zip(choices) {
                if let Some(head) =
                    clause.heads.get(choice).filter(|head| head.atom / STRATUM == stratum)
                {
                    holds[head.atom] |= clause.applies(&holds);
                }
            }
        }
        holds
    }

    /// Whether these atoms depend on each clause.
    pub(crate) fn relevant(&self, atoms: impl Iterator<Item = usize>) -> Vec<bool> {
        let mut pending: Vec<usize> = atoms.collect();
        let mut relevant = vec![false; self.0.len()];
        while let Some(atom) = pending.pop() {
            for (clause, relevant) in self.0.iter().zip(&mut relevant) {
                if clause.heads.iter().any(|head| head.atom == atom)
                    && !std::mem::replace(relevant, true)
                {
                    pending.extend(clause.body.iter().map(|(atom, _)| atom));
                }
            }
        }
        relevant
    }
}
