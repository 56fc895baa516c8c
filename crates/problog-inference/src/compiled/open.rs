//! Grounding and compiling as separate steps, for a learner that works on the ground program.

use problog_circuit::{CircuitError, Compiler, Model};
use problog_engine::internal::{self, Instance};
use problog_engine::{Error, ErrorKind, Goal, Limits, Program};
use problog_ground::{GroundProgram, Literal};

use crate::grounding::{self, Grounding, named_error};
use crate::task::{Task, time_limit};
use crate::{Solver, Strategy, ground, kbest, tabled};

/// A ground program for some goals that have one answer each.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct OpenGrounding {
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

#[doc(hidden)]
impl Solver {
    pub fn own_limits(&self) -> &Limits {
        &self.limits
    }

    pub fn thread_count(&self) -> usize {
        crate::sampling::thread_count(self)
    }

    /// Grounds goals without the program's evidence. Only tables tell the bodies of instances, so
    /// they come first if those are wanted.
    pub fn ground_open(
        &self,
        program: &Program,
        goals: &[Goal],
        wants_bodies: bool,
    ) -> Result<OpenGrounding, Error> {
        if wants_bodies && self.strategy == Strategy::Auto {
            match self.clone().strategy(Strategy::Tabled).ground_open(program, goals, false) {
                Err(error) if error.kind() == ErrorKind::Unsupported => {}
                ended => return ended,
            }
        }
        let mut task = Task::new(self, program, &[]);
        let (grounding, mut name) = grounding::ground(&mut task, goals, &[])?;
        let open = OpenGrounding::from(grounding);
        // The cycle gets its name here, as a circuit will be made of a copy.
        if open.program.components(&open.literals).negative_cycle(&open.program).is_some() {
            let any = open.program.with_open_probabilities();
            any.simplify(&open.literals)
                .map_err(|cycle| named_error(&task, cycle.into(), &mut name))?;
        }
        Ok(open)
    }

    /// A literal for the `k` most likely proofs of a goal, and not for those that tie with the last.
    pub fn ground_best_proofs(
        &self,
        program: &Program,
        goal: &Goal,
        k: usize,
    ) -> Result<OpenGrounding, Error> {
        let mut task = Task::new(self, program, &[]);
        let may_switch = self.strategy == Strategy::Auto;
        if task.strategy([goal]) == Strategy::Sld
            || (may_switch && internal::suits_proof_search(program, &[goal], true))
        {
            match kbest::search(&mut task, goal, k, true) {
                Err(error) if error.kind() == ErrorKind::Unsupported && may_switch => {}
                Err(error) => return Err(error),
                Ok(kbest::Found { machine, best: mut answers, has_given_up }) => {
                    let proofs =
                        answers.first_mut().map(|proofs| proofs.first(k)).unwrap_or_default();
                    let open = grounding::of_proofs(machine, goal, &proofs)?.into();
                    return Ok(OpenGrounding { has_given_up, ..open });
                }
            }
        }
        let tabled = self.clone().strategy(Strategy::Tabled);
        let mut open = tabled.ground_open(program, std::slice::from_ref(goal), false)?;
        let proofs = tabled::on_ground(&mut task, |_, resources| {
            ground::best_proofs(&open.program, open.literals[0], k, false, resources)
        })?;
        let any = open.program.add_atom();
        proofs.iter().for_each(|proof| open.program.add_rule(any, &proof.literals));
        Ok(OpenGrounding { literals: vec![any.into()], ..open })
    }

    /// A circuit for queries, evidence and observable literals, if it can be made in so many bytes.
    pub fn compile_ground(
        &self,
        ground: &GroundProgram,
        [queries, evidence, observable]: [&[Literal]; 3],
        bytes: Option<usize>,
    ) -> Result<Model, Error> {
        let program = Program::new();
        let mut task = Task::new(self, &program, &[]);
        let model = task.with_diagrams(bytes.unwrap_or(usize::MAX), |task, backend, limits| {
            let compiled =
                Compiler::new(backend, limits).compile(ground, queries, evidence, observable);
            compiled.map_err(|cause| tabled::circuit_error(task, cause))
        })?;
        Ok(model.limits(time_limit(&self.limits)))
    }

    /// The error for what such a circuit reports.
    pub fn circuit_error(&self, cause: CircuitError) -> Error {
        tabled::circuit_error(&Task::new(self, &Program::new(), &[]), cause)
    }
}
