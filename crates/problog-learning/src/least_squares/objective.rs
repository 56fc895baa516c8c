//! The mean squared error of some targets, as a function of a logit for each slot.

use problog_circuit::{CircuitError, Setting};
use problog_engine::internal::Instance;
use problog_engine::{Error, ErrorKind, Evidence, Goal, Program};
use problog_ground::Literal;
use problog_inference::Method;
use problog_inference::internal::{
    OpenGrounding, circuit_error, ground_best_proofs, ground_open, limits_of,
};

use super::Target;
use super::descent::Slope;
use crate::blame::ungroundable;
use crate::circuit::{Circuit, Question};
use crate::parameters::Parameters;
use crate::{Learner, parallel};

/// No probability falls below e to this power of the largest of its distribution, so none rounds to
/// 0, and none to 1 if there may be no head.
const LEAST_LOGIT: f64 = -600.0;
const LEAST_LOGIT_OF_REST: f64 = -30.0;

pub(super) struct Objective<'a> {
    learner: &'a Learner,
    targets: &'a [&'a Target],
    circuits: Vec<Circuit>,
    program: Program,
    evidence: Vec<Evidence>,
    /// For how many targets the search for proofs has given up.
    pub short_searches: usize,
}

/// A circuit whose facts do not follow the parameters yet.
struct Unbound {
    circuit: Circuit,
    /// The instance and the probabilities of each of its choices.
    choices: Vec<(Instance, Vec<f64>)>,
    has_given_up: bool,
}

impl<'a> Objective<'a> {
    /// Compiles each query, or the proofs of it that are the best under the present values.
    pub(super) fn new(
        learner: &'a Learner,
        program: &Program,
        targets: &'a [&'a Target],
        parameters: &mut Parameters,
    ) -> Result<Self, Error> {
        let (solver, program) = (&learner.solver, parameters.apply_to(program)?);
        let evidence = program.evidence(limits_of(solver))?;
        let compiled = match (learner.proofs, evidence.first()) {
            (None, _) => exact(learner, &program, targets, &evidence)?,
            (Some(k), None) => parallel::map(solver, targets.len(), |position| {
                let target = targets[position];
                let proofs = ground_best_proofs(solver, &program, &target.goal(), k);
                let proofs = proofs.map_err(|error| target.blame(error))?;
                compile(learner, &proofs, proofs.literals[0], &[])
            })?,
            (Some(_), Some(first)) => {
                let message = "the most likely proofs take no account of evidence";
                let help = "learn on exact circuits, or make the evidence part of the queries";
                let error = Error::new(ErrorKind::Unsupported, message).with_help(help);
                return Err(error.at(first.goal.location()));
            }
        };
        let short_searches = compiled.iter().filter(|one| one.has_given_up).count();
        let mut circuits = Vec::new();
        for (Unbound { mut circuit, choices, .. }, target) in compiled.into_iter().zip(targets) {
            for (position, (instance, probabilities)) in choices.iter().enumerate() {
                if let Some(found) = parameters.find(instance, probabilities)? {
                    parameters.distributions[found].is_reached |= !target.is_test;
                    circuit.bind(position, &parameters.distributions[found]);
                }
            }
            circuits.push(circuit);
        }
        Ok(Self { learner, targets, circuits, program, evidence, short_searches })
    }

    /// The error under these values, and its derivative for each.
    pub(super) fn of_values(&self, values: &[f64]) -> Result<Slope, Error> {
        let (solver, count) = (&self.learner.solver, self.targets.len());
        let operations = self.circuits.iter().map(|circuit| circuit.cost).sum();
        parallel::sum(solver, (count, operations), values.len(), |position, gradient| {
            let circuit = &self.circuits[position];
            let found = circuit.model.gradient(0, Setting::new(&circuit.probabilities(values)));
            let found = found.map_err(|cause| self.error(cause))?;
            let residual = self.targets[position].residual(found.value);
            for &(fact, slot) in &circuit.learned {
                gradient[slot] += 2.0 * residual * found.facts[fact] / count as f64;
            }
            Ok(residual * residual / count as f64)
        })
    }

    /// Inference names the observations in conflict, if they are so under the first values too.
    fn error(&self, cause: CircuitError) -> Error {
        let solver = &self.learner.solver;
        let evidence =
            self.evidence.first().filter(|_| cause == CircuitError::InconsistentEvidence);
        let Some(first) = evidence else { return circuit_error(solver, cause) };
        let exact = solver.clone().method(Method::Exact);
        let named = exact.solve_given(&self.program, &[], &self.evidence).err();
        named.unwrap_or_else(|| circuit_error(solver, cause).at(first.goal.location()))
    }

    /// As [`Self::of_values`], for logits.
    pub(super) fn of_logits(
        &self,
        parameters: &Parameters,
        logits: &[f64],
    ) -> Result<Slope, Error> {
        let values = softmax(parameters, logits);
        let (error, mut gradient) = self.of_values(&values)?;
        for distribution in parameters.distributions.iter().filter(|d| d.mass > 0.0) {
            let slots = || distribution.slots.clone();
            let mean = slots().map(|s| values[s] * gradient[s]).sum::<f64>() / distribution.mass;
            slots().for_each(|slot| gradient[slot] = values[slot] * (gradient[slot] - mean));
        }
        Ok((error, gradient))
    }
}

