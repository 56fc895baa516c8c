//! Every test that needs a backend runs on all compiled-in ones, and on that of an example.

mod diagram;
mod formula;
mod manager;
mod networks;
mod scaled;
#[path = "../../examples/own_backend/textbook.rs"]
mod textbook;

use std::sync::Arc;

use problog_bdd::{Backend, backends};
use proptest::test_runner::{Config, RngSeed};

fn every_backend() -> Vec<Arc<dyn Backend>> {
    let mut all = backends();
    all.push(Arc::new(textbook::Textbook));
    all
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Relative error, so that tiny probabilities are held to the same standard.
#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-12 * expected.abs(), "{actual} is not {expected}");
}
