//! The results of the modes as Markdown and as JSON.

use serde_json::{Value, json};

use super::{LONG_RUN, Row, Trial};
use crate::markdown::{Column, section};

fn mebibytes(trial: &Trial) -> String {
    match trial.answers().and(trial.peak_bytes) {
        Some(bytes) => format!("{:.1}", bytes as f64 / f64::from(1 << 20)),
        None => trial.outcome.text().to_owned(),
    }
}

fn speed_up(row: &Row) -> Option<String> {
    let sign = if row.peer.as_ref()?.is_too_slow() { "> " } else { "" };
    Some(format!("{sign}{:.0}", row.speed_up()?))
}

pub(crate) fn markdown(rows: &[Row]) -> String {
    let columns: &[Column<Row>] = &[
        ("input", &|row| Some(row.case.name.clone())),
        ("flags", &|row| Some(row.case.mode.flags())),
        ("problog", &|row| Some(row.ours.time())),
        ("ProbLog 2", &|row| Some(row.peer.as_ref()?.time())),
        ("speed-up", &speed_up),
        ("our MiB", &|row| Some(mebibytes(&row.ours))),
        (&format!("at {LONG_RUN} times the count"), &|row| row.long.as_ref().map(mebibytes)),
        ("confirmed by", &|row| {
            let otherwise = if row.is_contradicted() { "DISAGREES" } else { "nothing" };
            Some(row.confirmed_by().unwrap_or(otherwise).to_owned())
        }),
    ];
    let mut faults = String::new();
    for row in rows {
        let ours = row.our_trials().map(|trial| ("problog", trial));
        for (system, trial) in ours.chain(row.peer.iter().map(|trial| ("ProbLog 2", trial))) {
            faults.extend(trial.fault(&row.case.name, system));
        }
        faults.extend(
            row.disagreement().map(|how| format!("- {} DISAGREES: {how}\n", row.case.name)),
        );
    }
    let gap = if faults.is_empty() { "" } else { "\n" };
    section("Other modes", rows, columns) + &faults + gap
}

pub(crate) fn json(row: &Row) -> Value {
    let trial = |trial: &Trial| {
        json!({
            "outcome": trial.outcome.text(),
            "reason": trial.outcome.reason(),
            "seconds": trial.seconds,
            "peak_bytes": trial.peak_bytes,
        })
    };
    json!({
        "input": row.case.name,
        "flags": row.case.mode.flags(),
        "ours": trial(&row.ours),
        "ours_lengthened": row.long.as_ref().map(trial),
        "problog2": row.peer.as_ref().map(trial),
        "confirmed_by": row.confirmed_by(),
        "disagreement": row.disagreement(),
    })
}
