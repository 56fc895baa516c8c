//! Several settings in one pass, with the digits that each would get alone.

use std::array;

use problog_bdd::Scaled;

use super::{Answer, Model, Setting};
use crate::Semiring;
use crate::jobs::Piece;
use crate::numbers::SMALLEST_DOUBLE;

type Values = [f64; Model::LANES];

/// A larger circuit would no longer fit the cache, at several values for each wire.
const MOST_WIRES: usize = 1 << 18;

struct Lanes;

impl Semiring for Lanes {
    type Value = Values;

    fn zero(&self) -> Values {
        [0.0; Model::LANES]
    }

    fn one(&self) -> Values {
        [1.0; Model::LANES]
    }

    fn add(&self, left: &Values, right: &Values) -> Values {
        array::from_fn(|lane| left[lane] + right[lane])
    }

    fn multiply(&self, left: &Values, right: &Values) -> Values {
        array::from_fn(|lane| left[lane] * right[lane])
    }
}

impl Model {
    /// How many settings [`Self::evaluate_lanes`] takes.
    #[doc(hidden)]
    pub const LANES: usize = 8;

    /// What [`Self::evaluate`] gives for each setting, several times sooner: the probability of the
    /// evidence, and those of each query. It gives nothing if some setting has an error or needs more
    /// than doubles, or if the model is large or subtracts.
    #[doc(hidden)]
    pub fn evaluate_lanes(
        &self,
        settings: [Setting; Self::LANES],
    ) -> Option<([Scaled; Self::LANES], Vec<[f64; Self::LANES]>)> {
        if self
            .pieces
            .iter()
            .any(|piece| piece.circuit.subtracts() || piece.circuit.end() > MOST_WIRES)
        {
            return None;
        }
        let (mut masses, mut own) = (vec![Lanes.zero(); self.alternatives.len()], Vec::new());
        for (lane, setting) in settings.into_iter().enumerate() {
            self.fill_masses(setting, &mut own).ok()?;
            masses.iter_mut().zip(&own).for_each(|(all, &mass)| all[lane] = mass);
        }
        let mut evidence = [Scaled::ONE; Self::LANES];
        let mut marginals = Vec::with_capacity(self.pieces.len());
        for (piece, &weighs_evidence) in self.pieces.iter().zip(&self.weighs_evidence) {
            let (value, mut parts) = self.pass(piece, &masses)?;
            if parts.iter().chain([&value]).flatten().any(|&number| number < SMALLEST_DOUBLE) {
                return None;
            }
            for part in &mut parts {
                *part = array::from_fn(|lane| (part[lane] / value[lane]).min(1.0));
            }
            if weighs_evidence {
                evidence = array::from_fn(|lane| evidence[lane] * value[lane].into());
            }
            marginals.push(parts);
        }
        let answer = |answer: &Answer| match *answer {
            Answer::Constant(holds) => [f64::from(holds); Self::LANES],
            Answer::Marked(piece, position) => marginals[piece][position],
        };
        Some((evidence, self.queries.iter().map(answer).collect()))
    }

    /// The value of a piece, and the part of it in which each query holds.
    fn pass(&self, piece: &Piece, masses: &[Values]) -> Option<(Values, Vec<Values>)> {
        let (circuit, limits) = (&piece.circuit, &self.limits);
        let weights = self.alternatives.of_all(&piece.choices).map(|at| masses[at]);
        if piece.is_one_query() {
            return Some((
                Lanes.one(),
                vec![circuit.value(&Lanes, weights, Some(0), limits).ok()?],
            ));
        }
        let found = circuit.differentiate(&Lanes, weights, None, limits, |_, _| {}).ok()?;
        Some((found.value, found.marks))
    }
}
