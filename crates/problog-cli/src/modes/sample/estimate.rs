//! `--estimate`.

use std::time::Instant;

use problog::{Error, Program, Samples};
use serde::Serialize;

use super::Ended;
use crate::answers::{self, Answer};
use crate::modes::Run;

#[derive(Serialize)]
struct Document {
    samples: u64,
    results: Vec<Answer>,
}

pub(super) fn print(run: &Run, samples: Samples, program: &Program) -> Result<Ended, Error> {
    let started = Instant::now();
    let found = run.infer(|| samples.frequencies())?;
    let rate = found.samples as f64 / started.elapsed().as_secs_f64().max(1e-9);
    let mut results = answers::collect(&found.estimates, program, None);
    answers::sort(&mut results);
    run.print(&Document { samples: found.samples, results }, |Document { samples, results }| {
        let table = answers::text(results);
        format!(
            "% Probability estimate after {samples} samples ({rate:.4} samples/second):\n{table}"
        )
    })?;
    Ok(Ended { samples: found.samples, limit: found.limit })
}
