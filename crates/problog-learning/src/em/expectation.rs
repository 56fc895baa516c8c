//! The E step, on one circuit for all examples or on one for each case, whichever is cheaper.
//!
//! One circuit saves compiling, but it cannot use what is observed to be narrower, and each example
//! pays for the atoms of all the others.

use problog_circuit::{CircuitError, Setting};
use problog_engine::{Error, ErrorKind};
use problog_ground::{Atom, Literal};
use problog_inference::internal::circuit_error;

use super::counts::Use;
use super::problem::{Case, Problem};
use crate::circuit::{Circuit, Question};
use crate::parallel;
use crate::parameters::Parameters;

/// So many cases are compiled to measure what all would cost.
const SAMPLES: usize = 4;
/// What compiling costs for each atom, in operations of an evaluation.
const COMPILING_PER_ATOM: f64 = 1500.0;
/// Compiling is set against this many iterations, however many are allowed, so that a longer run has
/// the same circuits and takes the same memory.
const USUAL_ITERATIONS: f64 = 50.0;
/// The memory in which one circuit is sought: for each operation of a case's own circuit, for each
/// atom of all cases, and at least. A failure then costs a part of what compiling the cases does.
const BYTES_PER_OPERATION: f64 = 128.0;
const BYTES_PER_ATOM: usize = 8;
const LEAST_BYTES: usize = 1 << 20;

pub(super) struct Circuits<'a> {
    problem: &'a Problem<'a>,
    layout: Layout,
}

enum Layout {
    /// Its queries are the bodies of all tallies, and it can observe these atoms, which are sorted.
    Shared(Box<Circuit>, Vec<Atom>),
    /// The queries of each are the bodies of the tallies of its case.
    Separate(Vec<Circuit>),
}

impl<'a> Circuits<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, parameters: &Parameters) -> Result<Self, Error> {
        let cases = &problem.cases;
        let compile = |case: &Case| {
            let tallies = case.tallies.iter().map(|&at| problem.tallies[at as usize].body);
            let queries = &tallies.collect::<Vec<_>>();
            let question = Question { queries, evidence: &case.literals, ..Question::default() };
            problem.compile(question, parameters)
        };
        // One circuit has no way to see an atom both hold and fail.
        let is_sane = |case: &Case| !case.literals.windows(2).any(|pair| pair[0] == !pair[1]);
        if cases.len() > 2 * SAMPLES && cases.iter().all(is_sane) {
            let sample = |number| Ok(compile(&cases[number * cases.len() / SAMPLES])?.cost);
            let evaluating: f64 = parallel::map(problem.solver, SAMPLES, sample)?.iter().sum();
            let atoms: usize = cases.iter().map(|case| case.size + case.tallies.len()).sum();
            let compiling = COMPILING_PER_ATOM * atoms as f64 / cases.len() as f64;
            let evaluating = evaluating / SAMPLES as f64;
            let cost = evaluating + compiling / USUAL_ITERATIONS;
            let bytes = (BYTES_PER_OPERATION * evaluating) as usize + BYTES_PER_ATOM * atoms;
            if let Some(layout) = shared(problem, parameters, cost, bytes)? {
                return Ok(Self { problem, layout });
            }
        }
        let circuits = parallel::map(problem.solver, cases.len(), |at| compile(&cases[at]))?;
        Ok(Self { problem, layout: Layout::Separate(circuits) })
    }

    /// The log-likelihood of the examples under these values, and the expected count of each slot.
    pub(super) fn expect(
        &self,
        parameters: &Parameters,
        values: &[f64],
    ) -> Result<(f64, Vec<f64>), Error> {
        let Problem { solver, cases, tallies, .. } = self.problem;
        let (operations, common) = match &self.layout {
            Layout::Shared(circuit, _) => {
                (circuit.cost * cases.len() as f64, circuit.probabilities(values))
            }
            Layout::Separate(circuits) => (circuits.iter().map(|c| c.cost).sum(), Vec::new()),
        };
        parallel::sum(solver, (cases.len(), operations), values.len(), |position, counts| {
            let case = &cases[position];
            let own;
            let (circuit, probabilities, observed) = match &self.layout {
                Layout::Shared(circuit, atoms) => (&**circuit, &common, observations(case, atoms)),
                Layout::Separate(circuits) => {
                    own = circuits[position].probabilities(values);
                    (&circuits[position], &own, Vec::new())
                }
            };
            let found = circuit.model.usage(Setting::new(probabilities).observing(&observed));
            let found = found.map_err(|cause| match cause {
                CircuitError::InconsistentEvidence => {
                    self.problem.impossible(case, parameters, values)
                }
                cause => circuit_error(solver, cause),
            })?;
            let is_shared = matches!(self.layout, Layout::Shared(..));
            let subtracts = circuit.model.subtracts();
            for (own, &number) in case.tallies.iter().enumerate() {
                let (tally, weight) = (&tallies[number as usize], case.count);
                let distribution = &parameters.distributions[tally.distribution];
                let body = found.queries[if is_shared { number as usize } else { own }];
                if body == 0.0 {
                    continue;
                }
                // Where the observations make a choice irrelevant, the circuit may not have it.
                let Ok(at) =
                    circuit.choices.binary_search_by_key(&tally.choice, |(choice, _)| *choice)
                else {
                    distribution
                        .slots
                        .clone()
                        .for_each(|slot| counts[slot] += weight * body * values[slot]);
                    continue;
                };
                let first = circuit.choices[at].1;
                let facts = first..first + distribution.labels.len();
                let (probabilities, shares) = (&probabilities[facts.clone()], &found.facts[facts]);
                Use { body, probabilities, shares, share_of_rest: found.rests[at], subtracts }
                    .count(distribution, weight, counts);
            }
            Ok(case.count * found.evidence.ln().min(0.0))
        })
    }
}

