//! Probabilities from a circuit, in the cheapest arithmetic that keeps their relative precision.
//!
//! Doubles nearly always do. They fail in two ways, both of which are detected. A result may be so
//! small that it has felt underflow. And where a circuit subtracts, rounding errors are in proportion
//! to the terms, not to the result. An entry of a table is itself a probability, and so is the
//! magnitude of its derivative, which a query can only make smaller. So the terms of the backward
//! pass bound the error of every result, to first order.

mod big;
mod double;
mod machine;
mod modular;

use problog_bdd::{BddError, Limits, Scaled};

use self::big::Big;
use self::double::Double;
pub(crate) use self::machine::SMALLEST_DOUBLE;
use self::machine::{Plain, Unbounded};
use self::modular::Modular;
use crate::Semiring;
use crate::circuit::{Circuit, Derivatives};

/// The bound on a relative error that is accepted, for a circuit of one operation. Errors add up like
/// a random walk and their bound like a straight one, so a larger circuit is allowed more.
const FINEST_TOLERANCE: f64 = 1e-12;
const COARSEST_TOLERANCE: f64 = 1e-7;

/// A number with a sign, that does not underflow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Signed {
    pub magnitude: Scaled,
    pub is_negative: bool,
}

impl Signed {
    pub(crate) fn over(self, divisor: Scaled) -> f64 {
        let quotient = (self.magnitude / divisor).to_f64();
        if self.is_negative { -quotient } else { quotient }
    }
}

impl From<f64> for Signed {
    fn from(value: f64) -> Self {
        Self { magnitude: value.abs().into(), is_negative: value < 0.0 }
    }
}

/// A way to compute with real numbers.
trait Arithmetic: Semiring {
    fn number(&self, value: f64) -> Self::Value;

    fn signed(&self, value: &Self::Value) -> Signed;

    /// The relative error of one operation.
    fn roundoff(&self) -> Scaled;

    /// Results under this may have suffered from underflow.
    fn smallest(&self) -> Scaled {
        Scaled::ZERO
    }

    /// The magnitude of a value, if a double holds all that this arithmetic does.
    fn as_double(&self, _value: &Self::Value) -> Option<f64> {
        None
    }
}

/// The arithmetics, from the cheapest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Precision {
    #[default]
    Plain,
    Unbounded,
    Double,
    Bits(u64),
}

/// What a circuit gave.
pub(crate) struct Evaluation {
    pub value: Scaled,
    /// The part of the value in which each query holds, unless one was selected.
    pub queries: Vec<Scaled>,
    /// The derivative for each alternative, if they were asked for.
    pub alternatives: Vec<Signed>,
    pub precision: Precision,
    /// Only results of at least this are precise.
    reliable: Scaled,
}

/// What to compute with a circuit.
pub(crate) struct Request<'a> {
    pub circuit: &'a Circuit,
    /// The probability of each alternative of each choice.
    pub masses: &'a [f64],
    /// The query that is to count as evidence.
    pub selected: Option<usize>,
    pub wants_gradient: bool,
    pub limits: &'a Limits,
}

