//! The best strategy by branch and bound.
//!
//! The bound is the utility in an optimistic program. There each atom has two copies, for whether it
//! may hold and whether it must, given the decisions so far. A reward is paid on the first copy and a
//! cost on the second.

use problog_ground::{Atom, GroundProgram, Literal};

use super::local::{self, Candidate};
use super::problem::{Problem, beats};
use crate::best::branching::explore;
use crate::{CircuitError, Compiler, Model};

/// The optimistic model may take this much, and so much more for each operation of the plain one.
const BYTES: usize = 16 << 20;
const BYTES_PER_OPERATION: f64 = 512.0;

/// Its facts are the part's, and then for each outcome of each decision whether it must and may hold.
fn optimistic_model(compiler: &Compiler, problem: &Problem) -> Result<Model, CircuitError> {
    let (part, mut program) = (problem.part, GroundProgram::new());
    let mut copies = vec![[Atom::TRUE; 2]; part.program.atoms().len()];
    for choice in part.program.choices() {
        let copy = program.add_choice(part.program.probabilities(choice));
        for (old, new) in part.program.outcomes(choice).zip(program.outcomes(copy)) {
            copies[old.index()] = [new; 2];
        }
    }
    for atom in problem.decisions.iter().flat_map(|decision| part.program.outcomes(decision.choice))
    {
        copies[atom.index()] = [(); 2].map(|()| {
            let fact = program.add_choice(&[0.5]);
            program.outcomes(fact).next().unwrap_or(Atom::TRUE)
        });
    }
    let copy = |copies: &[[Atom; 2]], literal: Literal, may: bool| {
        literal.with_atom(copies[literal.atom().index()][usize::from(may != literal.is_negated())])
    };
    let is_defined = |atom: Atom| atom != Atom::TRUE && part.program.outcome(atom).is_none();
    for component in part.components.iter().filter(|atoms| is_defined(atoms[0])) {
        let mut inputs = component.iter().flat_map(|&atom| part.inputs(atom));
        let is_decided = inputs.any(|input| copies[input.index()][0] != copies[input.index()][1]);
        for atom in component {
            let must = program.add_atom();
            copies[atom.index()] = [must, if is_decided { program.add_atom() } else { must }];
        }
        for (&atom, may) in component.iter().flat_map(|atom| [(atom, false), (atom, true)]) {
            for body in part.program.rules(atom).filter(|_| is_decided || !may) {
                let body: Vec<_> = body.iter().map(|&input| copy(&copies, input, may)).collect();
                program.add_rule(copies[atom.index()][usize::from(may)], &body);
            }
        }
    }
    let paid = part.queries.iter().zip(&problem.worths);
    let queries: Vec<_> = paid.map(|(&query, &worth)| copy(&copies, query, worth > 0.0)).collect();
    let evidence: Vec<_> = part.evidence.iter().map(|&seen| copy(&copies, seen, true)).collect();
    compiler.compile(&program, &queries, &evidence, &[])
}

fn optimistic_probabilities(problem: &Problem, partial: &[Option<usize>]) -> Vec<f64> {
    let mut probabilities = problem.model.probabilities().to_vec();
    for (decision, option) in problem.decisions.iter().zip(partial) {
        for position in 0..decision.facts.len() {
            let holds = option.map(|option| f64::from(decision.outcome(option) == Some(position)));
            probabilities.extend([holds.unwrap_or(0.0), holds.unwrap_or(1.0)]);
        }
    }
    probabilities
}

pub(super) fn solve(
    compiler: &Compiler,
    problem: &Problem,
    mut best: Candidate,
) -> Result<Vec<usize>, CircuitError> {
    let bytes = BYTES.saturating_add((BYTES_PER_OPERATION * problem.model.operations()) as usize);
    let optimistic = compiler.attempt(bytes, |within| optimistic_model(within, problem))?;
    let optimistic = optimistic.map(|model| model.limits(problem.limits.clone()));
    // There is no bound until the evidence is settled. After that, the weightiest decisions go first.
    let is_observed = |decision: usize| problem.decisions[decision].is_observed;
    let mut order = local::changes(problem, &best)?;
    order.sort_by(|a, b| is_observed(b.0).cmp(&is_observed(a.0)).then(a.2.total_cmp(&b.2)));

    explore(order.len(), problem.limits, |partial| {
        let Some(&(next, ..)) = order.iter().find(|change| partial[change.0].is_none()) else {
            let options: Vec<usize> = partial.iter().flatten().copied().collect();
            let utility = problem.utility(&options)?;
            if let Some(utility) = utility.filter(|&utility| beats(utility, best.utility)) {
                best = Candidate { options, utility };
            }
            return Ok(None);
        };
        if let Some(model) = &optimistic {
            let gains = problem.gains(model, &optimistic_probabilities(problem, partial))?;
            let is_hopeful =
                |gains: Vec<f64>| is_observed(next) || beats(gains.iter().sum(), best.utility);
            if !gains.is_some_and(is_hopeful) {
                return Ok(None);
            }
        }
        let (count, first) = (problem.decisions[next].options(), best.options[next]);
        Ok(Some((next, (first..count).chain(0..first).collect())))
    })?;
    Ok(best.options)
}
