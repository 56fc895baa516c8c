//! Counting work, so that an attempt can be given up at the same point in every run.

use problog_bdd::BddError;
use problog_circuit::CircuitError;

const STEPS_BETWEEN_POLLS: usize = 1 << 13;

/// Why an attempt ended early.
#[derive(Debug)]
pub(super) enum Stop {
    OverBudget,
    Interrupted,
}

impl From<Stop> for CircuitError {
    fn from(stop: Stop) -> Self {
        Self::Diagram(match stop {
            Stop::OverBudget => BddError::OutOfMemory,
            Stop::Interrupted => BddError::Interrupted,
        })
    }
}

pub(super) struct Meter<'a> {
    should_stop: &'a dyn Fn() -> bool,
    budget: usize,
    steps: usize,
    next_poll: usize,
}

impl<'a> Meter<'a> {
    pub(super) fn new(should_stop: &'a dyn Fn() -> bool, budget: usize) -> Self {
        Self { should_stop, budget, steps: 0, next_poll: 0 }
    }

    pub(super) fn unlimited(should_stop: &'a dyn Fn() -> bool) -> Self {
        Self::new(should_stop, usize::MAX)
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps >= self.next_poll {
            self.next_poll = self.steps.saturating_add(STEPS_BETWEEN_POLLS);
            if (self.should_stop)() {
                return Err(Stop::Interrupted);
            }
        }
        if self.steps > self.budget { Err(Stop::OverBudget) } else { Ok(()) }
    }
}
