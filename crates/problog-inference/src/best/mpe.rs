//! The most probable explanation of the evidence.

use problog_bdd::Scaled;
use problog_engine::{Error, Goal, Program};
use problog_syntax::Term;

use crate::grounding::ground;
use crate::task::Task;
use crate::{Fact, Solver};

/// The likeliest world in which the evidence holds. See [`Solver::mpe`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mpe {
    /// Each answer of the goals, and whether it holds there.
    pub queries: Vec<(Term, bool)>,
    /// Each fact that the goals or the evidence depend on, and whether it is chosen.
    pub facts: Vec<(Fact, bool)>,
    /// The probability that the facts fall so. It is not divided by that of the evidence.
    pub probability: Scaled,
}

impl Solver {
    /// The likeliest way for the facts under the goals and the program's evidence to fall, so that
    /// the evidence holds. It is exact, whatever the solver's method.
    ///
    /// ```
    /// use problog_engine::Program;
    /// use problog_inference::Solver;
    ///
    /// let mut program = Program::new();
    /// program.load("alarm.pl", "0.1::burglary. 0.2::earthquake.
    ///     alarm :- burglary ; earthquake.  evidence(alarm).")?;
    /// let world = Solver::default().mpe(&program, &[program.goal("burglary")?])?;
    /// assert!(!world.queries[0].1 && (world.probability.to_f64() - 0.18).abs() < 1e-12);
    /// # Ok::<(), problog_engine::Error>(())
    /// ```
    pub fn mpe(&self, program: &Program, goals: &[Goal]) -> Result<Mpe, Error> {
        let evidence = program.evidence(&self.limits)?;
        let mut task = Task::new(self, program, &evidence);
        let grounding = ground(&mut task, goals, &[])?;
        let world = grounding.maximise(&mut task, |compiler| {
            compiler.best_world(
                &grounding.program,
                &grounding.query_literals(),
                &grounding.evidence,
            )
        })?;
        Ok(Mpe {
            queries: grounding.valued_queries(world.queries),
            facts: grounding.valued_facts(&world.choices),
            probability: world.probability,
        })
    }
}
