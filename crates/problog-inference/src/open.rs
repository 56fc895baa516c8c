//! Grounding and compiling as separate steps, for a learner that works on the ground program.

use problog_circuit::{Compiler, Model};
use problog_engine::internal::{Instance, suits_proof_search};
use problog_engine::{Error, ErrorKind, Goal, Program};
use problog_ground::{GroundProgram, Literal};

use crate::diagrams::time_limit;
use crate::grounding::{self, Grounding};
use crate::task::Task;
use crate::{Solver, Strategy, ground, kbest};

/// A ground program for some goals that have one answer each.
#[derive(Clone, Debug)]
pub struct OpenGrounding {
    /// Its rules and choices.
    pub program: GroundProgram,
    /// One for each choice.
    pub instances: Vec<Instance>,
    /// One for each goal.
    pub literals: Vec<Literal>,
    /// Whether a search has given up on finding as many proofs as were wanted.
    pub has_given_up: bool,
}

impl From<Grounding> for OpenGrounding {
    fn from(Grounding { program, clauses, queries, .. }: Grounding) -> Self {
        let literals = queries.into_iter().map(|(_, literal)| literal).collect();
        Self { program, instances: clauses, literals, has_given_up: false }
    }
}

/// Grounds goals without the program's evidence. Only tables tell the bodies of instances, so they
/// come first if those are wanted.
pub fn ground_open(
    solver: &Solver,
    program: &Program,
    goals: &[Goal],
    wants_bodies: bool,
) -> Result<OpenGrounding, Error> {
    if wants_bodies && solver.strategy == Strategy::Auto {
        match ground_open(&solver.clone().strategy(Strategy::Tabled), program, goals, false) {
            Err(error) if error.kind() == ErrorKind::Unsupported => {}
            ended => return ended,
        }
    }
    grounding::ground(&mut Task::new(solver, program, &[]), goals, &[]).map(OpenGrounding::from)
}

/// A literal for the `k` most likely proofs of a goal, and not for those that tie with the last.
pub fn ground_best_proofs(
    solver: &Solver,
    program: &Program,
    goal: &Goal,
    k: usize,
) -> Result<OpenGrounding, Error> {
    let mut task = Task::new(solver, program, &[]);
    let may_switch = solver.strategy == Strategy::Auto;
    if task.strategy([goal]) == Strategy::Sld
        || (may_switch && suits_proof_search(program, &[goal], true))
    {
        match kbest::search(&mut task, goal, k, true) {
            Err(error) if error.kind() == ErrorKind::Unsupported && may_switch => {}
            Err(error) => return Err(task.cycle_behind(&error, [goal]).unwrap_or(error)),
            Ok(kbest::Found { machine, best: mut answers, has_given_up }) => {
                let proofs = answers.first_mut().map(|proofs| proofs.first(k)).unwrap_or_default();
                let open = grounding::of_proofs(machine, goal, &proofs)?.into();
                return Ok(OpenGrounding { has_given_up, ..open });
            }
        }
    }
    let tabled = solver.clone().strategy(Strategy::Tabled);
    let mut open = ground_open(&tabled, program, std::slice::from_ref(goal), false)?;
    let proofs = task.on_ground(|_, resources| {
        ground::best_proofs(&open.program, open.literals[0], k, false, resources)
    })?;
    let any = open.program.add_atom();
    proofs.iter().for_each(|proof| open.program.add_rule(any, &proof.literals));
    Ok(OpenGrounding { literals: vec![any.into()], ..open })
}

/// A circuit for queries, evidence and observable literals, if it can be made in so many bytes.
pub fn compile_ground(
    solver: &Solver,
    ground: &GroundProgram,
    [queries, evidence, observable]: [&[Literal]; 3],
    bytes: Option<usize>,
) -> Result<Model, Error> {
    let model = solver.with_diagrams(bytes.unwrap_or(usize::MAX), |backend, limits| {
        let compiled =
            Compiler::new(backend, limits).compile(ground, queries, evidence, observable);
        compiled.map_err(|cause| solver.circuit_error(cause))
    })?;
    Ok(model.limits(time_limit(&solver.limits)))
}
