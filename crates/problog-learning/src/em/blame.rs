//! Finding the observation that an error is due to.

use problog_circuit::{CircuitError, Setting};
use problog_engine::{Error, ErrorKind, Goal};
use problog_ground::Literal;

use super::Interpretations;
use super::problem::{Case, Problem};
use crate::blame::{first_failing, in_example, ungroundable};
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
    /// Names the first observation that no world agrees with, given those before it.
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
        let fails = |literals: &[Literal], values: &[f64]| self.fails(literals, parameters, values);
        let culprit = first_failing(observed.len(), |last| fails(&observed[..=last], values))?;

        // Values that give every head a chance, and then also having none.
        let spread = |share: f64| {
            let mut values = values.to_vec();
            for distribution in &parameters.distributions {
                let each = share * distribution.mass / distribution.slots.len() as f64;
                values[distribution.slots.clone()].fill(each);
            }
            values
        };
        let atom_of =
            |at: usize| Some(example.observations[at.checked_sub(self.evidence.len())?].atom);
        let is_repeated =
            atom_of(culprit).is_some() && (0..culprit).any(|at| atom_of(at) == atom_of(culprit));
        let help = if is_repeated {
            "one example has this atom twice; in a file, a line of dashes stands between two examples"
        } else if !fails(&observed[..=culprit], &spread(1.0))? {
            "a start value of 0 or 1 rules it out, and EM never moves such a value"
        } else if !fails(&observed[..=culprit], &spread(0.5))? {
            "a normalized disjunction always has one of its heads; with --nonormalize it may have none"
        } else {
            "mend the example or the model, or let any atom hold by chance with -l PROBABILITY"
        };
        let given = match culprit.checked_sub(self.evidence.len()) {
            _ if fails(&observed[culprit..=culprit], values)? => "",
            None | Some(0) => ", given the model's evidence",
            Some(_) => ", given the observations before it",
        };
        let error = |atom, holds| {
            let message = format!("{atom} is {holds} in no world{given}");
            Error::new(ErrorKind::InconsistentEvidence, message).with_help(help)
        };
        if let Some((evidence, _)) = self.evidence.get(culprit) {
            return Ok(error(evidence.goal.term(), evidence.holds).at(evidence.goal.location()));
        }
        let seen = &example.observations[culprit - self.evidence.len()];
        let (name, location) = (example.number.to_string(), self.examples.locate(example, seen));
        Ok(in_example(&name, location.as_ref(), error(&self.examples.atoms[seen.atom], seen.holds)))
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
            Err(cause) => Err(self.solver.circuit_error(cause)),
        }
    }
}
