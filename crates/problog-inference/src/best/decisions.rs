//! Decisions, `?::d`, and the `utility/2` that they are to maximise.

use problog_circuit::Search;
use problog_engine::internal::Instance;
use problog_engine::{Error, ErrorKind, Goal, Location, Program};
use problog_ground::{Choice, Literal};
use problog_syntax::{Kind, Term, TermBuilder};
use rustc_hash::FxHashSet;

use crate::answers::subsumes;
use crate::grounding::{Grounding, ground};
use crate::task::Task;
use crate::{Fact, Solver};

/// A strategy. See [`Solver::decide`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decisions {
    /// Each decision that a utility or the evidence depends on, and whether it is taken.
    pub decisions: Vec<(Fact, bool)>,
    /// The expected utility of that, given the evidence.
    pub utility: f64,
    /// Whether it is known to be the greatest, as it always is after an exact search.
    pub is_optimal: bool,
}

impl Solver {
    /// The decisions under which the expected utility is greatest. In each world, every distinct
    /// `utility(Goal, Value)` whose goal holds adds its value. Of `?::a; ?::b` exactly one is taken.
    ///
    /// ```
    /// use problog_engine::Program;
    /// use problog_inference::{Search, Solver};
    ///
    /// let mut program = Program::new();
    /// program.load("rain.pl", r"0.3::rain. ?::umbrella. wet :- rain, \+ umbrella.
    ///     utility(wet, -10). utility(umbrella, -2).")?;
    /// let best = Solver::default().decide(&program, Search::Exact)?;
    /// assert!(best.decisions[0].1 && best.utility == -2.0);
    /// # Ok::<(), problog_engine::Error>(())
    /// ```
    pub fn decide(&self, program: &Program, search: Search) -> Result<Decisions, Error> {
        let program = &program.with_open_labels();
        let evidence = program.evidence(&self.limits)?;
        let statements = program.statements("utility", 2, &self.limits)?;
        let goals: Vec<Goal> = statements.iter().map(earning).collect();
        let mut task = Task::new(self, program, &evidence);
        let grounding = ground(&mut task, &goals, &[])?;
        let (decisions, utilities) = (decisions(&grounding)?, utilities(&grounding, &goals)?);
        let best = grounding.maximise(&mut task, |compiler| {
            let Grounding { program, evidence, .. } = &grounding;
            compiler.best_strategy(program, &decisions, &utilities, evidence, search)
        })?;
        let decisions = grounding.valued_facts(&best.decisions);
        Ok(Decisions { decisions, utility: best.utility, is_optimal: best.is_optimal })
    }
}

/// For `utility(Goal, Value)`, the goal `(utility(Goal, Value), Goal), Worth is Value`. The
/// statement itself may be uncertain.
fn earning((statement, location): &(Term, Option<Location>)) -> Goal {
    let mut builder = TermBuilder::default();
    builder.term(statement.root());
    statement.root().argument(0).into_iter().for_each(|goal| builder.term(goal));
    builder.compound(",", 2);
    builder.variable(statement.variable_count(), None);
    statement.root().argument(1).into_iter().for_each(|value| builder.term(value));
    builder.compound("is", 2);
    builder.compound(",", 2);
    Goal::new(builder.finish()).located(location.clone())
}

/// What each distinct answer of the goals that [`earning`] made is worth.
fn utilities(grounding: &Grounding, goals: &[Goal]) -> Result<Vec<(Literal, f64)>, Error> {
    let mut seen = FxHashSet::default();
    let possible = grounding.queries.iter().filter(|(_, literal)| *literal != Literal::FALSE);
    let valued = |(answer, literal): &(Term, Literal)| {
        let worth = answer.root().argument(1).and_then(|sum| sum.argument(0));
        let worth = match worth.map(|worth| worth.kind()) {
            Some(Kind::Integer(worth)) => Some(worth as f64),
            Some(Kind::Float(worth)) => Some(worth),
            Some(Kind::BigInteger(worth)) => worth.to_string().parse().ok(),
            _ => None,
        };
        worth.filter(|worth| worth.is_finite()).map(|worth| (*literal, worth)).ok_or_else(|| {
            let statement = answer.root().argument(0).and_then(|both| both.argument(0));
            let message = format!("{} has no finite value", statement.unwrap_or(answer.root()));
            let goal = goals.iter().find(|goal| subsumes(goal.term(), answer));
            Error::new(ErrorKind::InvalidValue, message).at(goal.and_then(Goal::location))
        })
    };
    possible.filter(|(answer, _)| seen.insert(answer)).map(valued).collect()
}

/// The choices whose labels are `?`. Every other label must have a number.
fn decisions(grounding: &Grounding) -> Result<Vec<Choice>, Error> {
    let mut decisions = Vec::new();
    for (choice, Instance { labels, location, .. }) in
        grounding.program.choices().zip(&grounding.clauses)
    {
        let refuse = |message: &str, help: &str| {
            Err(Error::new(ErrorKind::InvalidValue, message).with_help(help).at(location.as_ref()))
        };
        match labels.iter().filter(|label| label.root().functor() == Some(("?", 0))).count() {
            0 if labels.iter().all(|label| label.root().is_ground()) => {}
            0 => return refuse("this probability is yet to be learnt", "use `problog lfi` first"),
            count if count == labels.len() => decisions.push(choice),
            _ => {
                let help = "make every head a decision, or give each a probability";
                return refuse("this disjunction mixes decisions with probabilities", help);
            }
        }
    }
    Ok(decisions)
}
