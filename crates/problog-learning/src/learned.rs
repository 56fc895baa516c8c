//! What learning gives back.

use std::fmt;

use problog_engine::{Location, Program};
use problog_syntax::{Operators, Term};

use crate::clause::substitute;
use crate::parameters::{Distribution, Parameters};

/// One learned probability. It is displayed as its label and head, such as `t(_,mon)::open(mon)`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// The label, with the values of the variables that tell its instances apart.
    pub label: Term,
    /// The head, with the same values.
    pub head: Term,
    /// What was learned.
    pub probability: f64,
    /// Whether any example depends on it. If none does, it has not been learned.
    pub is_reached: bool,
    /// Where its clause was written.
    pub location: Option<Location>,
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}::{}", self.label, self.head)
    }
}

/// The result of learning. [`Self::text`] gives it as a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Learned {
    /// By clause, then by head, and then by instance.
    pub parameters: Vec<Parameter>,
    /// The log-likelihood of the examples, or their mean squared error, under those parameters.
    pub score: f64,
    /// The mean squared error of the test examples, if there are any.
    pub test_score: Option<f64>,
    /// How many iterations were made.
    pub iterations: usize,
    /// Whether it stopped for lack of improvement, and not at the most iterations.
    pub has_converged: bool,
    /// For how many examples the search for the k best proofs gave up with fewer.
    pub short_searches: usize,
    pub(crate) state: Parameters,
    pub(crate) operators: Operators,
    /// The clauses that learning added to the program.
    pub(crate) additions: String,
}

/// How the iterations ended.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ending {
    pub score: f64,
    pub iterations: usize,
    pub has_converged: bool,
    pub short_searches: usize,
}

impl Learned {
    pub(crate) fn new(program: &Program, mut state: Parameters, ending: Ending) -> Self {
        state.distributions.sort_by_key(|distribution| distribution.clause);
        let mut parameters = Vec::new();
        for instances in state.distributions.chunk_by(|a, b| a.clause == b.clause) {
            let clause = &state.clauses[instances[0].clause];
            let heads = clause.heads();
            let bindings: Vec<_> =
                instances.iter().map(|one| clause.bindings(&one.labels)).collect();
            for (head, &(label, atom)) in heads.iter().enumerate() {
                let of_instance = |(instance, bindings): (&Distribution, _)| {
                    let slot = instance.slots.start + instance.heads.binary_search(&head).ok()?;
                    Some(Parameter {
                        label: substitute(label, bindings),
                        head: substitute(atom, bindings),
                        probability: state.values[slot],
                        is_reached: instance.is_reached,
                        location: clause.location.clone(),
                    })
                };
                parameters.extend(instances.iter().zip(&bindings).filter_map(of_instance));
            }
        }
        let Ending { score, iterations, has_converged, short_searches } = ending;
        let (operators, additions) = (program.operators().clone(), String::new());
        let test_score = None;
        Self {
            parameters,
            score,
            test_score,
            iterations,
            has_converged,
            short_searches,
            state,
            operators,
            additions,
        }
    }
}
