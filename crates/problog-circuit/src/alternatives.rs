//! A value for each alternative of each choice of a program, in one array.

use std::ops::Range;

use problog_ground::{Choice, GroundProgram};

/// Where each choice's alternatives are. The last of them is that no outcome is chosen.
#[derive(Clone, Debug)]
pub(crate) struct Alternatives {
    bounds: Vec<usize>,
}

impl Alternatives {
    pub(crate) fn new(program: &GroundProgram) -> Self {
        let ends = program.choices().scan(0, |end, choice| {
            *end += program.outcomes(choice).len() + 1;
            Some(*end)
        });
        Self { bounds: std::iter::once(0).chain(ends).collect() }
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds[self.bounds.len() - 1]
    }

    pub(crate) fn of(&self, choice: Choice) -> Range<usize> {
        self.bounds[choice.index()]..self.bounds[choice.index() + 1]
    }

    /// Those of some choices, one choice after another.
    pub(crate) fn of_all(&self, choices: &[Choice]) -> impl Iterator<Item = usize> {
        choices.iter().flat_map(|&choice| self.of(choice))
    }
}

/// The probability of each alternative of some choices.
pub(crate) fn masses(program: &GroundProgram, choices: &[Choice]) -> Vec<f64> {
    let of = |&choice: &Choice| {
        program.probabilities(choice).iter().copied().chain([program.rest(choice)])
    };
    choices.iter().flat_map(of).collect()
}
