//! Drawing the choices that the evidence depends on, from its compiled model.

use problog_bdd::Scaled;
use problog_circuit::{CircuitError, Model, Setting, Worlds};
use problog_engine::{Error, ErrorKind, Limits};
use problog_ground::{GroundProgram, Literal, Restriction};

use crate::sampling::{LANES, Lanes, Stream};

/// Worlds come one at a time, so the first block has only as many as make about this much work.
const WORK_PER_BLOCK: f64 = (1 << 18) as f64;
const WORK_PER_ATOM: f64 = 8.0;
/// A descent needs a node for each product, and more than this many would take gigabytes.
const MOST_DESCENDED: f64 = (1 << 25) as f64;

enum Way {
    /// From the top of the circuit, taking one side of each sum.
    Descent(Worlds),
    /// One choice after another, each given the evidence and those before it. That takes an
    /// evaluation for each, but the circuit may subtract. It starts from the evidence's probability.
    Stepwise(Model, Scaled),
}

pub(super) struct Posterior {
    way: Way,
    /// The model's.
    program: GroundProgram,
    /// Each outcome of the sampled program that the evidence depends on, and what it is in the model.
    outcomes: Vec<(Literal, Literal)>,
    /// Roughly the operations for one world.
    pub work: f64,
    /// The worlds of the first block.
    width: usize,
}

impl Posterior {
    /// From a model of the roots of `evidence`, which have this `probability`.
    pub(super) fn new(
        model: Model,
        probability: Scaled,
        evidence: &Restriction,
    ) -> Result<Self, CircuitError> {
        let program = evidence.program.clone();
        let overhead = WORK_PER_ATOM * program.atoms().len() as f64;
        let (way, work) = if model.subtracts() || model.operations() > MOST_DESCENDED {
            let work = model.probabilities().len() as f64 * (model.operations() + overhead);
            (Way::Stepwise(model, probability), work)
        } else {
            (Way::Descent(model.worlds(Setting::new(model.probabilities()))?), overhead)
        };
        let outcomes = evidence.outcomes.iter().map(|&(atom, image)| (atom.into(), image));
        let width = ((WORK_PER_BLOCK / work) as usize).clamp(1, LANES);
        Ok(Self { way, program, outcomes: outcomes.collect(), work, width })
    }

    pub(super) fn is_stepwise(&self) -> bool {
        matches!(self.way, Way::Stepwise(..))
    }

    /// The worlds of a block. A descent costs no more than evaluating a block, so there they double.
    pub(super) fn width(&self, number: u64) -> usize {
        let doublings = if self.is_stepwise() { 0 } else { number.min(LANES.ilog2().into()) };
        (self.width << doublings).min(LANES)
    }

    pub(super) fn work_of_block(&self) -> usize {
        (self.work * self.width(u64::MAX) as f64).min(u32::MAX.into()) as usize
    }

    /// The lanes of each outcome.
    pub(super) fn block(
        &self,
        number: u64,
        random: Stream,
        limits: &Limits,
    ) -> Result<impl Iterator<Item = (Literal, Lanes)>, Error> {
        let mut lanes = vec![Lanes::NONE; self.program.atoms().len()];
        lanes[0] = Lanes::ALL;
        for lane in 0..self.width(number) {
            limits.check_time()?;
            let random = random.branch(number).branch(lane as u64);
            let chosen = match &self.way {
                Way::Descent(worlds) => {
                    let mut fractions = (0..).map(|position| random.fraction(position));
                    worlds.draw(|| fractions.next().unwrap_or_default())
                }
                Way::Stepwise(model, probability) => {
                    self.stepwise(model, *probability, random, limits)?
                }
            };
            for (choice, position) in self.program.choices().zip(chosen) {
                if let Some(atom) = position.and_then(|at| self.program.outcomes(choice).nth(at)) {
                    lanes[atom.index()].insert(lane);
                }
            }
        }
        Ok(self.outcomes.iter().map(move |&(outcome, image)| {
            (outcome, lanes[image.atom().index()].negated_if(image.is_negated()))
        }))
    }

    /// The position of each choice's outcome, if it has one.
    fn stepwise(
        &self,
        model: &Model,
        mut evidence: Scaled,
        random: Stream,
        limits: &Limits,
    ) -> Result<Vec<Option<usize>>, Error> {
        let (mut probabilities, mut chosen) = (model.probabilities().to_vec(), Vec::new());
        let mut first = 0;
        for choice in self.program.choices() {
            let masses = self.program.probabilities(choice);
            let fix = |probabilities: &mut [f64], position: Option<usize>| {
                probabilities[first..first + masses.len()].fill(0.0);
                position.into_iter().for_each(|at| probabilities[first + at] = 1.0);
            };
            let outcomes = masses.iter().enumerate().map(|(at, &mass)| (Some(at), mass));
            let alternatives = [(None, self.program.rest(choice))].into_iter().chain(outcomes);
            let (mut left, mut picked) = (random.fraction(choice.index() as u64), (None, evidence));
            for (position, mass) in alternatives.filter(|&(_, mass)| mass > 0.0) {
                limits.check_time()?;
                fix(&mut probabilities, position);
                picked = match model.evaluate(Setting::new(&probabilities)) {
                    Ok(found) => (position, found.evidence),
                    Err(CircuitError::InconsistentEvidence) => continue,
                    Err(cause) => return Err(failure(&cause, limits)),
                };
                left -= (Scaled::from(mass) * picked.1 / evidence).to_f64();
                if left < 0.0 {
                    break;
                }
            }
            fix(&mut probabilities, picked.0);
            chosen.push(picked.0);
            (first, evidence) = (first + masses.len(), picked.1);
        }
        Ok(chosen)
    }
}

fn failure(cause: &CircuitError, limits: &Limits) -> Error {
    limits.check().err().unwrap_or_else(|| Error::new(ErrorKind::Backend, cause.to_string()))
}
