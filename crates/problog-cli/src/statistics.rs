//! What `--stats` prints.

use std::time::Duration;

use problog::{Round, Statistics, Strategy};

use crate::answers::Answer;
use crate::memory::peak_memory;
use crate::number::general;

pub(crate) fn round(round: &Round) -> String {
    let Round { query, number, proofs, stopped, .. } = round;
    let (interval, threshold) = (interval(round.lower, round.upper), general(round.threshold));
    let counts = proofs.zip(*stopped).map(|(p, s)| format!(", proofs {p}, stopped {s}"));
    let counts = counts.unwrap_or_default();
    format!("{query}: round {number}, threshold {threshold}, interval {interval}{counts}\n")
}

/// A line for each answer, then the totals of the model.
pub(crate) fn summary(answers: &[Answer], load_time: Duration, work: &Statistics) -> String {
    let time = |duration: Duration| Some(format!("{:.3} ms", duration.as_secs_f64() * 1e3));
    let mebibytes = |bytes| format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20));
    let strategy = |strategy| if strategy == Strategy::Sld { "sld" } else { "tabled" };
    // Monte Carlo may use tables without building a ground program.
    let is_grounded = work.strategy == Some(Strategy::Tabled)
        && (work.ground_rules > 0 || answers.iter().all(|answer| answer.samples.is_none()));
    let totals = [
        ("strategy", work.strategy.map(|taken| strategy(taken).to_owned())),
        ("ground atoms", is_grounded.then(|| work.ground_atoms.to_string())),
        ("ground rules", is_grounded.then(|| work.ground_rules.to_string())),
        ("load time", time(load_time)),
        ("search time (T_P)", time(work.search_time)),
        ("diagram time (T_B)", time(work.diagram_time)),
        ("calls", Some(work.calls.to_string())),
        ("diagrams", Some(work.diagrams.to_string())),
        ("rounds", (work.rounds > 0).then(|| work.rounds.to_string())),
        ("peak memory", peak_memory().map(mebibytes)),
    ];
    let totals =
        totals.into_iter().filter_map(|(name, value)| Some(format!("{name}: {}\n", value?)));
    answers.iter().filter_map(counts).chain(totals).collect()
}

fn counts(answer: &Answer) -> Option<String> {
    let ends = answer.lower.zip(answer.upper);
    let counts = [
        ends.map(|(lower, upper)| format!("interval {}", interval(lower, upper))),
        answer.proofs.map(|proofs| format!("proofs {proofs}")),
        answer.samples.map(|samples| format!("samples {samples}")),
    ];
    let counts: Vec<String> = counts.into_iter().flatten().collect();
    (!counts.is_empty()).then(|| format!("{}: {}\n", answer.query, counts.join(", ")))
}

fn interval(lower: f64, upper: f64) -> String {
    format!("[{}, {}]", general(lower), general(upper))
}
