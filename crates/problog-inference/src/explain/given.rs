//! What the evidence of a cone says of its facts, and of a proof.

use problog_circuit::{CircuitError, Compiler, Model, Setting};
use problog_ground::internal::choices_among;
use problog_ground::{Choice, GroundProgram, Literal};
use rustc_hash::FxHashMap;

use super::cone::{Cone, fact_of};

pub(super) struct Given {
    /// Of the evidence alone.
    model: Model,
    /// The logarithm of the probability of the evidence.
    pub ln_evidence: f64,
    /// For each choice that the evidence reaches, the probability given it that each outcome holds, and
    /// that it fails.
    pub posteriors: FxHashMap<Choice, Vec<[f64; 2]>>,
    /// The logarithm of how many times likelier the evidence makes each of these sets of literals.
    gains: FxHashMap<Vec<Literal>, f64>,
    /// About how many products those have taken.
    pub work: f64,
}

impl Given {
    pub(super) fn new(cone: &Cone, compiler: Compiler) -> Result<Self, CircuitError> {
        let Cone { program, evidence, .. } = cone;
        let model = compiler.compile(program, &[], evidence, &[])?;
        let ln_evidence = model.evaluate(Setting::new(model.probabilities()))?.evidence.ln();
        let reached = choices_among(program, program.components(evidence).atoms());
        let outcomes = reached.iter().flat_map(|&choice| program.outcomes(choice));
        let literals: Vec<Literal> = outcomes.map(Literal::from).flat_map(|l| [l, !l]).collect();
        let found = compiler.marginals(program, &literals, evidence);
        found.error.map_or(Ok(()), Err)?;
        let mut pairs =
            found.queries.chunks(2).map(|pair| [0, 1].map(|at| pair[at].unwrap_or(1.0)));
        let posteriors = reached
            .into_iter()
            .map(|choice| (choice, pairs.by_ref().take(program.outcomes(choice).len()).collect()))
            .collect();
        Ok(Self { model, ln_evidence, posteriors, gains: FxHashMap::default(), work: 0.0 })
    }

    pub(super) fn reaches(&self, program: &GroundProgram, literal: Literal) -> bool {
        program.outcome(literal.atom()).is_some_and(|it| self.posteriors.contains_key(&it.choice))
    }

    /// The literals of a choice that the evidence plainly forces: its outcome, or denials.
    pub(super) fn forced(&self, program: &GroundProgram, choice: Choice) -> Vec<Literal> {
        let known =
            self.posteriors.get(&choice).into_iter().flatten().zip(program.outcomes(choice));
        let forced = known.filter(|([holds, fails], _)| *holds == 0.0 || *fails == 0.0);
        forced.map(|([holds, _], atom)| Literal::from(atom).being(*holds > 0.0)).collect()
    }

    /// The logarithm of the probability of consistent literals given the evidence, over that without.
    pub(super) fn gain(
        &mut self,
        program: &GroundProgram,
        literals: &[Literal],
    ) -> Result<f64, CircuitError> {
        let is_reached = |&literal: &Literal| self.reaches(program, literal);
        let mut reached: Vec<Literal> = literals.iter().copied().filter(is_reached).collect();
        reached.sort_unstable();
        if reached.is_empty() {
            return Ok(0.0);
        }
        if let Some(&gain) = self.gains.get(&reached) {
            return Ok(gain);
        }
        let mut probabilities = self.model.probabilities().to_vec();
        for (choice, literals) in by_choice(program, &reached) {
            let (_, narrowed) = narrowed(program, choice, literals);
            for (atom, probability) in program.outcomes(choice).zip(narrowed) {
                probabilities[fact_of(atom.into())] = probability;
            }
        }
        let gain = match self.model.evaluate(Setting::new(&probabilities)) {
            Err(CircuitError::InconsistentEvidence) => f64::NEG_INFINITY,
            found => found?.evidence.ln() - self.ln_evidence,
        };
        self.work += self.model.operations() + probabilities.len() as f64;
        self.gains.insert(reached, gain);
        Ok(gain)
    }
}

/// Sorted literals over outcomes, a choice at a time.
fn by_choice<'a>(
    program: &'a GroundProgram,
    sorted: &'a [Literal],
) -> impl Iterator<Item = (Choice, &'a [Literal])> {
    let choice = |literal: &Literal| program.outcome(literal.atom()).map(|outcome| outcome.choice);
    let groups = sorted.chunk_by(move |one, other| choice(one) == choice(other));
    groups.filter_map(move |literals| Some((choice(&literals[0])?, literals)))
}

/// The probability of some consistent literals of one choice, and those of its outcomes given them.
pub(super) fn narrowed(
    program: &GroundProgram,
    choice: Choice,
    literals: &[Literal],
) -> (f64, Vec<f64>) {
    let mut kept = program.probabilities(choice).to_vec();
    let position = |literal: &Literal| program.outcome(literal.atom()).map_or(0, |it| it.position);
    if let Some(chosen) = literals.iter().find(|literal| !literal.is_negated()).map(position) {
        return (kept[chosen], (0..kept.len()).map(|at| f64::from(at == chosen)).collect());
    }
    if literals.is_empty() {
        return (1.0, kept);
    }
    literals.iter().for_each(|denial| kept[position(denial)] = 0.0);
    let mass = program.rest(choice) + kept.iter().sum::<f64>();
    kept.iter_mut().filter(|share| **share > 0.0).for_each(|share| *share /= mass);
    (mass.min(1.0), kept)
}

/// The probability of each choice's part in consistent literals.
pub(super) fn factors(program: &GroundProgram, literals: &[Literal]) -> Vec<f64> {
    let mut sorted = literals.to_vec();
    sorted.sort_unstable();
    by_choice(program, &sorted).map(|(choice, its)| narrowed(program, choice, its).0).collect()
}
