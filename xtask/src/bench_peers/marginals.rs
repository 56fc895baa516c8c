//! Asks every system for the marginals of every instance.

use std::collections::BTreeSet;

use anyhow::Result;

use super::attempt::{Attempt, Outcome};
use super::instance::{Instance, series_and_size};
use super::judge::{self, Confirmation};
use super::systems::Runner;

pub(super) struct Row {
    pub instance: Instance,
    /// Ours comes first.
    pub attempts: Vec<Attempt>,
    /// What our answer agrees with.
    pub confirmation: Confirmation,
}

impl Row {
    pub(super) fn name(&self) -> &str {
        &self.instance.name
    }

    pub(super) fn ours(&self) -> &Attempt {
        &self.attempts[0]
    }

    pub(super) fn peers(&self) -> &[Attempt] {
        &self.attempts[1..]
    }
}

/// The instances of a series must come by rising size. `runners` starts with ours.
pub(super) fn measure(instances: Vec<Instance>, runners: &[Runner]) -> Result<Vec<Row>> {
    let mut outgrown = BTreeSet::new();
    let mut rows = Vec::new();
    // Taking turns spreads any other load on the machine over all systems.
    for instance in instances {
        let (series, _) = series_and_size(&instance.name);
        let mut attempts = Vec::new();
        for (place, runner) in runners.iter().enumerate() {
            let key = (series.to_owned(), runner.system);
            let attempt = if !runner.supports(&instance) {
                runner.skip(Outcome::Unsupported)
            } else if outgrown.contains(&key) {
                runner.skip(Outcome::NotRun)
            } else {
                runner.attempt(&instance)?
            };
            if place > 0 && attempt.is_too_slow() {
                outgrown.insert(key);
            }
            attempts.push(attempt);
        }
        let progress: Vec<_> = attempts.iter().map(progress).collect();
        eprintln!("{}: {}", instance.name, progress.join(", "));
        rows.push(Row { instance, attempts, confirmation: Confirmation::default() });
    }
    judge::judge(&mut rows);
    Ok(rows)
}

fn progress(attempt: &Attempt) -> String {
    let time = attempt.solved_in().map(|seconds| format!("{seconds:.3} s"));
    format!("{} {}", attempt.system.name(), time.as_deref().unwrap_or(attempt.outcome.text()))
}

#[cfg(test)]
impl Row {
    /// An instance of one query, with each system's probability and seconds. Without a probability
    /// it ran out.
    pub(super) fn example(
        name: &str,
        stored: Option<f64>,
        attempts: &[(super::systems::System, Option<f64>, f64)],
    ) -> Self {
        use super::answers::{Answers, Originals};
        let answers = |p: f64| Answers::read(&[&format!("a: {p}")], &Originals::new()).unwrap();
        let instance = Instance {
            name: name.to_owned(),
            path: name.into(),
            model: name.to_owned(),
            originals: Originals::new(),
            stored: stored.map(answers),
            has_evidence: false,
        };
        let attempts = attempts.iter().map(|&(system, probability, seconds)| {
            let outcome = probability.map(answers).map_or(Outcome::OutOfTime, Outcome::Solved);
            Attempt { system, outcome, seconds, peak_bytes: Some(1 << 20) }
        });
        Self { instance, attempts: attempts.collect(), confirmation: Confirmation::default() }
    }
}
