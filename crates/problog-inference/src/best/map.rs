//! The likeliest values of the queries together.

use problog_bdd::Scaled;
use problog_engine::{Error, Goal, Program};
use problog_syntax::Term;

use crate::Solver;
use crate::grounding::ground;
use crate::task::Task;

/// The maximum a posteriori values of some queries. See [`Solver::map`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Map {
    /// Each answer of the goals, and its value.
    pub queries: Vec<(Term, bool)>,
    /// The probability that they all have these values, given the evidence.
    pub probability: Scaled,
}

impl Solver {
    /// The truth values of the goals' answers that are likeliest together, given the program's
    /// evidence and summed over all else. It is exact, whatever the solver's method.
    ///
    /// ```
    /// use problog_engine::Program;
    /// use problog_inference::Solver;
    ///
    /// // Each is likelier false than true, and yet one of them holds.
    /// let mut program = Program::new();
    /// program.load("die.pl", "0.4::side(a); 0.35::side(b); 0.25::side(c).")?;
    /// let best = Solver::default().map(&program, &[program.goal("side(X)")?])?;
    /// assert!(best.queries[0].1 && (best.probability.to_f64() - 0.4).abs() < 1e-12);
    /// # Ok::<(), problog_engine::Error>(())
    /// ```
    pub fn map(&self, program: &Program, goals: &[Goal]) -> Result<Map, Error> {
        let evidence = program.evidence(&self.limits)?;
        let mut task = Task::new(self, program, &evidence);
        let grounding = ground(&mut task, goals, &[])?;
        let best = grounding.maximise(&mut task, |compiler| {
            let queries = grounding.query_literals();
            compiler.best_values(&grounding.program, &queries, &grounding.evidence)
        })?;
        Ok(Map { queries: grounding.valued_queries(best.queries), probability: best.probability })
    }
}
