//! Bayesian networks with evidence.

use super::model::{Model, Variant, choice, distribution};
use crate::random::Random;

/// Parents come from this many variables before their child, which bounds the treewidth.
const WINDOW: u32 = 7;
const MOST_PARENTS: usize = 3;
const MOST_VALUES: usize = 4;
/// A state has a digit for each variable of the window, with the latest lowest.
const STATES: usize = MOST_VALUES.pow(WINDOW);

struct Variable {
    /// How far back each parent is, and its number of values.
    parents: Vec<(usize, usize)>,
    /// A distribution for each choice of the parents' values, of which the first changes fastest.
    table: Vec<Vec<f64>>,
    observed: Option<usize>,
}

fn atom(variable: usize, value: usize) -> String {
    format!("v{variable}(s{value})")
}

/// Every seventh variable is observed, and so is the last. Every fifth of the others is queried.
pub(super) fn network(size: usize, _: Variant, random: &mut Random) -> Model {
    let mut variables: Vec<Variable> = Vec::new();
    for place in 0..size {
        let values = 2 + random.below(MOST_VALUES - 1);
        let earlier = variables.iter().rev().take(WINDOW as usize);
        let mut parents: Vec<_> = (1..).zip(earlier.map(|parent| parent.table[0].len())).collect();
        random.shuffle(&mut parents);
        parents.truncate(1 + random.below(MOST_PARENTS));
        let rows: usize = parents.iter().map(|parent| parent.1).product();
        let table = (0..rows).map(|_| distribution(random, values)).collect();
        let observed = (place % 7 == 6 || place == size - 1).then(|| random.below(values));
        variables.push(Variable { parents, table, observed });
    }
    let mut model = Model::default();
    for (place, (variable, marginal)) in variables.iter().zip(marginals(&variables)).enumerate() {
        model.clauses.extend(variable.clauses(place));
        match variable.observed {
            Some(value) => model.clauses.push(format!("evidence({})", atom(place, value))),
            None if place % 5 == 0 => model.queries.push((atom(place, 0), Some(marginal))),
            None => {}
        }
    }
    model
}

impl Variable {
    fn clauses(&self, place: usize) -> impl Iterator<Item = String> {
        self.table.iter().enumerate().map(move |(mut row, chances)| {
            let mut clause = choice(chances, |value| atom(place, value));
            for (position, &(distance, values)) in self.parents.iter().enumerate() {
                clause += if position == 0 { " :- " } else { ", " };
                clause += &atom(place - distance, row % values);
                row /= values;
            }
            clause
        })
    }

    /// The states that may follow one, with their probabilities.
    fn successors(&self, state: usize) -> impl Iterator<Item = (usize, f64)> {
        let digit = |distance: usize| state / MOST_VALUES.pow(distance as u32 - 1) % MOST_VALUES;
        let parents = self.parents.iter().rev();
        let row = parents.fold(0, |row, &(distance, values)| row * values + digit(distance));
        let values = self.table[row].iter().enumerate();
        let allowed = values.filter(|&(value, _)| self.observed.is_none_or(|seen| seen == value));
        allowed.map(move |(value, &chance)| (state * MOST_VALUES % STATES + value, chance))
    }
}

/// Each variable's chance of its first value, by a forward and a backward pass over the states.
fn marginals(variables: &[Variable]) -> Vec<f64> {
    let possible = |weights: &[f64]| (0..STATES).filter(|&s| weights[s] > 0.0).collect::<Vec<_>>();
    let mut forward = vec![vec![0.0; STATES]; variables.len() + 1];
    forward[0][0] = 1.0;
    for (place, variable) in variables.iter().enumerate() {
        for state in possible(&forward[place]) {
            for (next, chance) in variable.successors(state) {
                forward[place + 1][next] += forward[place][state] * chance;
            }
        }
    }
    let evidence: f64 = forward[variables.len()].iter().sum();
    let mut backward = vec![1.0; STATES];
    let mut marginals = vec![0.0; variables.len()];
    for (place, variable) in variables.iter().enumerate().rev() {
        let with_first_value = (0..STATES).step_by(MOST_VALUES);
        let joint: f64 = with_first_value.map(|s| forward[place + 1][s] * backward[s]).sum();
        marginals[place] = joint / evidence;
        let mut earlier = vec![0.0; STATES];
        for state in possible(&forward[place]) {
            earlier[state] = variable.successors(state).map(|(next, p)| p * backward[next]).sum();
        }
        backward = earlier;
    }
    marginals
}
