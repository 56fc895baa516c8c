//! A strategy that no change of one decision improves.
//!
//! The expected utility is linear in each decision that the evidence does not depend on, so one
//! gradient gives what every such change would bring.

use super::problem::{Problem, beats};
use crate::scatter::scatter;
use crate::{CircuitError, Setting};

/// The search starts from the first options, from the last, and from so many random strategies.
const RANDOM_STARTS: u64 = 6;

pub(super) struct Candidate {
    pub options: Vec<usize>,
    pub utility: f64,
}

/// A decision, another option for it, and what that would add.
type Change = (usize, usize, f64);

pub(super) fn solve(problem: &Problem) -> Result<Candidate, CircuitError> {
    let from = |start: u64| {
        let wishes = problem.decisions.iter().zip(0..).map(|(decision, number)| match start {
            0 => 0,
            1 => decision.options() - 1,
            _ => (scatter(start << 32 | number) % decision.options() as u64) as usize,
        });
        climb(problem, possible_near(problem, wishes.collect())?)
    };
    (1..RANDOM_STARTS + 2).try_fold(from(0)?, |best, start| {
        from(start).map(|other| if beats(other.utility, best.utility) { other } else { best })
    })
}

/// Keeps each option in turn, unless no choice of the later ones would make the evidence possible.
fn possible_near(problem: &Problem, mut options: Vec<usize>) -> Result<Candidate, CircuitError> {
    if let Some(utility) = problem.utility(&options)? {
        return Ok(Candidate { options, utility });
    }
    let mut probabilities = problem.model.probabilities().to_vec();
    for decision in &problem.decisions {
        probabilities[decision.facts.clone()].fill(1.0 / decision.options() as f64);
    }
    let decisions = problem.decisions.iter().zip(&mut options);
    for (decision, option) in decisions.filter(|(decision, _)| decision.is_observed) {
        for _ in 0..decision.options() {
            decision.take(*option, &mut probabilities);
            if problem.gains(&problem.model, &probabilities)?.is_some() {
                break;
            }
            *option = (*option + 1) % decision.options();
        }
    }
    let utility = problem.utility(&options)?.ok_or(CircuitError::InconsistentEvidence)?;
    Ok(Candidate { options, utility })
}

/// Makes the best few changes at once: twice as many after a success, half after a failure.
fn climb(problem: &Problem, mut current: Candidate) -> Result<Candidate, CircuitError> {
    let mut stride = 1;
    loop {
        let mut changes = changes(problem, &current)?;
        changes.retain(|&(_, _, gain)| beats(gain, 0.0));
        changes.sort_by(|left, right| right.2.total_cmp(&left.2));
        stride = changes.len().min(stride);
        current = loop {
            if stride == 0 {
                return Ok(current);
            }
            let mut options = current.options.clone();
            changes[..stride].iter().for_each(|&(decision, option, _)| options[decision] = option);
            match problem.utility(&options)? {
                Some(utility) if utility > current.utility => break Candidate { options, utility },
                _ => stride /= 2,
            }
        };
        stride *= 2;
    }
}

/// The best other option of each decision. One that makes the evidence impossible adds minus infinity.
pub(super) fn changes(problem: &Problem, from: &Candidate) -> Result<Vec<Change>, CircuitError> {
    let probabilities = problem.probabilities(&from.options);
    let slopes = problem.model.weighted_gradient(&problem.worths, Setting::new(&probabilities));
    // A derivative overflows only for a fact behind tiny evidence, and then each change is tried.
    let slopes = slopes.ok().map(|gradient| gradient.facts);
    let (mut changes, mut options) = (Vec::new(), from.options.clone());
    for (number, (decision, &taken)) in problem.decisions.iter().zip(&from.options).enumerate() {
        let mut best = (number, taken, f64::NEG_INFINITY);
        for option in (0..decision.options()).filter(|&option| option != taken) {
            options[number] = option;
            let gain = match &slopes {
                Some(slopes) if !decision.is_observed => {
                    let own = &slopes[decision.facts.clone()];
                    let slope = |option| decision.outcome(option).map_or(0.0, |at| own[at]);
                    slope(option) - slope(taken)
                }
                _ => problem.utility(&options)?.unwrap_or(f64::NEG_INFINITY) - from.utility,
            };
            best = if gain > best.2 { (number, option, gain) } else { best };
        }
        options[number] = taken;
        changes.push(best);
    }
    Ok(changes)
}
