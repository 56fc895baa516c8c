//! ProbLog and the two yardsticks with one network loaded, taking turns at each cell.

use std::time::{Duration, Instant};

use anyhow::Result;

use super::cell::Cell;
use super::engine::Engine;
use super::graph::Graph;
use super::job::{Inference, Job, Paths};
use super::measurement::Measurement;
use super::plain::Plain;
use super::swi_prolog::SwiProlog;

pub(super) struct Systems<'a> {
    pub graph: &'a Graph,
    pub engine: Engine,
    pub swi_prolog: Option<SwiProlog<'a>>,
    pub plain: Plain<'a>,
    pub limit: Duration,
}

impl Systems<'_> {
    /// Runs a job on every system that has not run out on an easier one of the `earlier` cells.
    pub(super) fn cell(&mut self, job: Job, earlier: &[Cell]) -> Result<Cell> {
        let is_hopeless = |system: fn(&Cell) -> Option<Measurement>| {
            let easier = earlier.iter().filter(|cell| job.includes(cell.job));
            easier.filter_map(system).any(|measured| !measured.is_finished())
        };
        let Self { graph, limit, .. } = *self;
        let ours =
            attempt(is_hopeless(|cell| Some(cell.ours)), || self.engine.run(graph, job, 1, limit))?;
        let on_two_threads = || {
            attempt(is_hopeless(|cell| cell.two_threads), || self.engine.run(graph, job, 2, limit))
        };
        let two_threads = job.is_sampled().then(on_two_threads).transpose()?;
        let are_bounds_confirmed = self.confirms_bounds(job, &ours);
        let same = earlier.iter().find(|cell| cell.job.for_yardsticks() == job.for_yardsticks());
        if let Some(same) = same {
            return Ok(Cell { job, ours, two_threads, are_bounds_confirmed, ..same.clone() });
        }
        // The yardsticks compute no bounds, so they need to be told how many rounds those take.
        let lacks_rounds = matches!(job.inference, Inference::Bounds(_)) && !ours.is_finished();
        let swi_prolog = self.swi_prolog.as_mut().map(|swi_prolog| {
            let is_skipped = lacks_rounds || is_hopeless(|cell| cell.swi_prolog);
            attempt(is_skipped, || swi_prolog.run(job.for_yardsticks(), ours.rounds, limit))
        });
        let plain = attempt(lacks_rounds || is_hopeless(|cell| Some(cell.plain)), || {
            Ok(self.plain.run(job.for_yardsticks(), ours.rounds, limit))
        })?;
        let swi_prolog = swi_prolog.transpose()?;
        Ok(Cell { job, ours, two_threads, swi_prolog, plain, are_bounds_confirmed, paper: None })
    }

    /// Whether our bounds hold the probability that the plain search samples. None if there
    /// are no bounds or no samples.
    fn confirms_bounds(&self, job: Job, ours: &Measurement) -> Option<bool> {
        let [lower, upper] = ours.interval.filter(|_| !job.is_sampled())?;
        let job = Job { paths: Paths::Memo, inference: Inference::MonteCarlo(0.02), ..job };
        let sampled = self.plain.run(job, 0, self.limit);
        Some(
            (lower - sampled.margin()?..=upper + sampled.margin()?).contains(&sampled.probability?),
        )
    }
}

/// The median of a few runs, since one short run mostly measures the machine's other work.
fn attempt(is_skipped: bool, mut run: impl FnMut() -> Result<Measurement>) -> Result<Measurement> {
    const MOST_RUNS: usize = 7;
    const ENOUGH: Duration = Duration::from_secs(1);
    if is_skipped {
        return Ok(Measurement::not_run());
    }
    let started = Instant::now();
    let mut runs = vec![run()?];
    while runs.len() < MOST_RUNS && started.elapsed() < ENOUGH && runs[0].is_finished() {
        runs.push(run()?);
    }
    runs.sort_by(|left, right| left.search_time.total_cmp(&right.search_time));
    Ok(runs[(runs.len() - 1) / 2])
}

#[cfg(test)]
mod tests {
    use problog::Solver;

    use super::super::stand_ins::Size;
    use super::*;
    use crate::peers::has_swi_prolog;

    #[test]
    fn the_systems_agree_on_small() -> Result<()> {
        let (graph, facts) = (&Size::Small.generate(), tempfile::NamedTempFile::new()?);
        graph.write_facts(facts.path(), graph.links.len())?;
        let swi_prolog = has_swi_prolog()?.then(|| SwiProlog::start(graph));
        let mut systems = Systems {
            graph,
            engine: Engine::load(facts.path(), &Solver::default())?,
            swi_prolog: swi_prolog.transpose()?.map(|(started, _)| started),
            plain: Plain::new(graph),
            limit: Duration::from_secs(3600),
        };
        for (paths, inference) in [
            (Paths::Acyclic, Inference::KBest(20)),
            (Paths::Acyclic, Inference::Bounds(0.1)),
            (Paths::Memo, Inference::MonteCarlo(0.05)),
            (Paths::RightRecursive, Inference::MonteCarlo(0.05)),
            (Paths::LeftRecursive, Inference::MonteCarlo(0.05)),
            (Paths::Within(6), Inference::MonteCarlo(0.05)),
            (Paths::Within(6), Inference::Exact),
        ] {
            let cell = systems.cell(Job { paths, inference, query: 1 }, &[])?;
            assert!(cell.ours.is_finished() && cell.agrees(), "{:?}", cell.job);
        }
        Ok(())
    }

    #[test]
    fn small_has_the_proofs_that_are_documented() {
        let graph = Size::Small.generate();
        let proofs = [0, 1, 2].map(|query| {
            let job = Job { paths: Paths::Acyclic, inference: Inference::Exact, query };
            Plain::new(&graph).run(job, 0, Duration::from_secs(3600)).proofs
        });
        assert_eq!(proofs, [32_788, 63_174, 21_316].map(Some));
    }
}
