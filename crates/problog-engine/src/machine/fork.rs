//! Running a changed copy of a program, with the choices numbered as a machine has them.

use std::sync::Arc;

use super::Machine;
use super::groundings::Groundings;
use crate::limits::Limits;
use crate::observer::{ChoiceId, Observer};
use crate::program::Program;

/// A copy of a program that knows the choices which one machine has met, by the same numbers.
#[derive(Clone)]
pub struct Fork {
    pub(super) program: Program,
    pub(super) groundings: Groundings,
}

impl Fork {
    /// A machine's program, with the choices that it has met so far.
    pub fn of<O>(machine: &Machine<O>) -> Self {
        let mut program = machine.program.clone();
        program.pool = machine.context.heap.pool.clone();
        Self { program, groundings: machine.groundings.clone() }
    }

    /// Changes the probability of a choice.
    pub fn set_probability(&mut self, choice: ChoiceId, probability: f64) {
        if let Some(grounding) = self.groundings.get_mut(choice) {
            grounding.choice.probability = probability;
            return;
        }
        let definitions = Arc::make_mut(&mut self.program.definitions);
        let number = definitions.first_choices.partition_point(|&first| first <= choice) - 1;
        if let Some(table) = definitions.tables.get_mut(number) {
            let row = choice - definitions.first_choices[number];
            Arc::make_mut(table).set_probability(row as usize, probability);
        }
    }

    /// As [`Machine::new`].
    pub fn machine<O: Observer>(&self, observer: O, limits: &Limits) -> Machine<'_, O> {
        let mut machine = Machine::new(&self.program, observer, limits);
        machine.groundings = self.groundings.clone();
        machine
    }
}
