//! The interval of a sampled estimate, and when to stop sampling.

use std::ops::Range;

use problog_engine::Error;
use problog_syntax::Term;

use crate::task::Task;
use crate::{Estimate, MonteCarlo};

/// An early interval says little about the samples to come, so at most this many times as many as
/// have been taken are computed ahead.
const MOST_AHEAD: f64 = 64.0;
/// After this many worlds without one that agrees, the evidence is taken to be out of reach.
pub(crate) const MOST_REJECTIONS: u64 = 1_000_000;

/// Wilson's interval with z = 2, for a proportion `p` of `n` samples.
pub(crate) fn wilson_interval(p: f64, n: f64) -> (f64, f64) {
    const Z: f64 = 2.0;
    let centre = p + Z * Z / (2.0 * n);
    let spread = Z * (p * (1.0 - p) / n + Z * Z / (4.0 * n * n)).sqrt();
    let scale = 1.0 + Z * Z / n;
    (((centre - spread) / scale).clamp(0.0, p), ((centre + spread) / scale).clamp(p, 1.0))
}

pub(crate) fn out_of_reach(task: &Task, drawn: u64) -> Error {
    task.inconsistent_evidence(&format!("none of {drawn} sampled worlds agrees with the evidence"))
        .with_help(
            "if it is only very unlikely, use exact inference, or weighting on the tabled route",
        )
}

pub(crate) fn estimate(query: Term, probability: f64, samples: f64) -> Estimate {
    let (lower, upper) = wilson_interval(probability, samples);
    Estimate {
        probability: Some(probability),
        lower: Some(lower),
        upper: Some(upper),
        samples: Some(samples.round() as u64),
        ..Estimate::of(query)
    }
}

/// The batches that are likely to be needed, when those that are `done` leave this `width`.
pub(crate) fn expected_after(done: u64, width: f64, settings: MonteCarlo) -> Range<u64> {
    let all = done as f64 * (width / settings.delta).powi(2).min(MOST_AHEAD);
    done..(all.ceil() as u64).max(done + 1)
}
