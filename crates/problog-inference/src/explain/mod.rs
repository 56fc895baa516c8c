//! Why an answer holds: its best proofs as trees, and how much it depends on each fact.
//!
//! Either [route](routes) makes a [case] of some goals: a ground program with names for its facts. Each
//! answer gets the [cone] of that which bears on it. [`ranking`] finds its best proofs [given] the
//! evidence, [`influence`] differentiates it, and the engine's tracer derives each proof again.

mod answer;
mod branches;
mod case;
mod cone;
mod given;
mod influence;
mod options;
mod ranking;
mod result;
mod routes;
mod search;

use problog_circuit::{CircuitError, Compiler};
use problog_engine::{Error, ErrorKind, Goal, Program};
pub use problog_engine::{Reason, Step};

pub use self::options::ExplainOptions;
pub use self::result::{Assumption, Basis, Explanation, Influence, Proof};
use crate::Solver;
use crate::task::Task;

impl Solver {
    /// Explains each answer of each goal, given the program's evidence. The solver's method plays no
    /// part.
    ///
    /// ```
    /// use problog_engine::Program;
    /// use problog_inference::{ExplainOptions, Solver};
    ///
    /// let mut program = Program::new();
    /// program.load("wet.pl", "0.3::rain.\n0.5::hose.\nwet :- rain.\nwet :- hose.")?;
    /// let goals = [program.goal("wet")?];
    /// let wet = &Solver::default().explain(&program, &goals, &ExplainOptions::default())?[0];
    ///
    /// assert_eq!(wet.proofs[0].tree[0].source.as_ref().unwrap().line, 4);
    /// assert_eq!(wet.facts[0].term.to_string(), "hose");
    /// assert!((wet.facts[0].derivative - 0.7).abs() < 1e-12);
    /// assert!((wet.facts[0].without.unwrap() - 0.3).abs() < 1e-12);
    /// # Ok::<(), problog_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of exact inference, and `OutOfMemory` if the evidence, or finding all the answers of a goal,
    /// is itself beyond the budget.
    pub fn explain(
        &self,
        program: &Program,
        goals: &[Goal],
        options: &ExplainOptions,
    ) -> Result<Vec<Explanation>, Error> {
        let evidence =
            options.evidence.clone().map_or_else(|| program.evidence(&self.limits), Ok)?;
        routes::explain(&mut Task::new(self, program, &evidence), goals, options)
    }
}

/// Compiles within a budget. `None` says that it was not enough.
fn within<T>(
    task: &mut Task,
    most_work: usize,
    work: impl FnOnce(Compiler) -> Result<T, CircuitError>,
) -> Result<Option<T>, Error> {
    let ended = task.on_ground(|_, resources| {
        work(Compiler::new(resources.backend, resources.limits).most_work(most_work))
    });
    match ended {
        Err(error) if error.kind() == ErrorKind::OutOfMemory && most_work < usize::MAX => Ok(None),
        ended => ended.map(Some),
    }
}

fn out_of_reach(what: &str) -> Error {
    Error::new(ErrorKind::OutOfMemory, format!("{what} takes more work than explain allows itself"))
        .with_help("--exact lifts the budget")
}
