//! Counting the samples of a stream.

use problog_engine::Error;
use problog_syntax::Term;
use rustc_hash::FxHashMap;

use super::Samples;
use super::route::Route;
use crate::Estimate;
use crate::sampling::estimate;

/// How often each answer held. See [`Samples::frequencies`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frequencies {
    /// The number of samples.
    pub samples: u64,
    /// The share of them, with a 95% interval, for each answer that held in some. They are sorted by
    /// their text.
    pub estimates: Vec<Estimate>,
    /// The limit that ended the stream, unless its count did.
    pub limit: Option<Error>,
}

impl Samples {
    /// Counts the rest of the stream, up to its count or to a limit. On a ground program that is far
    /// faster than taking its samples.
    ///
    /// # Errors
    ///
    /// An error of the program, or a limit that came before the first sample.
    pub fn frequencies(mut self) -> Result<Frequencies, Error> {
        let first = self.given;
        let (mut by_term, mut by_number) = (FxHashMap::<Term, u64>::default(), Vec::new());
        let limit = loop {
            match self.prepare() {
                Ok(true) => {}
                Ok(false) => break None,
                Err(error) if error.kind().is_limit() && self.given > first => break Some(error),
                Err(error) => return Err(error),
            }
            if let Route::Ground(stream) = &mut self.route {
                by_number.resize(stream.answers().len(), 0);
                self.given += stream.count(self.end - self.given, &mut by_number);
            } else if let Some(sample) = self.route.take() {
                self.given += 1;
                for answer in sample.answers().filter(|answer| answer.holds) {
                    match by_term.get_mut(answer.term) {
                        Some(count) => *count += 1,
                        None => drop(by_term.insert(answer.term.clone(), 1)),
                    }
                }
            }
        };
        if let Route::Ground(stream) = &self.route {
            by_term.extend(stream.answers().iter().cloned().zip(by_number));
        }
        let samples = self.given - first;
        let share =
            |(answer, count)| estimate(answer, count as f64 / samples as f64, samples as f64);
        let mut estimates: Vec<_> =
            by_term.into_iter().filter(|&(_, n)| n > 0).map(share).collect();
        estimates.sort_by_cached_key(|estimate| estimate.query.to_string());
        Ok(Frequencies { samples, estimates, limit })
    }
}