fn observations(case: &Case, atoms: &[Atom]) -> Vec<Option<bool>> {
    let mut observations = vec![None; atoms.len()];
    for literal in &case.literals {
        if let Ok(position) = atoms.binary_search(&literal.atom()) {
            observations[position] = Some(!literal.is_negated());
        }
    }
    observations
}

/// One circuit for all cases, if an evaluation of it takes at most `cost`.
fn shared(
    problem: &Problem,
    parameters: &Parameters,
    cost: f64,
    bytes: usize,
) -> Result<Option<Layout>, Error> {
    if problem.ground.atoms().len() as f64 > cost {
        return Ok(None);
    }
    let mut uses = vec![0; 2 * problem.ground.atoms().len()];
    let literals = problem.cases.iter().flat_map(|case| &case.literals);
    literals.for_each(|literal| uses[literal.code() as usize] += 1);
    let used = (0..).zip(uses).filter(|(_, uses)| *uses > 0);
    let (mut evidence, mut atoms) = (Vec::new(), Vec::new());
    for (literal, uses) in used.map(|(code, uses)| (Literal::from_code(code), uses)) {
        if uses == problem.cases.len() {
            evidence.push(literal)
        } else {
            atoms.push(literal.atom())
        }
    }
    atoms.dedup();
    let question = Question {
        queries: &problem.tallies.iter().map(|tally| tally.body).collect::<Vec<_>>(),
        evidence: &evidence,
        observable: &atoms.iter().copied().map(Literal::from).collect::<Vec<_>>(),
        bytes: Some(LEAST_BYTES.max(bytes)),
    };
    match problem.compile(question, parameters) {
        Ok(circuit) => Ok((circuit.cost <= cost).then(|| Layout::Shared(Box::new(circuit), atoms))),
        Err(error) if matches!(error.kind(), ErrorKind::OutOfMemory | ErrorKind::Backend) => {
            Ok(None)
        }
        Err(error) => Err(error),
    }
}
