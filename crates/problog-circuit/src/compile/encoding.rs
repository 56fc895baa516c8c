//! Choices as Boolean variables, and diagrams over those as gates.
//!
//! The alternatives of a choice are the leaves of a balanced tree, with a variable at each fork. A
//! function never depends on a fork that is not on the way to the alternative taken. So a path of
//! its diagram leaves the tree at some branch, and is weighed there by all that the branch holds.

use problog_bdd::{Diagram, Link};
use problog_ground::{Choice, GroundProgram, Outcome};
use rustc_hash::FxHashMap;

use super::{Diagrams, Function, Gate};
use crate::circuit::{Circuit, ONE, Wire, ZERO};
use crate::error::Stop;

/// One side of a fork.
#[derive(Clone, Copy)]
struct Branch {
    /// The variable of its own first fork, if it has several alternatives.
    fork: Option<u32>,
    /// The sum of their weights.
    weight: Wire,
}

/// The variables of some choices.
#[derive(Default)]
pub(crate) struct Encoding {
    /// The first variable of each choice, and its number of alternatives.
    trees: FxHashMap<Choice, (usize, usize)>,
    /// For each variable, where it leads if it is false and if it is true.
    forks: Vec<[Branch; 2]>,
}

impl Encoding {
    /// Gives variables to the choices in this order, ignoring repeats.
    pub(crate) fn new(
        program: &GroundProgram,
        choices: impl IntoIterator<Item = Choice>,
        circuit: &mut Circuit,
    ) -> Self {
        let mut encoding = Self::default();
        for choice in choices {
            if encoding.trees.contains_key(&choice) {
                continue;
            }
            let count = program.outcomes(choice).len() + usize::from(program.rest(choice) > 0.0);
            encoding.trees.insert(choice, (encoding.forks.len(), count));
            if count > 1 {
                encoding.add_fork(circuit.alternative(choice, 0), count, circuit);
            }
        }
        encoding
    }

    /// A fork comes before the forks of its first half, which is taken when its variable is true.
    fn add_fork(&mut self, first: Wire, count: usize, circuit: &mut Circuit) -> [Branch; 2] {
        let fork = self.forks.len();
        self.forks.push([Branch { fork: None, weight: ZERO }; 2]);
        let half = count / 2;
        let [high, low] =
            [(first, half), (first + half as Wire, count - half)].map(|(first, count)| {
                if count == 1 {
                    return Branch { fork: None, weight: first };
                }
                let fork = Some(self.forks.len() as u32);
                let [low, high] = self.add_fork(first, count, circuit);
                Branch { fork, weight: circuit.sum(low.weight, high.weight) }
            });
        self.forks[fork] = [low, high];
        [low, high]
    }

    /// The function that is true when this outcome is chosen.
    pub(super) fn function(&self, outcome: Outcome, diagrams: &Diagrams) -> Result<Function, Stop> {
        let (mut fork, mut leaves) = self.trees[&outcome.choice];
        let mut position = outcome.position;
        let mut path = Function::Constant(true);
        while leaves > 1 {
            let half = leaves / 2;
            let mut turn = diagrams.variable(fork as u32, self.forks.len())?;
            if position < half {
                (fork, leaves) = (fork + 1, half);
            } else {
                (fork, leaves, position) = (fork + half, leaves - half, position - half);
                turn = diagrams.not(&turn)?;
            }
            path = diagrams.join(Gate::And, &path, &turn)?;
        }
        Ok(path)
    }

    /// Adds gates for the probability of a function.
    pub(crate) fn record(&self, function: &Function, circuit: &mut Circuit) -> Result<Wire, Stop> {
        Ok(match function.export()? {
            Some(diagram) => self.record_diagram(&diagram, circuit),
            None if function.is(true) => ONE,
            None => ZERO,
        })
    }

    fn record_diagram(&self, diagram: &Diagram, circuit: &mut Circuit) -> Wire {
        let decisions = diagram.decisions();
        let mut wires: Vec<Wire> = Vec::with_capacity(decisions.len());
        let follow = |link: Link, branch: Branch, wires: &[Wire]| match link {
            Link::False => [ZERO, ZERO],
            Link::True => [branch.weight, ONE],
            Link::Decision(next) => {
                let stays_in_tree = branch.fork == Some(decisions[next as usize].variable);
                [if stays_in_tree { ONE } else { branch.weight }, wires[next as usize]]
            }
        };
        for decision in decisions {
            let [low, high] = self.forks[decision.variable as usize];
            wires.push(
                circuit
                    .gate(follow(decision.low, low, &wires), follow(decision.high, high, &wires)),
            );
        }
        let [weight, rest] = follow(diagram.root(), Branch { fork: None, weight: ONE }, &wires);
        circuit.product(weight, rest)
    }
}
