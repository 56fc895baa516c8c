//! Compiling once, and asking many times.

mod build;
mod duals;
mod gradients;
mod labels;
mod lanes;
mod probabilities;
mod usage;
mod worlds;

use std::ops::Range;

use problog_bdd::{Limits, Scaled};

pub use self::usage::Usage;
pub use self::worlds::Worlds;
use crate::CircuitError;
use crate::alternatives::Alternatives;
use crate::jobs::Piece;

/// A compiled program, which takes new probabilities and observations. See [`Compiler::compile`].
///
/// Its *facts* are the outcomes of the program's choices, in the order of their atoms.
///
/// ```
/// use problog_bdd::{Limits, backends};
/// use problog_circuit::{Compiler, Setting};
/// use problog_ground::{GroundProgram, Literal};
///
/// // 0.1::burglary.  0.2::earthquake.  alarm :- burglary.  alarm :- earthquake.
/// let mut program = GroundProgram::new();
/// let [burglary, earthquake] = [0.1, 0.2].map(|probability| {
///     let fact = program.add_choice(&[probability]);
///     Literal::from(program.outcomes(fact).next().unwrap())
/// });
/// let alarm = program.add_atom();
/// program.add_rule(alarm, &[burglary]);
/// program.add_rule(alarm, &[earthquake]);
///
/// # for backend in backends() {
/// let limits = Limits::default();
/// let model = Compiler::new(&*backend, &limits).compile(&program, &[burglary], &[], &[alarm.into()])?;
/// let setting = Setting::new(&[0.5, 0.5]).observing(&[Some(true)]);
/// assert!((model.evaluate(setting)?.queries[0] - 2.0 / 3.0).abs() < 1e-12);
/// assert!((model.gradient(0, setting)?.facts[1] + 4.0 / 9.0).abs() < 1e-12);
/// # }
/// # Ok::<(), problog_circuit::CircuitError>(())
/// ```
///
/// [`Compiler::compile`]: crate::Compiler::compile
#[derive(Clone, Debug)]
pub struct Model {
    /// The probability of each fact as it was written.
    probabilities: Vec<f64>,
    /// The program's choices, and then one for each observable literal.
    choices: Vec<Source>,
    observables: usize,
    /// For each fact, and then each observation, the alternative that it is or is part of.
    targets: Vec<Option<usize>>,
    /// Those of the simplified program.
    alternatives: Alternatives,
    pieces: Vec<Piece>,
    /// Whether each piece is the one that gives the probability of its part's evidence.
    weighs_evidence: Vec<bool>,
    queries: Vec<Answer>,
    is_impossible: bool,
    limits: Limits,
}

/// A choice of the program as it was given.
#[derive(Clone, Debug)]
struct Source {
    outcomes: Range<usize>,
    /// The alternative that choosing none of them is or is part of, unless nothing depends on it.
    rest: Option<usize>,
}

/// Where the answer to a query is.
#[derive(Clone, Copy, Debug)]
enum Answer {
    Constant(bool),
    /// A piece, and a position among its queries.
    Marked(usize, usize),
}

/// The inputs of one evaluation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Setting<'a> {
    /// One for each fact.
    pub probabilities: &'a [f64],
    /// One for each observable literal, or none at all.
    pub observations: &'a [Option<bool>],
}

impl<'a> Setting<'a> {
    /// A probability for each fact, and nothing observed. Those of one choice must sum to at most 1,
    /// give or take 1e-6.
    pub fn new(probabilities: &'a [f64]) -> Self {
        Self { probabilities, observations: &[] }
    }

    /// With, for each observable literal, whether it holds if that is known.
    #[must_use]
    pub fn observing(self, observations: &'a [Option<bool>]) -> Self {
        Self { observations, ..self }
    }
}

/// What a model gives for one setting.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Posterior {
    /// The probability of the evidence and the observations.
    pub evidence: Scaled,
    /// The probability of each query given those.
    pub queries: Vec<f64>,
}

/// A number, and its derivatives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gradient {
    /// The number.
    pub value: f64,
    /// Its derivative for the probability of each fact, where what a fact gains is taken from that of
    /// its choice having no outcome.
    pub facts: Vec<f64>,
}

/// What a model gives in a semiring.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Weights<V> {
    /// The weight of the worlds that agree with the evidence and the observations.
    pub evidence: V,
    /// The weight of those among them in which each query holds.
    pub queries: Vec<V>,
}

impl Model {
    /// The probability of each fact as it was compiled.
    pub fn probabilities(&self) -> &[f64] {
        &self.probabilities
    }

    /// Gives up evaluations at these limits. At first there are none.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Whether evaluating it takes a semiring that can negate.
    pub fn subtracts(&self) -> bool {
        self.pieces.iter().any(|piece| piece.circuit.subtracts())
    }

    /// About how many products one evaluation takes.
    pub fn operations(&self) -> f64 {
        self.pieces.iter().map(|piece| piece.circuit.operations()).sum()
    }

    fn own_choices(&self) -> &[Source] {
        &self.choices[..self.choices.len() - self.observables]
    }

    /// For each observable literal, the alternatives for its being seen to fail and to hold.
    pub(crate) fn observation_alternatives(&self) -> Vec<[usize; 2]> {
        let both = |source: &Source| {
            let first = source.outcomes.start;
            Some([self.targets[first]?, self.targets[first + 1]?])
        };
        self.choices[self.own_choices().len()..].iter().filter_map(both).collect()
    }

    /// For each observable literal, the alternative that stands for what is known of it.
    fn observed(
        &self,
        observations: &[Option<bool>],
    ) -> Result<impl Iterator<Item = usize>, CircuitError> {
        if !observations.is_empty() {
            require_length("observations", observations.len(), self.observables)?;
        }
        let known = observations.iter().copied().chain(std::iter::repeat(None));
        let sources = &self.choices[self.own_choices().len()..];
        Ok(sources.iter().zip(known).filter_map(|(source, known)| match known {
            Some(holds) => self.targets[source.outcomes.start + usize::from(holds)],
            None => source.rest,
        }))
    }
}

fn require_length(what: &str, given: usize, expected: usize) -> Result<(), CircuitError> {
    if given == expected {
        return Ok(());
    }
    Err(CircuitError::InvalidInput(format!("expected {expected} {what}, not {given}")))
}
