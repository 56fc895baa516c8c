//! From a program and its goals to a model.

use std::sync::Arc;

use problog_circuit::Compiler;
use problog_engine::{Error, ErrorKind, Evidence, Goal, Program};

use super::premises::Premises;
use super::{CompiledModel, Names};
use crate::Solver;
use crate::grounding::{Grounding, ground, named_error};
use crate::task::Task;

/// The predicates that turn the written probabilities into numbers while the program is grounded.
const NESTED_INFERENCE: [(&str, u8); 4] =
    [("subquery", 2), ("subquery", 3), ("subquery", 5), ("$estimate", 3)];

/// The rarer settings of [`Solver::compile_with`].
#[derive(Clone, Debug, Default)]
pub struct CompileOptions {
    evidence: Option<Vec<Evidence>>,
    avoids_subtraction: bool,
}

impl CompileOptions {
    /// With this evidence in place of the program's.
    #[must_use]
    pub fn given(self, evidence: &[Evidence]) -> Self {
        Self { evidence: Some(evidence.to_vec()), ..self }
    }

    /// Makes a model that any semiring can evaluate, even one that maximises. Large cycles may then
    /// be out of reach.
    #[must_use]
    pub fn without_subtraction(self) -> Self {
        Self { avoids_subtraction: true, ..self }
    }
}

impl Solver {
    /// Grounds and compiles the goals and the program's evidence once, for any probabilities of the
    /// facts, and any observations of the answers of the `observable` goals.
    ///
    /// The model is exact, whatever the solver's method, and keeps the solver's limits and threads.
    ///
    /// # Errors
    ///
    /// Those of exact inference, and `Unsupported` if a goal calls `subquery/2` or its kin, whose
    /// results would not follow new probabilities.
    pub fn compile(
        &self,
        program: &Program,
        goals: &[Goal],
        observable: &[Goal],
    ) -> Result<CompiledModel, Error> {
        self.compile_with(program, goals, observable, CompileOptions::default())
    }

    /// As [`Self::compile`], with options.
    pub fn compile_with(
        &self,
        program: &Program,
        goals: &[Goal],
        observable: &[Goal],
        options: CompileOptions,
    ) -> Result<CompiledModel, Error> {
        let program = &without_nested_inference(program);
        let evidence = options.evidence.map_or_else(|| program.evidence(&self.limits), Ok)?;
        let mut task = Task::new(self, program, &evidence);
        let (grounding, mut name) = ground(&mut task, goals, observable)?;

        let Grounding { program: ground, evidence: given, .. } = &grounding;
        let (queries, asked): (_, Vec<_>) = grounding.queries.iter().cloned().unzip();
        let (observables, seen): (_, Vec<_>) = grounding.observables.iter().cloned().unzip();
        let circuit = task.with_diagrams(usize::MAX, |task, backend, limits| {
            let mut compiler = Compiler::new(backend, limits);
            if options.avoids_subtraction {
                compiler = compiler.without_subtraction();
            }
            let compiled = compiler.compile(ground, &asked, given, &seen);
            compiled.map_err(|cause| named_error(task, cause, &mut name))
        })?;

        let model = CompiledModel {
            circuit,
            names: Names::new(grounding.facts(), queries, observables),
            operators: program.operators().clone(),
            premises: Arc::new(Premises::new(self, evidence.clone(), grounding)),
            limits: Default::default(),
            threads: self.threads,
        };
        Ok(model.limits(self.limits.clone()))
    }
}

/// A copy in which inference that a goal calls is an error.
pub fn without_nested_inference(program: &Program) -> Program {
    let mut program = program.clone();
    for (name, arity) in NESTED_INFERENCE {
        program.define(name, arity, move |call| {
            let goal = call.goal().argument(usize::from(name != "subquery")).unwrap_or(call.goal());
            let message = format!(
                "the program computes with the probability of {goal}, which a compiled model could \
                 not change"
            );
            let help =
                "compute the number in a directive and assert it, or ask for plain probabilities";
            Err(Error::new(ErrorKind::Unsupported, message).with_help(help).at(call.location()))
        });
    }
    program
}
