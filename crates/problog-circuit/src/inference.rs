//! The questions that can be asked.

use problog_bdd::{Backend, Limits, Scaled};
use problog_ground::{GroundProgram, Literal};
use rustc_hash::FxHashSet;

use crate::CircuitError;
use crate::compile::Diagrams;
use crate::{parts, race};

/// The probability of each query, given that all of the evidence holds.
///
/// # Errors
///
/// If the evidence has probability 0, whatever the queries are; if a query or the evidence depends
/// on a cycle through a negation; or if a limit is reached.
pub fn marginals(
    program: &GroundProgram,
    queries: &[Literal],
    evidence: &[Literal],
    backend: &dyn Backend,
    limits: &Limits,
) -> Result<Vec<f64>, CircuitError> {
    let posterior = condition(program, queries, evidence, backend, limits)?;
    let posterior = posterior.ok_or(CircuitError::InconsistentEvidence)?;
    Ok(posterior.queries.into_iter().map(Scaled::to_f64).collect())
}

/// The probability of each conjunction, from one compilation.
///
/// # Errors
///
/// If a literal depends on a cycle through a negation, or a limit is reached.
pub fn joint(
    program: &GroundProgram,
    conjunctions: &[&[Literal]],
    backend: &dyn Backend,
    limits: &Limits,
) -> Result<Vec<Scaled>, CircuitError> {
    // What they all have in common is cheaper as evidence.
    let mut common: Vec<Literal> = conjunctions.first().map_or(Vec::new(), |first| first.to_vec());
    for conjunction in conjunctions {
        let literals: FxHashSet<_> = conjunction.iter().collect();
        common.retain(|literal| literals.contains(literal));
    }
    let is_common: FxHashSet<_> = common.iter().collect();

    let mut program = program.clone();
    let mut queries = Vec::new();
    for conjunction in conjunctions {
        let body: Vec<_> = conjunction.iter().filter(|l| !is_common.contains(l)).copied().collect();
        let head = program.add_atom();
        program.add_rule(head, &body);
        queries.push(head.into());
    }
    Ok(match condition(&program, &queries, &common, backend, limits)? {
        Some(Posterior { evidence, queries }) => queries.iter().map(|&p| p * evidence).collect(),
        None => vec![Scaled::ZERO; conjunctions.len()],
    })
}

/// The probability of some evidence, which is not 0, and that of each query given the evidence.
pub(crate) struct Posterior {
    pub(crate) evidence: Scaled,
    pub(crate) queries: Vec<Scaled>,
}

fn condition(
    program: &GroundProgram,
    queries: &[Literal],
    evidence: &[Literal],
    backend: &dyn Backend,
    limits: &Limits,
) -> Result<Option<Posterior>, CircuitError> {
    limits.poll()?;
    let (program, roots) = program.simplify(&[queries, evidence].concat())?;
    let (queries, evidence) = roots.split_at(queries.len());
    if evidence.contains(&Literal::FALSE) {
        return Ok(None);
    }

    let constant = |&query| if query == Literal::TRUE { Scaled::ONE } else { Scaled::ZERO };
    let mut all =
        Posterior { evidence: Scaled::ONE, queries: queries.iter().map(constant).collect() };
    let diagrams = Diagrams::new(backend, limits);
    for (part, positions) in parts::split(&program, queries, evidence) {
        limits.poll()?;
        let Some(posterior) = race::solve(&part, &diagrams)? else { return Ok(None) };
        all.evidence = all.evidence * posterior.evidence;
        for (position, probability) in positions.into_iter().zip(posterior.queries) {
            // Rounding can carry a sum just past one.
            all.queries[position] =
                if probability > Scaled::ONE { Scaled::ONE } else { probability };
        }
    }
    Ok(Some(all))
}
