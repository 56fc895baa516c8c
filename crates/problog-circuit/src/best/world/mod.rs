//! The most probable explanation: the likeliest world in which the evidence holds.
//!
//! Two ways race for each independent part. A circuit with maxima for its sums wins where the
//! treewidth is low. A search for the cheapest model wins on wide cycles, which compile only with
//! subtraction, and wherever few facts must depart from their likelier value.

mod clauses;
mod closure;
mod conflict;
mod cores;
mod one_sided;

use problog_bdd::Scaled;
use problog_ground::{Atom, Choice, GroundProgram, Literal, Restriction};

use self::closure::{Closure, holds};
pub use self::conflict::{Conflict, minimal_conflict};
use self::cores::Cores;
use crate::alternatives::{Alternatives, masses};
use crate::flat::{Recorder, heavier};
use crate::input::{check_literals, check_probabilities};
use crate::parts::{self, Part};
use crate::{CircuitError, Compiler, Technique, jobs};

const FIRST_BYTES: usize = 1 << 20;
const FIRST_BYTES_PER_ATOM: usize = 1 << 11;

/// A circuit of this many more bytes takes about as long as one more step of the search.
const BYTES_PER_STEP: usize = 4;

/// The likeliest world. See [`Compiler::best_world`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BestWorld {
    /// Each choice that the queries or the evidence depend on, and the position of its outcome if it
    /// has one.
    pub choices: Vec<(Choice, Option<usize>)>,
    /// The probability that they all fall so, which is not divided by that of the evidence.
    pub probability: Scaled,
    /// Whether each query then holds.
    pub queries: Vec<bool>,
}

impl Compiler<'_> {
    /// The likeliest way for the choices to fall so that the evidence holds.
    ///
    /// # Errors
    ///
    /// If there is none, a literal depends on a cycle through a negation, or a limit is reached.
    pub fn best_world(
        &self,
        program: &GroundProgram,
        queries: &[Literal],
        evidence: &[Literal],
    ) -> Result<BestWorld, CircuitError> {
        let roots = [queries, evidence].concat();
        check_literals(program, &roots)?;
        check_probabilities(program, |_| true)?;
        // Settling could hide a cycle through a negation.
        if program.components(&roots).negative_cycle(program).is_some() {
            self.simplified(program, &roots)?;
        }
        let Restriction { program: simple, roots, outcomes, .. } =
            Restriction::new(&one_sided::settled(program, evidence), &roots)?;
        let (queries, evidence) = roots.split_at(queries.len());
        if evidence.contains(&Literal::FALSE) {
            return Err(CircuitError::InconsistentEvidence);
        }

        let mut picks = likeliest_picks(&simple);
        for part in parts::split(&simple, &[], evidence) {
            for (choice, pick) in part.origins.choices.iter().zip(self.best_picks(&part)?) {
                picks[choice.index()] = pick;
            }
        }
        let truth = Closure::new(&simple, queries).model(&picks);
        let queries = queries.iter().map(|&query| holds(&truth, query)).collect();
        let mut world = BestWorld { choices: Vec::new(), probability: Scaled::ONE, queries };
        let choice_of = |&(atom, _): &(Atom, Literal)| program.outcome(atom).map(|it| it.choice);
        for own in outcomes.chunk_by(|a, b| choice_of(a) == choice_of(b)) {
            let Some(choice) = choice_of(&own[0]) else { continue };
            let probabilities = program.probabilities(choice);
            let position = own.iter().position(|&(_, image)| holds(&truth, image));
            let probability = position.map_or(program.rest(choice), |at| probabilities[at]);
            world.probability = world.probability * probability.into();
            world.choices.push((choice, position));
        }
        Ok(world)
    }

    /// An alternative of each choice. [`Technique::Levels`] cannot maximise, so it leaves all to the
    /// search, and any other but `Auto` leaves the search what it cannot compile at all.
    fn best_picks(&self, part: &Part) -> Result<Vec<usize>, CircuitError> {
        let mut bytes = match self.technique {
            Technique::Auto => FIRST_BYTES + FIRST_BYTES_PER_ATOM * part.program.atoms().len(),
            _ => usize::MAX,
        };
        let mut search = None;
        loop {
            if self.technique != Technique::Levels
                && let Some(picks) = self.attempt(bytes, |within| within.picks_by_circuit(part))?
            {
                return Ok(picks);
            }
            let is_last = bytes >= self.limits.bytes();
            let steps = if is_last { usize::MAX } else { bytes / BYTES_PER_STEP };
            let search = search.get_or_insert_with(|| Cores::new(part, self.limits));
            if let Some(picks) = search.run(steps)? {
                return Ok(picks);
            }
            bytes = bytes.saturating_mul(4);
        }
    }

    fn picks_by_circuit(&self, part: &Part) -> Result<Vec<usize>, CircuitError> {
        let (program, alternatives) = (&part.program, Alternatives::new(&part.program));
        // A monomial leaves out the choices that do not matter, so the best of each must weigh one.
        let weights: Vec<f64> = program.choices().flat_map(|at| shares(program, at)).collect();
        let recorder = Recorder::new(self.limits);
        jobs::run(&self.without_subtraction(), program, &[], &part.evidence, &mut |piece| {
            let own = alternatives.of_all(&piece.choices);
            Ok(recorder.include(&piece.circuit, own.map(|at| (weights[at] > 0.0).then_some(at)))?)
        })?;
        let flat = recorder.finish().maximising();
        let values = flat.values(&weights);
        if values[flat.root as usize].is_zero() {
            return Err(CircuitError::InconsistentEvidence);
        }
        let mut is_picked = vec![false; weights.len()];
        flat.descend(|_, a, b| heavier(&values, a, b), |at| is_picked[at] = true);
        let picks = program.choices().zip(likeliest_picks(program)).map(|(choice, free)| {
            alternatives.of(choice).position(|at| is_picked[at]).unwrap_or(free)
        });
        Ok(picks.collect())
    }
}

/// The probability of each alternative over that of the likeliest.
fn shares(program: &GroundProgram, choice: Choice) -> Vec<f64> {
    let masses = masses(program, &[choice]);
    let most = masses.iter().copied().fold(0.0, f64::max);
    masses.into_iter().map(|mass| mass / most).collect()
}

/// The likeliest alternative of each choice. Of equals it is the last, so an even fact is false.
fn likeliest_picks(program: &GroundProgram) -> Vec<usize> {
    let best = |choice| shares(program, choice).iter().rposition(|&share| share == 1.0);
    program.choices().map(|choice| best(choice).unwrap_or(0)).collect()
}
