//! Compiling a program once, to evaluate it under many probabilities and observations.

mod batch;
mod build;
mod errors;
mod names;
mod premises;
mod rows;

use std::sync::Arc;

use problog_circuit::{Gradient, Model, Posterior, Semiring, Setting, Weights};
use problog_engine::{Error, Limits};
use problog_syntax::Operators;

pub use self::batch::{Batch, Gradients, Posteriors};
pub use self::build::CompileOptions;
use self::names::Names;
use self::premises::Premises;
use crate::diagrams::time_limit;

/// Some goals of a program as a circuit, made by [`Solver::compile`](crate::Solver::compile).
///
/// Its inputs and outputs are slices, in the order of its [facts](Self::facts), its
/// [observable atoms](Self::observables) and its [queries](Self::queries). It borrows nothing, and
/// any number of threads may evaluate it at once.
///
/// ```
/// use problog_engine::Program;
/// use problog_inference::{Setting, Solver};
///
/// let mut program = Program::new();
/// program.load("alarm.pl", "0.1::burglary. 0.2::earthquake. alarm :- burglary ; earthquake.")?;
/// let (queries, observable) = ([program.goal("burglary")?], [program.goal("alarm")?]);
/// let model = Solver::default().compile(&program, &queries, &observable)?;
///
/// let earthquake = model.fact(&model.term("earthquake")?)?;
/// let mut probabilities = model.probabilities().to_vec();
/// probabilities[earthquake] = 0.0;
/// let setting = Setting::new(&probabilities).observing(&[Some(true)]);
/// assert_eq!(model.evaluate(setting)?.queries, [1.0]);
/// assert!((model.gradient(0, setting)?.facts[earthquake] + 9.0).abs() < 1e-12);
/// # Ok::<(), problog_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CompiledModel {
    circuit: Model,
    names: Names,
    operators: Operators,
    premises: Arc<Premises>,
    limits: Limits,
    threads: Option<usize>,
}

impl CompiledModel {
    /// Gives up evaluations at these limits, in place of the solver's. A timeout is a point in time,
    /// so a model that is to outlast that of its compilation needs new ones.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        let circuit = self.circuit.limits(time_limit(&limits));
        Self { circuit, limits, ..self }
    }

    /// Uses at most this many threads for a batch; 0 stands for all cores. No result depends on it.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: (threads > 0).then_some(threads), ..self }
    }

    /// The probability of each fact as it was written.
    pub fn probabilities(&self) -> &[f64] {
        self.circuit.probabilities()
    }

    /// Whether [`Self::evaluate_in`] takes a semiring that can negate.
    pub fn subtracts(&self) -> bool {
        self.circuit.subtracts()
    }

    /// About how many products one evaluation takes.
    pub fn operations(&self) -> f64 {
        self.circuit.operations()
    }

    /// The probability of the evidence and the observations, and that of each query given them.
    ///
    /// # Errors
    ///
    /// `InvalidValue` if the setting does not fit, `InconsistentEvidence` if no world agrees with it,
    /// or a limit.
    pub fn evaluate(&self, setting: Setting) -> Result<Posterior, Error> {
        self.ask(setting, |circuit| circuit.evaluate(setting))
    }

    /// The probability of the query at this position, and its derivative for each fact.
    ///
    /// # Errors
    ///
    /// As [`Self::evaluate`], or if there is no such query, or a derivative is too large for an `f64`.
    pub fn gradient(&self, query: usize, setting: Setting) -> Result<Gradient, Error> {
        self.ask(setting, |circuit| circuit.gradient(query, setting))
    }

    /// The sum of each query's probability times its weight, and the gradient of that. With the
    /// derivatives of a loss for the queries as the weights, it is the gradient of the loss.
    ///
    /// # Errors
    ///
    /// As [`Self::gradient`], or unless there is a finite weight for each query.
    pub fn weighted_gradient(&self, weights: &[f64], setting: Setting) -> Result<Gradient, Error> {
        self.require_finite(weights)?;
        self.ask(setting, |circuit| circuit.weighted_gradient(weights, setting))
    }

    /// The natural logarithm of the probability of the evidence and the observations, and its gradient.
    ///
    /// # Errors
    ///
    /// As [`Self::evaluate`], or if a derivative is too large for an `f64`.
    pub fn log_likelihood(&self, setting: Setting) -> Result<Gradient, Error> {
        self.ask(setting, |circuit| circuit.log_likelihood(setting))
    }

    /// The weight of the evidence and the observations, and that of each query together with them.
    /// It takes a label for each of the `facts`, and for each [choice](Self::choices) a label for
    /// having `none` of its facts. `observations` may be empty.
    ///
    /// # Errors
    ///
    /// `Unsupported` if the model [subtracts](Self::subtracts) and the semiring cannot, or if the
    /// labels of a choice do not add up to one and it cannot divide; `InvalidValue` for a wrong length.
    pub fn evaluate_in<S: Semiring>(
        &self,
        semiring: &S,
        facts: &[S::Value],
        none: &[S::Value],
        observations: &[Option<bool>],
    ) -> Result<Weights<S::Value>, Error> {
        let setting = Setting::new(self.probabilities());
        self.ask(setting, |circuit| circuit.evaluate_in(semiring, facts, none, observations))
    }
}
