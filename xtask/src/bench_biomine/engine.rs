//! ProbLog's side of a cell, through the public library only.

use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use anyhow::Result;
use problog::{Bounds, ErrorKind, Files, Limits, Method, MonteCarlo, Program, Progress, Solver};

use super::graph::Graph;
use super::job::{Inference, Job};
use super::measurement::{Measurement, Outcome};

pub(super) const PATHS: &str = include_str!("prolog/paths.pl");
const RECURSION: &str = include_str!("prolog/recursion.pl");
/// The samples of a ground program. Those that δ asks for would be over too soon to be timed.
const GROUND_SAMPLES: u64 = 1 << 18;
/// What the paper's machine had.
pub(super) const MEMORY_LIMIT: usize = 4 << 30;

pub(super) struct Engine {
    program: Program,
    solver: Solver,
}

fn limits(time: Duration) -> Limits {
    Limits::default().timeout(time).max_memory(MEMORY_LIMIT).grace(Duration::ZERO)
}

impl Engine {
    pub(super) fn load(facts: &Path, solver: &Solver) -> Result<Self> {
        let mut program = problog::new_program(solver);
        Files::default().load(&mut program, facts)?;
        program.load("paths.pl", PATHS)?;
        program.load("recursion.pl", RECURSION)?;
        Ok(Self { program, solver: solver.clone() })
    }

    /// Makes the engine index the facts, and gives the seconds that this took.
    pub(super) fn warm_up(&self, goal: &str) -> Result<f64> {
        let warm_up = self.solve(goal, Method::KBest(1), 1, &Limits::default())?;
        Ok(warm_up.search_time)
    }

    pub(super) fn run(
        &self,
        graph: &Graph,
        job: Job,
        threads: usize,
        limit: Duration,
    ) -> Result<Measurement> {
        let method = match job.inference {
            Inference::KBest(k) => Method::KBest(k),
            Inference::Exact => Method::Exact,
            Inference::Bounds(delta) => Method::Bounds(Bounds::new(delta)),
            Inference::MonteCarlo(delta) if job.paths.is_grounded() => {
                Method::MonteCarlo(MonteCarlo::new(delta).batch(GROUND_SAMPLES))
            }
            Inference::MonteCarlo(delta) => Method::MonteCarlo(MonteCarlo::new(delta)),
        };
        let goal = job.goal(graph);
        let measured = self.solve(&goal, method, threads, &limits(limit))?;
        if job.is_sampled() && measured.outcome == Outcome::OutOfTime {
            let shorter = self.sample_for_a_while(&goal, threads, limit)?;
            return Ok(Measurement { outcome: measured.outcome, ..shorter });
        }
        Ok(measured)
    }

    /// Doubles the samples until they take a good part of `limit`. A run that is stopped forgets
    /// its last batch, so only one that ends tells the time per sample.
    fn sample_for_a_while(
        &self,
        goal: &str,
        threads: usize,
        limit: Duration,
    ) -> Result<Measurement> {
        let (mut last, mut samples) = (Measurement::default(), 1);
        while last.search_time < limit.as_secs_f64() / 8.0 {
            let one_batch = Method::MonteCarlo(MonteCarlo::new(1.0).batch(samples));
            let measured = self.solve(goal, one_batch, threads, &limits(limit))?;
            if !measured.is_finished() {
                break;
            }
            (last, samples) = (measured, 2 * samples);
        }
        Ok(last)
    }

    fn solve(
        &self,
        goal: &str,
        method: Method,
        threads: usize,
        limits: &Limits,
    ) -> Result<Measurement> {
        let solver = self.solver.clone().method(method).threads(threads).limits(limits.clone());
        let grounded = Arc::new(OnceLock::new());
        let noted = Arc::clone(&grounded);
        let solver = solver.on_progress(move |progress| {
            if matches!(progress, Progress::Grounded(_)) {
                noted.get_or_init(Instant::now);
            }
        });
        let (goals, started) = ([self.program.goal(goal)?], Instant::now());
        let mut report = solver.report(&self.program, &goals);
        let ground_time = grounded.get().map(|&ended| (ended - started).as_secs_f64());
        let outcome = match report.error {
            None => Outcome::Finished,
            Some(error) if error.kind() == ErrorKind::Timeout => Outcome::OutOfTime,
            Some(error) if error.kind() == ErrorKind::OutOfMemory => Outcome::OutOfMemory,
            Some(error) => return Err(anyhow::Error::from(error).context(goal.to_owned())),
        };
        let (statistics, estimate) = (report.statistics, report.estimates.pop());
        let estimate = estimate.as_ref();
        let search_time = statistics.search_time.as_secs_f64() - ground_time.unwrap_or(0.0);
        let samples = estimate.and_then(|estimate| estimate.samples).filter(|&count| count > 0);
        let has_diagrams = !matches!(method, Method::MonteCarlo(_));
        Ok(Measurement {
            outcome,
            search_time,
            ground_time,
            diagram_time: has_diagrams.then_some(statistics.diagram_time.as_secs_f64()),
            probability: estimate.and_then(|estimate| estimate.probability),
            interval: estimate.and_then(|estimate| Some([estimate.lower?, estimate.upper?])),
            proofs: estimate.and_then(|estimate| estimate.proofs),
            diagrams: has_diagrams.then_some(statistics.diagrams),
            rounds: statistics.rounds,
            samples,
            time_per_sample: samples.map(|samples| search_time / samples as f64),
        })
    }
}
