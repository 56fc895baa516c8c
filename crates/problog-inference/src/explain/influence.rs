//! The derivative of an answer by each fact, and the answer without it.
//!
//! The answer is N/D, where both are linear in the probability p of one fact. With g its derivative and
//! h that of ln D, the answer at p = 0 is N/D - pg/(1 - ph). Where that would lose digits, the model is
//! evaluated at p = 0 instead.

use problog_circuit::{CircuitError, Compiler, Model, Setting};
use problog_ground::{GroundProgram, Literal};
use rustc_hash::FxHashSet;

use super::cone::fact_of;

/// A difference that is less than this much of its terms is not trusted.
const CANCELLATION: f64 = 1e-4;
/// A derivative that is less than this much of the answer is a rounding error.
const NOISE: f64 = 1e-14;

pub(super) struct Figures {
    pub probability: f64,
    /// For each fact, the derivative and the answer without it.
    pub facts: Vec<(f64, Option<f64>)>,
}

/// `program` is a cone's, or has more rules.
pub(super) fn figures(
    program: &GroundProgram,
    query: Literal,
    evidence: &[Literal],
    compiler: Compiler,
) -> Result<Figures, CircuitError> {
    let model =
        compiler.compile(program, &[query], evidence, &[])?.limits(compiler.limits().clone());
    let mut probabilities = model.probabilities().to_vec();
    let gradient = model.gradient(0, Setting::new(&probabilities))?;
    let likelihood = model.log_likelihood(Setting::new(&probabilities))?;
    let (answer, needed, observed) =
        (gradient.value, forced(program, &[query]), forced(program, evidence));
    let mut facts = Vec::with_capacity(probabilities.len());
    for choice in program.choices() {
        for literal in program.outcomes(choice).map(Literal::from) {
            let fact = fact_of(literal);
            let (p, g, h) = (probabilities[fact], gradient.facts[fact], likelihood.facts[fact]);
            let evidence_left = 1.0 - p * h;
            let without = answer - p * g / evidence_left;
            let is_steady = evidence_left > CANCELLATION && h.abs() < 1.0 / CANCELLATION;
            let (derivative, without) = if observed.contains(&literal) {
                (0.0, None)
            } else if is_steady && needed.contains(&literal) {
                (g, Some(0.0))
            } else if is_steady && without * evidence_left.min(1.0) >= CANCELLATION * answer {
                (g, Some(without.min(1.0)))
            } else {
                let room = (p + program.rest(choice)).min(1.0);
                let absent = at(&model, &mut probabilities, fact, 0.0)?;
                let derivative = if is_steady || room == 0.0 {
                    g
                } else {
                    let present = at(&model, &mut probabilities, fact, room)?;
                    absent.zip(present).map_or(0.0, |((low, ln_low), (high, ln_high))| {
                        let weight = (ln_low + ln_high - 2.0 * likelihood.value).exp() / room;
                        let differ = (high - low).abs() > NOISE * high.max(low);
                        if differ { (high - low) * weight } else { 0.0 }
                    })
                };
                facts.push((derivative, absent.map(|(without, _)| without)));
                continue;
            };
            let is_noise = derivative.abs() <= NOISE * answer * (1.0 + h.abs());
            facts.push(if is_noise {
                (0.0, without.map(|_| answer))
            } else {
                (derivative, without)
            });
        }
    }
    Ok(Figures { probability: answer, facts })
}

/// The answer and the logarithm of the probability of the evidence, with one fact changed.
fn at(
    model: &Model,
    probabilities: &mut [f64],
    fact: usize,
    probability: f64,
) -> Result<Option<(f64, f64)>, CircuitError> {
    let written = std::mem::replace(&mut probabilities[fact], probability);
    let found = model.evaluate(Setting::new(probabilities));
    probabilities[fact] = written;
    match found {
        Err(CircuitError::InconsistentEvidence) => Ok(None),
        found => found.map(|found| Some((found.queries[0], found.evidence.ln()))),
    }
}

/// Some of the literals without which the roots cannot hold. A long chain would otherwise take an
/// evaluation for each of its links.
fn forced(program: &GroundProgram, roots: &[Literal]) -> FxHashSet<Literal> {
    let (mut forced, mut pending) = (FxHashSet::default(), roots.to_vec());
    while let Some(literal) = pending.pop() {
        if !literal.is_negated() && forced.insert(literal) {
            let mut rules = program.rules(literal.atom());
            if let (Some(only), None) = (rules.next(), rules.next()) {
                pending.extend(only);
            }
        }
    }
    forced
}
