//! From a program and its goals to a model.

use std::sync::Arc;

use problog_circuit::Compiler;
use problog_engine::{Error, Evidence, Goal, Program};

use super::premises::Premises;
use super::{CompiledModel, Names};
use crate::Solver;
use crate::grounding::{Grounding, ground};
use crate::predicates::without_nested_inference;
use crate::task::Task;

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
        let grounding = ground(&mut task, goals, observable)?;

        let Grounding { program: ground, evidence: given, .. } = &grounding;
        let (queries, asked): (_, Vec<_>) = grounding.queries.iter().cloned().unzip();
        let (observables, seen): (_, Vec<_>) = grounding.observables.iter().cloned().unzip();
        let circuit = task.with_diagrams(usize::MAX, |task, backend, limits| {
            let mut compiler = Compiler::new(backend, limits);
            if options.avoids_subtraction {
                compiler = compiler.without_subtraction();
            }
            let compiled = compiler.compile(ground, &asked, given, &seen);
            compiled.map_err(|cause| task.circuit_error(cause))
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
