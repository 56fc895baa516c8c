//! The explanation probability: the most likely proof, by branch and bound.
//!
//! Of equally likely proofs the shortest wins, so a fact of probability 1 is there only if needed.

use problog_engine::{ChoiceId, Error, Goal};

use crate::Estimate;
use crate::answers::Answers;
use crate::task::Task;
use crate::threshold::{Deepening, Threshold, tolerance};

struct Proof {
    cost: f64,
    facts: Vec<ChoiceId>,
}

impl Proof {
    fn loses_to(&self, cost: f64, length: usize) -> bool {
        let ties = (cost - self.cost).abs() <= tolerance(cost);
        if ties { length < self.facts.len() } else { cost < self.cost }
    }
}

pub(crate) fn solve(task: &mut Task, goal: &Goal) -> Result<(), Error> {
    let has_one_answer = goal.has_one_answer();
    let mut machine = task.machine(goal, Threshold::new())?;
    let mut deepening = Deepening::new(has_one_answer);
    let mut best: Answers<Option<Proof>> = Answers::default();
    loop {
        task.statistics.rounds += 1;
        machine.observer().begin_round(deepening.cost);
        task.search(&mut machine, |machine, answer| {
            let (cost, length) = (Threshold::proof_cost(machine), machine.proof().len());
            let best = best.entry(answer);
            if cost.is_finite() && best.as_ref().is_none_or(|best| best.loses_to(cost, length)) {
                *best = Some(Proof { cost, facts: machine.proof().to_vec() });
                if has_one_answer && cost <= deepening.cost {
                    machine.observer().allow(cost, length.saturating_sub(1));
                }
            }
        })?;
        let cheapest_stopped = machine.observer().cheapest_stopped;
        let best_cost = best.first_mut().and_then(|best| Some(best.as_ref()?.cost));
        if best_cost.unwrap_or(f64::INFINITY) <= cheapest_stopped.max(deepening.cost) {
            break;
        }
        deepening.deepen(&mut machine);
    }
    for (query, proof) in best.into_terms(&mut machine, goal)? {
        let Some(Proof { facts, .. }) = proof else {
            task.estimates.push(Estimate::from_proofs(query, 0.0, 0));
            continue;
        };
        let probability = facts.iter().map(|&fact| machine.choice_probability(fact)).product();
        let explanation =
            facts.iter().map(|&fact| machine.choice_term(fact)).collect::<Result<_, _>>()?;
        let estimate = Estimate::from_proofs(query, probability, 1);
        task.estimates.push(Estimate { explanation: Some(explanation), ..estimate });
    }
    Ok(())
}
