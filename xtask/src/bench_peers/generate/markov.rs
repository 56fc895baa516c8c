//! A hidden Markov chain, observed and queried at every step.

use super::model::{Model, Variant, choice, distribution};
use crate::random::Random;

const STATES: usize = 3;
const SYMBOLS: usize = 3;

type Belief = [f64; STATES];

struct Chain {
    start: Vec<f64>,
    transitions: [Vec<f64>; STATES],
    emissions: [Vec<f64>; STATES],
}

pub(super) fn chain(steps: usize, _: Variant, random: &mut Random) -> Model {
    let chain = Chain {
        start: distribution(random, STATES),
        transitions: std::array::from_fn(|_| distribution(random, STATES)),
        emissions: std::array::from_fn(|_| distribution(random, SYMBOLS)),
    };
    let seen: Vec<usize> = (0..steps).map(|_| random.below(SYMBOLS)).collect();
    let mut clauses = vec![choice(&chain.start, |state| format!("state(t0,s{state})"))];
    for state in 0..STATES {
        let moves = choice(&chain.transitions[state], |next| format!("state(T,s{next})"));
        let shows = choice(&chain.emissions[state], |symbol| format!("shows(T,o{symbol})"));
        clauses.push(format!("{moves} :- next(S,T), state(S,s{state})"));
        clauses.push(format!("{shows} :- state(T,s{state})"));
    }
    clauses.extend((1..steps).map(|step| format!("next(t{},t{step})", step - 1)));
    clauses.extend(seen.iter().enumerate().map(|(t, o)| format!("evidence(shows(t{t},o{o}))")));
    let beliefs = chain.smoothed(&seen).into_iter().enumerate();
    let queries = beliefs.map(|(step, belief)| (format!("state(t{step},s0)"), Some(belief[0])));
    Model { clauses, queries: queries.collect() }
}

impl Chain {
    /// The forward-backward algorithm.
    fn smoothed(&self, seen: &[usize]) -> Vec<Belief> {
        let mut beliefs: Vec<Belief> = Vec::new();
        for &symbol in seen {
            let prior = |state: usize| match beliefs.last() {
                Some(last) => (0..STATES).map(|s| last[s] * self.transitions[s][state]).sum(),
                None => self.start[state],
            };
            beliefs.push(normalised(|state| prior(state) * self.emissions[state][symbol]));
        }
        let mut future = [1.0; STATES];
        for (belief, &symbol) in beliefs.iter_mut().zip(seen).rev() {
            *belief = normalised(|state| belief[state] * future[state]);
            let onward = |next: usize| self.emissions[next][symbol] * future[next];
            future = normalised(|s| (0..STATES).map(|n| self.transitions[s][n] * onward(n)).sum());
        }
        beliefs
    }
}

fn normalised(weight: impl Fn(usize) -> f64) -> Belief {
    let weights: Belief = std::array::from_fn(weight);
    let total: f64 = weights.iter().sum();
    weights.map(|weight| weight / total)
}
