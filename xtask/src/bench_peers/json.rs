//! The results as JSON. Keys end in their unit.

use serde_json::{Value, json};

use super::Results;
use super::attempt::Attempt;
use super::fastest::{Fastest, Recorded};
use super::growth::Pair;
use super::marginals::Row;
use super::verdict::Target;

pub(super) fn document(results: &Results, targets: &[Target]) -> Value {
    json!({
        "notes": results.notes,
        "generated": results.are_generated,
        "marginals": results.rows.iter().map(|r| row(r, &results.recorded)).collect::<Value>(),
        "growth": results.growth.pairs().iter().map(pair).collect::<Value>(),
        "modes": results.modes.iter().map(super::modes::report::json).collect::<Value>(),
        "targets": targets.iter().map(target).collect::<Value>(),
    })
}

fn row(row: &Row, recorded: &Recorded) -> Value {
    let fastest = |fastest: &Fastest| match &fastest.peer {
        Some(peer) => json!({ "peer": peer, "seconds": fastest.seconds }),
        None => json!({ "limit_seconds": fastest.seconds }),
    };
    json!({
        "program": row.instance.name,
        "attempts": row.attempts.iter().map(attempt).collect::<Value>(),
        "recorded_elsewhere": recorded.get(&row.instance.name).map(fastest),
        "confirmed_by": {
            "header": row.confirmation.by_stored,
            "peers": row.confirmation.peers.iter().map(|peer| peer.name()).collect::<Value>(),
            "variants": row.confirmation.variants,
        },
    })
}

fn attempt(attempt: &Attempt) -> Value {
    let has_run = attempt.peak_bytes.is_some();
    json!({
        "system": attempt.system.name(),
        "outcome": attempt.outcome.text(),
        "reason": attempt.outcome.reason(),
        "seconds": has_run.then_some(attempt.seconds),
        "peak_bytes": attempt.peak_bytes,
    })
}

fn pair(pair: &Pair) -> Value {
    json!({
        "small": row(pair.small, &Recorded::new()),
        "large": row(pair.large, &Recorded::new()),
        "start_up_seconds": pair.start_up,
        "ratio": pair.ratio(),
    })
}

fn target(target: &Target) -> Value {
    let exceptions = target.exceptions.iter();
    let exceptions = exceptions.map(|(name, v)| json!({ "program": name, "verdict": v.text() }));
    json!({
        "what": target.name,
        "target": target.goal,
        "measured": target.measured,
        "verdict": target.verdict.text(),
        "exceptions": exceptions.collect::<Value>(),
    })
}
