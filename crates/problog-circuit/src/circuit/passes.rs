//! The forward and the backward pass, in any semiring.

use problog_bdd::{BddError, Limits};

use super::contraction::{Block, Scratch};
use super::{Circuit, Contraction, FIRST_INPUT};
use crate::Semiring;

const BLOCKS_PER_POLL: usize = 1 << 12;
const GATES_PER_POLL: usize = 1 << 18;

/// The value of a circuit, and its derivatives.
pub(crate) struct Derivatives<V> {
    pub value: V,
    /// For each alternative of each choice.
    pub alternatives: Vec<V>,
    /// For the mark of each query.
    pub marks: Vec<V>,
}

struct Pass<'a, S: Semiring> {
    semiring: &'a S,
    limits: &'a Limits,
    values: Vec<S::Value>,
    scratch: Scratch,
    blocks: usize,
}

impl Circuit {
    /// With a `selected` query, only the worlds in which it holds count. If the circuit subtracts, the
    /// semiring must be able to; `on_term` then hears what each term of a contraction adds to the
    /// value, and how many factors it has.
    pub(crate) fn differentiate<S: Semiring>(
        &self,
        semiring: &S,
        weights: impl Iterator<Item = S::Value>,
        selected: Option<usize>,
        limits: &Limits,
        on_term: impl FnMut(&S::Value, usize),
    ) -> Result<Derivatives<S::Value>, BddError> {
        let mut pass = self.forward(semiring, weights, selected, limits)?;
        let mut derivatives = pass.backward(self, on_term)?;
        derivatives.truncate(self.first_gate() as usize);
        Ok(Derivatives {
            value: pass.values.swap_remove(self.root as usize),
            marks: derivatives.split_off(self.mark(0) as usize),
            alternatives: derivatives[FIRST_INPUT as usize..self.keep(0) as usize].to_vec(),
        })
    }

    /// The value alone.
    pub(crate) fn value<S: Semiring>(
        &self,
        semiring: &S,
        weights: impl Iterator<Item = S::Value>,
        selected: Option<usize>,
        limits: &Limits,
    ) -> Result<S::Value, BddError> {
        Ok(self
            .forward(semiring, weights, selected, limits)?
            .values
            .swap_remove(self.root as usize))
    }

    fn forward<'a, S: Semiring>(
        &self,
        semiring: &'a S,
        weights: impl Iterator<Item = S::Value>,
        selected: Option<usize>,
        limits: &'a Limits,
    ) -> Result<Pass<'a, S>, BddError> {
        let mut values = with_room(self.end())?;
        values.extend([semiring.zero(), semiring.one()].into_iter().chain(weights));
        for is_mark in [false, true] {
            let is_one = (0..self.queries).map(|query| (selected == Some(query)) == is_mark);
            values
                .extend(is_one.map(|is_one| if is_one { semiring.one() } else { semiring.zero() }));
        }
        // `weights` may have gone on to give every `keep` and `mark` itself.
        values.truncate(self.first_gate() as usize);
        let mut pass = Pass { semiring, limits, values, scratch: Scratch::default(), blocks: 0 };
        pass.forward(self)?;
        Ok(pass)
    }
}

fn with_room<V>(capacity: usize) -> Result<Vec<V>, BddError> {
    let mut values = Vec::new();
    values.try_reserve_exact(capacity).map_err(|_| BddError::OutOfMemory)?;
    Ok(values)
}

fn poll_now_and_then(blocks: &mut usize, limits: &Limits) -> Result<(), BddError> {
    *blocks += 1;
    if blocks.is_multiple_of(BLOCKS_PER_POLL) { limits.poll() } else { Ok(()) }
}

#[inline(always)]
fn negated_if<S: Semiring>(semiring: &S, is_negative: bool, value: S::Value) -> S::Value {
    if is_negative { semiring.negate(&value).unwrap_or(value) } else { value }
}

