//! What the other `problog` crates need of this one. It is not part of the stable interface, and may
//! change in any release.

use crate::error::Error;
use crate::ground::GroundBuilder;
use crate::grounder::Grounder;
pub use crate::limits::{cores, grace_after};
use crate::machine::Machine;
pub use crate::machine::{Fork, Instance, Tracer, instances};
use crate::observer::{AssumeAll, ChoiceId};
use crate::program::{Goal, Program};
pub use crate::program::{TunableClause, needed_walk, tunable_clauses, tuned};
use crate::term::Cell;

/// Whether the goals are written for a depth-first search for proofs, as the paper's are, rather
/// than for tables: their probabilistic recursion carries a visited list or has side effects.
/// With `has_threshold`, a recursion that only a threshold can end counts too.
pub fn suits_proof_search(program: &Program, goals: &[&Goal], has_threshold: bool) -> bool {
    let mut pool = program.pool.clone();
    let goals: Vec<Cell> = goals.iter().map(|goal| pool.import(goal.term().root())).collect();
    program.analysis().suits_proof_search(&program.definitions, &pool, &goals, has_threshold)
}

/// Whether the text has a probabilistic recursion through a negation.
pub fn recurses_through_negation(program: &Program) -> bool {
    program.recurses_through_negation()
}

/// The machine that a grounder runs.
pub fn machine_of<'a, 'p>(grounder: &'a Grounder<'p>) -> &'a Machine<'p, AssumeAll> {
    &grounder.machine
}

/// The machine's number for the first outcome of each choice of the ground program. The other
/// outcomes follow it.
pub fn ground_choices(grounder: &Grounder) -> Vec<ChoiceId> {
    grounder.machine.ground().map(GroundBuilder::choice_ids).unwrap_or_default()
}

/// The [`instances`] of the choices of the ground program.
pub fn ground_instances(grounder: &mut Grounder) -> Result<Vec<Instance>, Error> {
    let choices = ground_choices(grounder);
    instances(&mut grounder.machine, &choices)
}

/// Puts some words before an error's message.
pub fn with_prefix(mut error: Error, prefix: &str) -> Error {
    error.message_mut().insert_str(0, prefix);
    error
}