pub(super) fn logits(parameters: &Parameters) -> Vec<f64> {
    parameters.values.iter().map(|value| value.ln().max(LEAST_LOGIT)).collect()
}

/// The values for these logits. For a single head that is the sigmoid of a difference of two.
pub(super) fn softmax(parameters: &Parameters, logits: &[f64]) -> Vec<f64> {
    let mut values = parameters.values.clone();
    for distribution in parameters.distributions.iter().filter(|d| d.is_reached) {
        let slots = || distribution.slots.clone();
        let largest = logits[slots()].iter().copied().fold(f64::MIN, f64::max);
        for slot in slots() {
            let is_rest = Some(slot) == distribution.rest();
            let least = if is_rest { LEAST_LOGIT_OF_REST } else { LEAST_LOGIT };
            values[slot] = (logits[slot] - largest).max(least).exp();
        }
        let total: f64 = values[slots()].iter().sum();
        values[slots()].iter_mut().for_each(|value| *value = distribution.mass * (*value / total));
    }
    values
}

fn exact(
    learner: &Learner,
    program: &Program,
    targets: &[&Target],
    evidence: &[Evidence],
) -> Result<Vec<Unbound>, Error> {
    let given = evidence.iter().map(|evidence| evidence.goal.clone());
    let goals: Vec<Goal> = given.chain(targets.iter().map(|target| target.goal())).collect();
    let ground = |goals: &[Goal]| ground_open(&learner.solver, program, goals, false);
    let grounding = ground(&goals).map_err(|error| {
        let culprit = ungroundable(&goals, &error, |goals| ground(goals).err());
        match culprit.and_then(|goal| goal.checked_sub(evidence.len())) {
            Some(target) => targets[target].blame(error),
            None => error,
        }
    })?;
    let (given, queries) = grounding.literals.split_at(evidence.len());
    let signed = |(&literal, e): (&Literal, &Evidence)| literal.being(e.holds);
    let given: Vec<Literal> = given.iter().zip(evidence).map(signed).collect();
    parallel::map(&learner.solver, queries.len(), |at| {
        compile(learner, &grounding, queries[at], &given)
    })
}

fn compile(
    learner: &Learner,
    OpenGrounding { program, instances, has_given_up, .. }: &OpenGrounding,
    query: Literal,
    evidence: &[Literal],
) -> Result<Unbound, Error> {
    let question = Question { queries: &[query], evidence, ..Question::default() };
    let circuit = Circuit::compile(&learner.solver, program, question, |_, _| None)?;
    let choices = circuit.choices.iter().map(|&(choice, _)| choice);
    let choices =
        choices.map(|c| (instances[c.index()].clone(), program.probabilities(c).to_vec()));
    let choices = choices.collect();
    Ok(Unbound { circuit, choices, has_given_up: *has_given_up })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gradient_agrees_with_finite_differences() {
        let mut program = Program::new();
        let text = "t(_)::a. t(_)::b; t(_)::c; 0.2::d :- a. t(_)::e; 0.3::f. t(_,X)::g(X) :- \\+ e.
            t(_)::h(X) :- g(X). p :- q, b. q :- p ; h(1). q :- c, h(2). p :- f.
            0.5::seen :- a ; g(1). evidence(seen).
            example(1, p, 0.3). example(2, q, 0.1, <). example(3, (d ; g(2)), 0.9, >).";
        program.load("test.pl", text).unwrap();
        let targets = Target::all_of(&program, &Default::default()).unwrap();
        let targets: Vec<&Target> = targets.iter().collect();
        for seed in 0..8 {
            let learner = Learner::default().seed(seed).normalize(seed % 2 == 0);
            let mut parameters = Parameters::new(&program, learner.start).unwrap();
            let objective = Objective::new(&learner, &program, &targets, &mut parameters).unwrap();
            let point = logits(&parameters);
            let (_, gradient) = objective.of_logits(&parameters, &point).unwrap();
            for (slot, derivative) in gradient.into_iter().enumerate() {
                let [below, above] = [-1e-5, 1e-5].map(|step| {
                    let mut moved = point.clone();
                    moved[slot] += step;
                    objective.of_logits(&parameters, &moved).unwrap().0
                });
                assert!(derivative != 0.0 && ((above - below) / 2e-5 - derivative).abs() < 1e-9);
            }
        }
    }
}