impl<S: Semiring> Pass<'_, S> {
    fn forward(&mut self, circuit: &Circuit) -> Result<(), BddError> {
        let semiring = self.semiring;
        for (number, gate) in (1_usize..).zip(&circuit.gates) {
            let [a, b, c, d] = gate.map(|wire| &self.values[wire as usize]);
            self.values.push(semiring.add(&semiring.multiply(a, b), &semiring.multiply(c, d)));
            if number.is_multiple_of(GATES_PER_POLL) {
                self.limits.poll()?;
            }
        }
        circuit.contractions.iter().try_for_each(|contraction| self.contract(contraction))
    }

    fn contract(&mut self, contraction: &Contraction) -> Result<(), BddError> {
        let Self { semiring, limits, values, scratch, blocks } = self;
        let (operands, subtracts) = (contraction.operands(), contraction.subtracts());
        contraction.walk(scratch, &mut |Block { wires, terms }| {
            for result in wires.chunks_exact(terms * operands) {
                let mut sum = semiring.zero();
                for (place, term) in result.chunks_exact(operands).enumerate() {
                    let product =
                        term[1..].iter().fold(values[term[0] as usize].clone(), |so_far, &wire| {
                            semiring.multiply(&so_far, &values[wire as usize])
                        });
                    sum = semiring
                        .add(&sum, &negated_if(*semiring, subtracts && place % 2 == 1, product));
                }
                values.push(sum);
            }
            poll_now_and_then(blocks, limits)
        })
    }

    fn backward(
        &mut self,
        circuit: &Circuit,
        mut on_term: impl FnMut(&S::Value, usize),
    ) -> Result<Vec<S::Value>, BddError> {
        let semiring = self.semiring;
        let mut derivatives = with_room(self.values.len())?;
        derivatives.resize(self.values.len(), semiring.zero());
        derivatives[circuit.root as usize] = semiring.one();
        let mut end = derivatives.len();
        for contraction in circuit.contractions.iter().rev() {
            let (earlier, results) = derivatives[..end].split_at_mut(end - contraction.results());
            self.spread(contraction, results, earlier, &mut on_term)?;
            end -= contraction.results();
        }
        for (gate, wire) in circuit.gates.iter().rev().zip((0..end).rev()) {
            let above = derivatives[wire].clone();
            for (position, &operand) in
                gate.iter().enumerate().filter(|(_, wire)| **wire >= FIRST_INPUT)
            {
                let share = semiring.multiply(&above, &self.values[gate[position ^ 1] as usize]);
                derivatives[operand as usize] =
                    semiring.add(&derivatives[operand as usize], &share);
            }
            if wire.is_multiple_of(GATES_PER_POLL) {
                self.limits.poll()?;
            }
        }
        Ok(derivatives)
    }

    /// Hands the derivatives for the results of a contraction on to its operands.
    fn spread(
        &mut self,
        contraction: &Contraction,
        results: &[S::Value],
        derivatives: &mut [S::Value],
        on_term: &mut impl FnMut(&S::Value, usize),
    ) -> Result<(), BddError> {
        let Self { semiring, limits, values, scratch, blocks } = self;
        let (operands, subtracts) = (contraction.operands(), contraction.subtracts());
        let mut results = results.iter();
        // Products of the other factors from both ends, since a semiring need not divide.
        let mut prefixes = vec![semiring.zero(); operands];
        contraction.walk(scratch, &mut |Block { wires, terms }| {
            for (result, above) in wires.chunks_exact(terms * operands).zip(&mut results) {
                for (place, term) in result.chunks_exact(operands).enumerate() {
                    let mut product =
                        negated_if(*semiring, subtracts && place % 2 == 1, above.clone());
                    for (prefix, &wire) in prefixes.iter_mut().zip(term) {
                        let longer = semiring.multiply(&product, &values[wire as usize]);
                        *prefix = std::mem::replace(&mut product, longer);
                    }
                    on_term(&product, operands);
                    let mut suffix = semiring.one();
                    for (prefix, &wire) in prefixes.iter().zip(term).rev() {
                        let derivative = &mut derivatives[wire as usize];
                        *derivative = semiring.add(derivative, &semiring.multiply(prefix, &suffix));
                        suffix = semiring.multiply(&suffix, &values[wire as usize]);
                    }
                }
            }
            poll_now_and_then(blocks, limits)
        })
    }
}
