//! The estimates and intervals from the worlds so far, weighted or not.

use problog_bdd::Scaled;

use super::lanes::{LANES, Lanes};
use super::stopping::wilson_interval;
use super::worlds::Block;
use crate::delegation::{Reader, Writer};

#[derive(Clone, Copy, Default)]
struct Sums {
    weights: f64,
    squares: f64,
}

pub(super) struct Tally {
    /// The greatest weight so far, of which the sums are multiples. It is 0 without weights.
    unit: Scaled,
    agreeing: Sums,
    queries: Vec<Sums>,
}

impl Tally {
    pub(super) fn new(queries: usize) -> Self {
        Self {
            unit: Scaled::ZERO,
            agreeing: Sums::default(),
            queries: vec![Sums::default(); queries],
        }
    }

    pub(super) fn clear(&mut self) {
        self.unit = Scaled::ZERO;
        self.sums().for_each(|sums| *sums = Sums::default());
    }

    fn sums(&mut self) -> impl Iterator<Item = &mut Sums> {
        self.queries.iter_mut().chain([&mut self.agreeing])
    }

    /// Adds the worlds of another tally. With weights, the last bits depend on the order.
    pub(super) fn merge(&mut self, other: &Self) {
        self.raise_unit(other.unit);
        let factor = if other.unit.is_zero() { 1.0 } else { (other.unit / self.unit).to_f64() };
        let add = |sums: &mut Sums, more: &Sums| {
            sums.weights += more.weights * factor;
            sums.squares += more.squares * (factor * factor);
        };
        add(&mut self.agreeing, &other.agreeing);
        self.queries.iter_mut().zip(&other.queries).for_each(|(sums, more)| add(sums, more));
    }

    pub(super) fn write(&self, writer: &mut Writer) {
        writer.count(self.queries.len());
        writer.weight(self.unit);
        for sums in self.queries.iter().chain([&self.agreeing]) {
            writer.float(sums.weights);
            if !self.unit.is_zero() {
                writer.float(sums.squares);
            }
        }
    }

    /// Becomes the tally that was written, which must be of as many queries.
    pub(super) fn read(&mut self, reader: &mut Reader) -> Option<()> {
        reader.count().filter(|&queries| queries == self.queries.len())?;
        self.unit = reader.weight()?;
        let is_weighted = !self.unit.is_zero();
        for sums in self.sums() {
            sums.weights = reader.float()?;
            sums.squares = if is_weighted { reader.float()? } else { 0.0 };
        }
        Some(())
    }

    /// Adds these `lanes` of a block.
    pub(super) fn add(&mut self, block: &Block, lanes: Lanes) {
        let lanes = lanes & block.agreeing;
        if lanes.is_empty() {
            return;
        }
        let weights = block.weights.as_ref().map(|weights| self.in_units(weights, lanes));
        let queries = self.queries.iter_mut().zip(&block.queries);
        for (sums, &holds) in queries.chain([(&mut self.agreeing, &lanes)]) {
            let Some(weights) = &weights else {
                sums.weights += (holds & lanes).count() as f64;
                continue;
            };
            for weight in (holds & lanes).iter().map(|lane| weights[lane]) {
                sums.weights += weight;
                sums.squares += weight * weight;
            }
        }
    }

    /// Raises the unit to the greatest of these weights, and gives them as its multiples.
    fn in_units(&mut self, weights: &[Scaled], lanes: Lanes) -> Vec<f64> {
        let greater = |a: Scaled, b: Scaled| if b > a { b } else { a };
        let unit = lanes.iter().map(|lane| weights[lane]).fold(self.unit, greater);
        self.raise_unit(unit);
        let mut multiples = vec![0.0; LANES];
        lanes.iter().for_each(|lane| multiples[lane] = (weights[lane] / unit).to_f64());
        multiples
    }

    fn raise_unit(&mut self, unit: Scaled) {
        if unit > self.unit {
            let factor = (std::mem::replace(&mut self.unit, unit) / unit).to_f64();
            for sums in self.sums() {
                sums.weights *= factor;
                sums.squares *= factor * factor;
            }
        }
    }

    /// The worlds that agree with the evidence; with weights, Kish's effective number of them.
    pub(super) fn samples(&self) -> f64 {
        let Sums { weights, squares } = self.agreeing;
        if self.unit.is_zero() { weights } else { weights * weights / squares }
    }

    /// The estimate of each query, and the number of unweighted samples that it is worth.
    pub(super) fn estimates(&self) -> impl Iterator<Item = (f64, f64)> {
        let (all, samples) = (self.agreeing, self.samples());
        self.queries.iter().map(move |sums| {
            let p = (sums.weights / all.weights).min(1.0);
            // The variance of a ratio. It exceeds Kish's where the heavy worlds are the unusual ones.
            let deviations =
                sums.squares * (1.0 - p).powi(2) + (all.squares - sums.squares).max(0.0) * p * p;
            let worth = p * (1.0 - p) * all.weights * all.weights / deviations;
            (p, if worth > 0.0 { worth.clamp(1.0, samples.max(1.0)) } else { samples })
        })
    }

    /// The width of the widest interval. There is none before some world agrees.
    pub(super) fn width(&self) -> Option<f64> {
        let width = |(p, samples)| {
            let (lower, upper) = wilson_interval(p, samples);
            upper - lower
        };
        (self.samples() > 0.0).then(|| self.estimates().map(width).fold(0.0, f64::max))
    }
}
