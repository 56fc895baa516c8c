//! The two questions that need no settings.

use problog_bdd::{Backend, Limits, Scaled};
use problog_ground::{GroundProgram, Literal};
use rustc_hash::FxHashSet;

use crate::compiler::Found;
use crate::input::check_literals;
use crate::{CircuitError, Compiler};

/// The probability of each query, given that all of the evidence holds.
///
/// # Errors
///
/// If the evidence has probability 0, whatever the queries are; if a query or the evidence depends
/// on a cycle through a negation; if a probability is invalid; or if a limit is reached.
pub fn marginals(
    program: &GroundProgram,
    queries: &[Literal],
    evidence: &[Literal],
    backend: &dyn Backend,
    limits: &Limits,
) -> Result<Vec<f64>, CircuitError> {
    let finished = Compiler::new(backend, limits).marginals(program, queries, evidence);
    finished.error.map_or_else(|| Ok(finished.queries.into_iter().flatten().collect()), Err)
}

/// The probability of each conjunction, from one compilation.
///
/// # Errors
///
/// If a literal depends on a cycle through a negation, a probability is invalid, or a limit is
/// reached.
pub fn joint(
    program: &GroundProgram,
    conjunctions: &[&[Literal]],
    backend: &dyn Backend,
    limits: &Limits,
) -> Result<Vec<Scaled>, CircuitError> {
    // What they all have in common is cheaper as evidence.
    let mut common: Vec<Literal> = conjunctions.first().map_or(Vec::new(), |first| first.to_vec());
    for conjunction in conjunctions {
        check_literals(program, conjunction)?;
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
    let Found { evidence, queries, ended } =
        Compiler::new(backend, limits).ask(&program, &queries, &common);
    if ended == Err(CircuitError::InconsistentEvidence) {
        return Ok(vec![Scaled::ZERO; conjunctions.len()]);
    }
    ended.map(|()| queries.into_iter().flatten().map(|given| given * evidence).collect())
}
