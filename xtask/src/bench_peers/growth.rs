//! How our time grows when a program of fixed width becomes ten times as large.

use anyhow::Result;

use super::generate::Generator;
use super::instance::series_and_size;
use super::marginals::{self, Row};
use super::systems::Runner;

#[derive(Default)]
pub(super) struct Growth {
    /// Each small instance, followed by its large one.
    pub rows: Vec<Row>,
    /// The seconds for a program of one fact.
    pub start_up: f64,
}

pub(super) struct Pair<'a> {
    pub small: &'a Row,
    pub large: &'a Row,
    pub start_up: f64,
}

impl Growth {
    pub(super) fn measure(generator: &Generator, ours: &Runner) -> Result<Self> {
        let instances = generator.growing()?;
        if instances.is_empty() {
            return Ok(Self::default());
        }
        let start_up = ours.attempt(&generator.trivial()?)?.solved_in().unwrap_or(0.0);
        Ok(Self { rows: marginals::measure(instances, std::slice::from_ref(ours))?, start_up })
    }

    pub(super) fn pairs(&self) -> Vec<Pair<'_>> {
        let (pairs, _) = self.rows.as_chunks();
        pairs.iter().map(|[small, large]| Pair { small, large, start_up: self.start_up }).collect()
    }
}

impl Pair<'_> {
    pub(super) fn series_and_size(&self) -> (&str, u64) {
        series_and_size(&self.small.instance.name)
    }

    /// The large time over the small one, both without start-up; if the large one ran out, the least
    /// that it can be. None if start-up is half of the small time or more.
    pub(super) fn ratio(&self) -> Option<f64> {
        let (small, large) = (self.small.ours().solved_in()?, self.large.ours());
        let is_known = large.solved_in().is_some() || large.is_too_slow();
        (is_known && small > 2.0 * self.start_up)
            .then(|| (large.seconds - self.start_up) / (small - self.start_up))
    }

    pub(super) fn ratio_text(&self) -> Option<String> {
        let sign = if self.large.ours().is_too_slow() { "> " } else { "" };
        Some(format!("{sign}{:.1}", self.ratio()?))
    }
}
