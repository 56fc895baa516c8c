//! A search without tables would go round a cycle through a negation until the memory is full. A short
//! grounding names the cycle instead.

use problog_engine::{Error, ErrorKind, Goal, Grounder, internal};

use crate::Strategy;
use crate::predicates::without_nested_inference;
use crate::recorder::muted;
use crate::task::Task;

/// The steps that looking for a cycle may take, if the text has one and if it does not.
const WORK_IF_WRITTEN: u64 = 1 << 20;
const WORK_IF_HIDDEN: u64 = 1 << 16;

impl Task<'_> {
    /// The solver's strategy, unless that is a search and the goals meet a cycle that the text shows.
    pub(crate) fn strategy<'g>(&self, goals: impl IntoIterator<Item = &'g Goal>) -> Strategy {
        let is_endless = self.solver.strategy == Strategy::Sld
            && internal::recurses_through_negation(self.program)
            && (self.cycle(goals, WORK_IF_WRITTEN))
                .is_some_and(|error| error.kind() == ErrorKind::NegativeCycle);
        if is_endless { Strategy::Tabled } else { self.solver.strategy }
    }

    /// The cycle that a search has filled the memory with, as through `call/1` or `findall/3`.
    pub(crate) fn cycle_behind<'g>(
        &self,
        error: &Error,
        goals: impl IntoIterator<Item = &'g Goal>,
    ) -> Option<Error> {
        (error.kind() == ErrorKind::OutOfMemory).then(|| self.cycle(goals, WORK_IF_HIDDEN))?
    }

    fn cycle<'g>(&self, goals: impl IntoIterator<Item = &'g Goal>, work: u64) -> Option<Error> {
        // Inference within the goals would look for cycles too, and double the work at each depth.
        let program = muted(&without_nested_inference(self.program));
        let mut grounder = Grounder::within(&program, &self.solver.limits, work);
        let mut fault = |goal: &Goal| grounder.ground(goal).err();
        let in_evidence = self.evidence.iter().find_map(|evidence| fault(&evidence.goal));
        in_evidence.or_else(|| goals.into_iter().find_map(fault)).filter(|error| {
            matches!(error.kind(), ErrorKind::NegativeCycle | ErrorKind::IndirectCallCycle)
        })
    }
}
