//! A stream of exact samples of the queries, given the evidence.
//!
//! [`route`] chooses between the [`ground`] program, 512 worlds at a time, and the [`machine`] of
//! one world. Both reject the worlds that contradict the evidence. Where those are nearly all,
//! [`conditioning`] compiles the evidence, and its choices are drawn from the [`posterior`].

mod ahead;
mod conditioning;
mod frequencies;
mod ground;
mod machine;
mod posterior;
mod reach;
mod route;
mod sample;
#[cfg(test)]
mod tests;
mod world;

use std::hash::{BuildHasher, RandomState};

use problog_engine::{Error, Evidence, Goal, Program};

pub use self::frequencies::Frequencies;
use self::route::Route;
pub use self::sample::{Sample, Truth};
use crate::task::Task;
use crate::{Progress, Solver};

/// The settings of [`Solver::sample`].
#[derive(Clone, Debug, Default)]
pub struct Sampling {
    seed: Option<u64>,
    count: Option<u64>,
    lists_facts: bool,
    has_probability: bool,
    evidence: Option<Vec<Evidence>>,
}

impl Sampling {
    /// Picks the samples, which otherwise differ from run to run. They do not depend on the count,
    /// on the number of threads, or on whether facts and probabilities are asked for.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Ends the stream after this many samples. By default only a limit ends it.
    #[must_use]
    pub fn count(self, count: u64) -> Self {
        Self { count: Some(count), ..self }
    }

    /// Gives each sample its [facts](Sample::facts).
    #[must_use]
    pub fn with_facts(self) -> Self {
        Self { lists_facts: true, ..self }
    }

    /// Gives each sample its [probability](Sample::probability).
    #[must_use]
    pub fn with_probability(self) -> Self {
        Self { has_probability: true, ..self }
    }

    /// With this evidence in place of the program's.
    #[must_use]
    pub fn given(self, evidence: &[Evidence]) -> Self {
        Self { evidence: Some(evidence.to_vec()), ..self }
    }
}

/// What each way of drawing is told.
#[derive(Clone, Copy)]
struct Request {
    seed: u64,
    lists_facts: bool,
    has_probability: bool,
}

impl Request {
    /// For a pilot, whose samples nobody reads.
    fn bare(self) -> Self {
        Self { lists_facts: false, has_probability: false, ..self }
    }

    fn follows_choices(self) -> bool {
        self.lists_facts || self.has_probability
    }
}

/// Independent samples, made by [`Solver::sample`]. It borrows nothing, and keeps no sample that it
/// has given. An error, such as that of a limit, is its last item.
///
/// It draws some samples ahead. While the lower end of `size_hint` is above 0, `next` has an item
/// ready and does not wait.
pub struct Samples {
    solver: Solver,
    route: Route,
    given: u64,
    /// The count, or after an error the samples before it.
    end: u64,
}

impl Solver {
    /// Samples of the answers of the goals, each drawn exactly from the program's distribution given
    /// its evidence. The solver's method plays no part, but its strategy, threads and limits do.
    ///
    /// ```
    /// use problog_engine::Program;
    /// use problog_inference::{Sampling, Solver};
    ///
    /// let mut program = Program::new();
    /// program.load("alarm.pl", "1e-20::burglary. 1e-20::earthquake.
    ///     alarm :- burglary ; earthquake.  evidence(alarm).")?;
    /// let goals = [program.goal("burglary")?, program.goal("earthquake")?];
    ///
    /// for sample in Solver::default().sample(&program, &goals, Sampling::default().count(100))? {
    ///     assert!(sample?.answers().any(|cause| cause.holds));
    /// }
    /// # Ok::<(), problog_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InconsistentEvidence` if no world agrees with the evidence, or none can be found; an error of
    /// the program; or a limit.
    pub fn sample(
        &self,
        program: &Program,
        goals: &[Goal],
        settings: Sampling,
    ) -> Result<Samples, Error> {
        let Sampling { seed, count, lists_facts, has_probability, evidence } = settings;
        let evidence = evidence.map_or_else(|| program.evidence(&self.limits), Ok)?;
        let seed = seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        let request = Request { seed, lists_facts, has_probability };
        // Asking the system for its cores is too slow to do for each batch.
        let solver = self.clone().threads(self.thread_count());
        let route = Route::choose(&mut Task::new(&solver, program, &evidence), goals, request)?;
        Ok(Samples { solver, route, given: 0, end: count.unwrap_or(u64::MAX) })
    }
}

impl Samples {
    /// Draws until a sample is ready, and tells whether one is still wanted.
    fn prepare(&mut self) -> Result<bool, Error> {
        while self.given < self.end && self.route.ready() == 0 {
            if let Some(listener) = &self.solver.listener {
                // That of an answer which holds in half of the samples.
                let width = 2.0 / (self.given as f64 + 4.0).sqrt();
                listener(Progress::Samples { count: self.given, width });
            }
            let drawn = self.route.draw_ahead(&self.solver, self.end - self.given);
            drawn.inspect_err(|_| self.end = self.given)?;
        }
        Ok(self.given < self.end)
    }
}

impl Iterator for Samples {
    type Item = Result<Sample, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.prepare() {
            Ok(true) => self.given += 1,
            Ok(false) => return None,
            Err(error) => return Some(Err(error)),
        }
        self.route.take().map(Ok)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.end - self.given;
        let most = usize::try_from(left).ok().filter(|_| self.end < u64::MAX);
        (self.route.ready().min(left) as usize, most)
    }
}
