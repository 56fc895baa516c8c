//! The best strategy where decisions have diminishing returns, as in viral marketing.
//!
//! If no rule joins two literals that depend on decisions, then in each world an atom holds when any
//! one of some decisions is taken. Rewards for such atoms make the expected utility submodular: a
//! decision adds most with all open ones left, and least with all taken. That bounds the search far
//! more tightly than optimism does.

use super::local::{self, Candidate};
use super::problem::{Problem, beats};
use crate::CircuitError;
use crate::best::branching::{Branch, explore};

/// The bounds from both ends are mixed in so many proportions.
const MIXTURES: u8 = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Dependence {
    None,
    Decision,
    AnyOfSome,
    Other,
}

pub(super) fn applies(problem: &Problem) -> bool {
    let (part, program) = (problem.part, &problem.part.program);
    if problem.decisions.iter().any(|decision| decision.is_observed || decision.facts.len() > 1) {
        return false;
    }
    let mut kinds = vec![Dependence::None; program.atoms().len()];
    let outcomes = problem.decisions.iter().flat_map(|decision| program.outcomes(decision.choice));
    outcomes.for_each(|atom| kinds[atom.index()] = Dependence::Decision);
    for component in part.components.iter() {
        let mut inputs = component.iter().flat_map(|&atom| part.inputs(atom));
        if inputs.all(|input| kinds[input.index()] == Dependence::None) {
            continue;
        }
        component.iter().for_each(|atom| kinds[atom.index()] = Dependence::AnyOfSome);
        let is_linear = component.iter().flat_map(|&atom| program.rules(atom)).all(|body| {
            let mut dependent = body.iter().filter(|l| kinds[l.atom().index()] != Dependence::None);
            let first = dependent.next();
            first.is_none_or(|l| !l.is_negated() && kinds[l.atom().index()] != Dependence::Other)
                && dependent.next().is_none()
        });
        let kind = match (component, program.rules(component[0]).collect::<Vec<_>>().as_slice()) {
            // A name for one decision may carry its cost.
            ([_], [[only]]) if is_linear => kinds[only.atom().index()],
            _ if is_linear => Dependence::AnyOfSome,
            _ => Dependence::Other,
        };
        component.iter().for_each(|atom| kinds[atom.index()] = kind);
    }
    part.queries.iter().zip(&problem.worths).all(|(query, &worth)| {
        let is_reward = worth == 0.0 || (worth > 0.0) != query.is_negated();
        kinds[query.atom().index()]
            <= if is_reward { Dependence::AnyOfSome } else { Dependence::Decision }
    })
}

/// The utility with each open decision at `option`, and what changing each decision would add.
fn corner(
    problem: &Problem,
    partial: &[Option<usize>],
    option: usize,
    best: &mut Candidate,
) -> Result<(f64, Vec<f64>), CircuitError> {
    let options: Vec<usize> = partial.iter().map(|taken| taken.unwrap_or(option)).collect();
    let utility = problem.utility(&options)?.ok_or(CircuitError::InconsistentEvidence)?;
    let candidate = Candidate { options, utility };
    let gains = local::changes(problem, &candidate)?.into_iter().map(|change| change.2).collect();
    if beats(utility, best.utility) {
        *best = candidate;
    }
    Ok((utility, gains))
}

pub(super) fn solve(problem: &Problem, mut best: Candidate) -> Result<Vec<usize>, CircuitError> {
    let mut settled: Vec<Branch> = Vec::new();
    explore(problem.decisions.len(), problem.limits, |partial| {
        if !settled.is_empty() {
            return Ok(settled.pop());
        }
        let (none, taking) = corner(problem, partial, 0, &mut best)?;
        let (all, leaving) = corner(problem, partial, 1, &mut best)?;
        let open = || (0..partial.len()).filter(|&decision| partial[decision].is_none());
        let is_hopeful = (0..=MIXTURES).all(|step| {
            let share = f64::from(step) / f64::from(MIXTURES);
            let most = |at: usize| (share * taking[at]).max((1.0 - share) * leaving[at]);
            let bound = share * none + (1.0 - share) * all + open().map(most).sum::<f64>();
            beats(bound, best.utility)
        });
        if !is_hopeful {
            return Ok(None);
        }
        let is_settled = |&at: &usize| taking[at].min(leaving[at]) <= 0.0;
        settled
            .extend(open().filter(is_settled).map(|at| (at, vec![usize::from(taking[at] > 0.0)])));
        let swing = |&at: &usize| taking[at] + leaving[at];
        let widest = open().max_by(|a, b| swing(a).total_cmp(&swing(b)));
        Ok(settled.pop().or(widest.map(|at| (at, vec![best.options[at], 1 - best.options[at]]))))
    })?;
    Ok(best.options)
}
