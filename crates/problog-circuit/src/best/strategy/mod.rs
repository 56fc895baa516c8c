//! The decisions of the greatest expected utility, as in Van den Broeck, Thon, van Otterlo and
//! De Raedt, *DTProbLog* (2010).
//!
//! Each independent part is compiled once, with its decisions as facts of probability 0 or 1. Where
//! each utility depends on few decisions they are tabulated and maximised one decision at a time.
//! Otherwise a local search finds a good strategy, and branch and bound proves or improves it.

mod bounded;
mod coverage;
mod local;
mod problem;
mod scopes;
mod tables;

use problog_ground::{Choice, GroundProgram, Literal};
use rustc_hash::FxHashMap;

use self::problem::Problem;
use crate::input::check_probabilities;
use crate::{CircuitError, Compiler, parts};

/// How to look for a strategy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// For the best there is.
    #[default]
    Exact,
    /// For one that no change of one decision improves, and for the best only where that is cheap.
    Local,
}

/// A strategy. See [`Compiler::best_strategy`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BestStrategy {
    /// Each decision that a utility or the evidence depends on, and the position of its outcome if it
    /// has one.
    pub decisions: Vec<(Choice, Option<usize>)>,
    /// Its expected utility, given the evidence.
    pub utility: f64,
    /// Whether it is known to be the best.
    pub is_optimal: bool,
}

impl Compiler<'_> {
    /// The strategy under which the sum of the utilities of the literals that hold is expected to be
    /// greatest. A decision of one outcome may be left; one of several takes exactly one. A strategy
    /// must leave the evidence possible.
    ///
    /// # Errors
    ///
    /// If none does, the utilities do not have a finite sum, a literal depends on a cycle through a
    /// negation, or a limit is reached.
    pub fn best_strategy(
        &self,
        program: &GroundProgram,
        decisions: &[Choice],
        utilities: &[(Literal, f64)],
        evidence: &[Literal],
        search: Search,
    ) -> Result<BestStrategy, CircuitError> {
        if !utilities.iter().map(|(_, worth)| worth.abs()).sum::<f64>().is_finite() {
            return Err(CircuitError::InvalidInput("the utilities are too large to add".into()));
        }
        let rewarded: Vec<Literal> = utilities.iter().map(|&(literal, _)| literal).collect();
        // A part could not name the atoms of a negative cycle.
        self.simplified(&program.with_open_probabilities(), &[&rewarded, evidence].concat())?;
        if evidence.contains(&Literal::FALSE) {
            return Err(CircuitError::InconsistentEvidence);
        }
        let mut worths = FxHashMap::from_iter([(Literal::TRUE, 0.0)]);
        utilities.iter().for_each(|&(literal, worth)| *worths.entry(literal).or_default() += worth);
        let mut is_decision = vec![false; program.choices().len()];
        for decision in decisions {
            let foreign =
                || CircuitError::InvalidInput("a decision is not one of this program".into());
            *is_decision.get_mut(decision.index()).ok_or_else(foreign)? = true;
        }
        check_probabilities(program, |choice| !is_decision[choice.index()])?;

        let utility = worths[&Literal::TRUE];
        let mut best = BestStrategy { decisions: Vec::new(), utility, is_optimal: true };
        for part in parts::split(program, &rewarded, evidence) {
            let origins = &part.origins;
            let is_own = |choice: &Choice| is_decision[origins.choices[choice.index()].index()];
            let decisions = part.program.choices().filter(is_own).collect();
            let worths = origins.queries.iter().map(|literal| worths[literal]).collect();
            let problem = Problem::new(self, &part, decisions, worths)?;
            let options = match (tables::solve(&problem, search)?, search) {
                (Some(options), _) => options,
                (None, Search::Exact) if coverage::applies(&problem) => {
                    coverage::solve(&problem, local::solve(&problem)?)?
                }
                (None, Search::Exact) => bounded::solve(self, &problem, local::solve(&problem)?)?,
                (None, Search::Local) => {
                    best.is_optimal = false;
                    local::solve(&problem)?.options
                }
            };
            best.utility += problem.utility(&options)?.ok_or(CircuitError::InconsistentEvidence)?;
            for (decision, option) in problem.decisions.iter().zip(options) {
                best.decisions
                    .push((origins.choices[decision.choice.index()], decision.outcome(option)));
            }
        }
        best.decisions.sort_unstable();
        Ok(best)
    }
}
