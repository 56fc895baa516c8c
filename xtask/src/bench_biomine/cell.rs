//! One cell of a table: what is asked, and what each system made of it.

use super::job::Job;
use super::measurement::{Measurement, Outcome};
use super::paper::Figures;

#[derive(Clone)]
pub(super) struct Cell {
    pub job: Job,
    pub ours: Measurement,
    pub two_threads: Option<Measurement>,
    pub swi_prolog: Option<Measurement>,
    pub plain: Measurement,
    /// Whether our bounds, if we have any, hold a sampled estimate.
    pub are_bounds_confirmed: Option<bool>,
    pub paper: Option<Figures>,
}

impl Cell {
    /// Whether the others found as many proofs as we did, or a compatible estimate.
    pub(super) fn agrees(&self) -> bool {
        let others = [self.two_threads, self.swi_prolog, Some(self.plain)];
        self.are_bounds_confirmed != Some(false)
            && !others.iter().flatten().any(|other| self.ours.contradicts(other))
    }

    /// The plain search's time for a sample over ours.
    pub(super) fn speed_up_over_plain(&self) -> Option<f64> {
        Some(self.plain.time_per_sample? / self.ours.time_per_sample?)
    }

    /// SWI-Prolog's time over ours. For a search that only we finished, the least it can be; for
    /// one that only SWI-Prolog finished, the most.
    pub(super) fn speed_up(&self) -> Option<f64> {
        let theirs = self.swi_prolog?;
        if self.job.is_sampled() {
            return Some(theirs.time_per_sample? / self.ours.time_per_sample?);
        }
        let outcomes = [self.ours.outcome, theirs.outcome];
        (outcomes.contains(&Outcome::Finished) && !outcomes.contains(&Outcome::NotRun))
            .then(|| theirs.search_time / self.ours.search_time)
    }
}
