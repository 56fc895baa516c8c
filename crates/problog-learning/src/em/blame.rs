//! Finding the observation that an error is due to.

use problog_circuit::internal::minimal_conflict;
use problog_circuit::{CircuitError, Setting};
use problog_engine::{Error, Evidence, Goal};
use problog_ground::Literal;
use problog_inference::internal::{circuit_error, conflict_error};

use super::Interpretations;
use super::problem::{Case, Problem};
use crate::blame::{in_example, ungroundable};
use crate::circuit::Question;
use crate::parameters::Parameters;

/// Names the first example with the atom that grounding fails on. Those atoms are the last `goals`.
pub(super) fn at_first_use(
    examples: &Interpretations,
    goals: &[Goal],
    error: Error,
    error_of: impl Fn(&[Goal]) -> Option<Error>,
) -> Error {
    let culprit = ungroundable(goals, &error, error_of);
    let atom = culprit.and_then(|goal| goal.checked_sub(goals.len() - examples.atoms.len()));
    let first_use = examples.examples.iter().find_map(|example| {
        Some((example, example.observations.iter().find(|seen| Some(seen.atom) == atom)?))
    });
    let Some((example, seen)) = first_use else { return error };
    match examples.heading(seen.atom) {
        Some(heading) if error.location().is_none() => error.at(Some(&heading)),
        _ => {
            in_example(&example.number.to_string(), examples.locate(example, seen).as_ref(), error)
        }
    }
}

impl Problem<'_> {
    /// Names observations of the example, and evidence of the model, that cannot hold together.
    #[cold]
    pub(super) fn impossible(&self, case: &Case, parameters: &Parameters, values: &[f64]) -> Error {
        self.find_impossible(case, parameters, values).unwrap_or_else(|limit| limit)
    }

    fn find_impossible(
        &self,
        case: &Case,
        parameters: &Parameters,
        values: &[f64],
    ) -> Result<Error, Error> {
        let example = &self.examples.examples[case.example];
        let observed = self.observed(example);
        let fails = |positions: &[usize], values: &[f64]| {
            let literals: Vec<Literal> = positions.iter().map(|&at| observed[at]).collect();
            self.fails(&literals, parameters, values)
        };
        let conflict = minimal_conflict(observed.len(), |some| fails(some, values).map(|it| !it))?;
        let culprits = &conflict.culprits;
        let needed = if conflict.has_more { &Vec::from_iter(0..=culprits[0]) } else { culprits };

        // Values that give every head a chance, and then also having none.
        let spread = |share: f64| {
            let mut values = values.to_vec();
            for distribution in &parameters.distributions {
                let each = share * distribution.mass / distribution.slots.len() as f64;
                values[distribution.slots.clone()].fill(each);
            }
            values
        };
        let seen_at = |at: usize| example.observations.get(at.checked_sub(self.evidence.len())?);
        let atom_at = |at: usize| seen_at(at).map(|seen| seen.atom);
        let is_repeated =
            matches!(culprits[..], [a, b] if atom_at(a).is_some() && atom_at(a) == atom_at(b));
        let help = if is_repeated {
            "one example has this atom twice; in a file, a line of dashes stands between two examples"
        } else if !fails(needed, &spread(1.0))? {
            "a start value of 0 or 1 rules it out, and EM never moves such a value"
        } else if !fails(needed, &spread(0.5))? {
            "a normalized disjunction always has one of its heads; with --nonormalize it may have none"
        } else {
            "mend the example or the model, or let any atom hold by chance with -l PROBABILITY"
        };
        let evidence_at = |at: usize| match seen_at(at) {
            None => self.evidence[at].0.clone(),
            Some(seen) => {
                let goal = Goal::new(self.examples.atoms[seen.atom].clone());
                let place = culprits.contains(&at).then(|| self.examples.locate(example, seen));
                Evidence::new(goal.located(place.flatten()), seen.holds)
            }
        };
        let evidence: Vec<Evidence> = (0..observed.len()).map(evidence_at).collect();
        let error = conflict_error(&evidence, &conflict, "").with_help(help);
        let is_own = culprits.iter().any(|&at| seen_at(at).is_some());
        Ok(if is_own { in_example(&example.number.to_string(), None, error) } else { error })
    }

    fn fails(
        &self,
        evidence: &[Literal],
        parameters: &Parameters,
        values: &[f64],
    ) -> Result<bool, Error> {
        let circuit = self.compile(Question { evidence, ..Question::default() }, parameters)?;
        match circuit.model.evaluate(Setting::new(&circuit.probabilities(values))) {
            Ok(_) => Ok(false),
            Err(CircuitError::InconsistentEvidence) => Ok(true),
            Err(cause) => Err(circuit_error(self.solver, cause)),
        }
    }
}