impl Request<'_> {
    /// Tries ever wider arithmetic, from `precision` on.
    pub(crate) fn evaluate(&self, mut precision: Precision) -> Result<Evaluation, BddError> {
        let subtracts = self.circuit.subtracts();
        let mut zeros: Option<Vec<bool>> = None;
        loop {
            let mut found = match precision {
                Precision::Plain => self.attempt(&Plain, precision, subtracts),
                Precision::Unbounded => self.attempt(&Unbounded, precision, subtracts),
                Precision::Double => self.attempt(&Double, precision, subtracts),
                Precision::Bits(bits) => self.attempt(&Big { bits }, precision, subtracts),
            }?;
            if found.settle(std::iter::repeat(false)) {
                return Ok(found);
            }
            // No precision tells zero from a tiny number, but arithmetic modulo a prime does.
            let zeros = match &mut zeros {
                Some(zeros) => zeros,
                None => zeros.insert(self.zeros()?),
            };
            if found.settle(zeros.iter().copied()) {
                return Ok(found);
            }
            precision = match precision {
                Precision::Plain if !subtracts => Precision::Unbounded,
                Precision::Plain | Precision::Unbounded => Precision::Double,
                Precision::Double => Precision::Bits(big::FIRST_BITS),
                Precision::Bits(bits) => Precision::Bits(4 * bits),
            };
        }
    }

    /// As [`Self::evaluate`], but a query that is a negligible share of the value may be imprecise,
    /// which spares the pass that tells whether it is zero.
    pub(crate) fn evaluate_shares(&self) -> Result<Evaluation, BddError> {
        const NEGLIGIBLE: f64 = 1e-30;
        if !self.circuit.subtracts() {
            let found = self.attempt(&Plain, Precision::Plain, false)?;
            if found.value * NEGLIGIBLE.into() >= found.reliable {
                return Ok(found);
            }
            return self.attempt(&Unbounded, Precision::Unbounded, false);
        }
        self.evaluate(Precision::Plain)
    }

    fn attempt<A: Arithmetic>(
        &self,
        arithmetic: &A,
        precision: Precision,
        subtracts: bool,
    ) -> Result<Evaluation, BddError> {
        let has_marginals = self.selected.is_none() && self.circuit.has_queries();
        if !(subtracts || self.wants_gradient || has_marginals) {
            let weights = self.masses.iter().map(|&mass| arithmetic.number(mass));
            let value = self.circuit.value(arithmetic, weights, self.selected, self.limits)?;
            let (value, reliable) = (arithmetic.signed(&value).magnitude, arithmetic.smallest());
            let (queries, alternatives) = Default::default();
            return Ok(Evaluation { value, queries, alternatives, precision, reliable });
        }
        let weights = self.weights(arithmetic, subtracts, |_, mass| arithmetic.number(mass));
        let (mut near, mut far) = (0.0, Scaled::ZERO);
        let on_term = |term: &A::Value, factors: usize| match arithmetic.as_double(term) {
            Some(magnitude) => near += magnitude * (factors + 2) as f64,
            None if subtracts => {
                far = far + arithmetic.signed(term).magnitude * ((factors + 2) as f64).into();
            }
            None => {}
        };
        let Derivatives { value, alternatives, mut marks } = self.circuit.differentiate(
            arithmetic,
            weights.into_iter(),
            self.selected,
            self.limits,
            on_term,
        )?;
        let mut reliable = arithmetic.smallest();
        if subtracts {
            let tolerance = FINEST_TOLERANCE * self.circuit.operations().powf(0.8);
            let error = (far + near.into()) * arithmetic.roundoff();
            reliable = reliable + error / tolerance.min(COARSEST_TOLERANCE).into();
        }
        if self.selected.is_some() {
            marks.clear();
        }
        let alternatives = alternatives.iter().filter(|_| self.wants_gradient);
        Ok(Evaluation {
            value: arithmetic.signed(&value).magnitude,
            queries: marks.iter().map(|mark| arithmetic.signed(mark).magnitude).collect(),
            alternatives: alternatives.map(|derivative| arithmetic.signed(derivative)).collect(),
            precision,
            reliable,
        })
    }

    /// If they `must_sum_to_one` in this very arithmetic, the largest of each choice gives way.
    fn weights<S: Semiring>(
        &self,
        semiring: &S,
        must_sum_to_one: bool,
        weight: impl Fn(usize, f64) -> S::Value,
    ) -> Vec<S::Value> {
        let mut weights: Vec<_> =
            (0..).zip(self.masses).map(|(at, &mass)| weight(at, mass)).collect();
        let mut start = 0;
        for size in self.circuit.choice_sizes().filter(|_| must_sum_to_one) {
            let alternatives = start..start + size;
            let by_mass = |a: &usize, b: &usize| self.masses[*a].total_cmp(&self.masses[*b]);
            let largest = alternatives.clone().max_by(by_mass).unwrap_or(start);
            let others = alternatives
                .filter(|&at| at != largest)
                .filter_map(|at| semiring.negate(&weights[at]));
            weights[largest] =
                others.fold(semiring.one(), |rest, other| semiring.add(&rest, &other));
            start += size;
        }
        weights
    }

    /// Whether the value, and then each query's part of it, is exactly zero.
    fn zeros(&self) -> Result<Vec<bool>, BddError> {
        let weight = |at, mass| if mass > 0.0 { Modular::scattered(at) } else { 0 };
        let weights = self.weights(&Modular, true, weight).into_iter();
        let found =
            self.circuit.differentiate(&Modular, weights, self.selected, self.limits, |_, _| {})?;
        Ok([found.value].iter().chain(&found.marks).map(|&residue| residue == 0).collect())
    }
}

impl Evaluation {
    /// The share of each query in the value, which must not be zero.
    pub(crate) fn marginals(&self) -> impl Iterator<Item = Scaled> {
        // Rounding can carry a sum just past one.
        self.queries
            .iter()
            .map(|&part| if part > self.value { Scaled::ONE } else { part / self.value })
    }

    /// Sets the results that are known to be zero, and tells whether the others are precise.
    fn settle(&mut self, zeros: impl Iterator<Item = bool>) -> bool {
        let results = [&mut self.value].into_iter().chain(&mut self.queries);
        results.zip(zeros).all(|(result, is_zero)| {
            if is_zero {
                *result = Scaled::ZERO;
            }
            is_zero || *result >= self.reliable
        })
    }
}
